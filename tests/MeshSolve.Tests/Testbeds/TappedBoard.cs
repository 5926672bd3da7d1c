using System.Collections.Concurrent;
using System.Net.Sockets;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Settings;
using MeshSolve.Core.Wire;
using MeshSolve.Firmware;
using MeshSolve.Networks;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Tests.Testbeds;

/// <summary>
/// A board on a thread, with its real folder and socket, and a tap that lets a test record, drop and redirect its datagrams.
/// </summary>
internal sealed class TappedBoard : IDatagramPort, IReceivePort, IStoragePort, IDevicePort, IDisposable
{
    public const int BodyOffset = VerbOffset + 1;

    private const int VerbOffset = 16;
    private const int FirstStatusBytes = 75;
    private const int MaxWaitMs = 20;

    private readonly BoardFolder _folder;
    private readonly UdpPort _socket;
    private readonly HmacTags _tags;
    private readonly SystemClock _clock = new();
    private readonly Thread _thread;
    private volatile bool _isOff;
    private Verb _lastVerb;

    public TappedBoard(BoardFolder folder, Action<TappedBoard> prepare)
    {
        _folder = folder;
        BoardSettings settings = folder.ReadSettings();
        _tags = new HmacTags(folder.ReadKey());
        _socket = new UdpPort(settings.ListenAddress, allowsBroadcast: true, destinations: 8);
        Lab.WaitUntil(TryOpen, "the board's port is free");
        prepare?.Invoke(this);
        var ports = new NodePorts(this, _tags, this, new RandomBits(), folder, this);
        var node = new BoardNode(settings.Board, settings.MemoryBytes, settings.BroadcastAddress, ports);
        _thread = new Thread(() =>
        {
            for (var loop = new NodeLoop(node, this, _clock); !_isOff;)
            {
                loop.Turn();
            }
        });
        _thread.Start();
    }

    public long Address => _socket.LocalAddress;

    /// <summary>Says which arriving datagrams are lost.</summary>
    public Func<byte[], long, bool> Drops { get; set; } = (_, _) => false;

    /// <summary>Says where a datagram for an address really goes.</summary>
    public Func<long, long> Route { get; set; } = address => address;

    /// <summary>Says whom the node takes a datagram to be from.</summary>
    public Func<byte[], long, long> Sender { get; set; } = (_, from) => from;

    /// <summary>Changes a reply's body, given the verb that it answers.</summary>
    public Func<Verb, byte[], byte[]> Rewrite { get; set; } = (_, body) => body;

    public bool IsFlashBroken { get; set; }

    public RestartCause RestartCause { get; set; }

    public long MaxRecordBytes { get; set; }

    public long NowMs => _clock.NowMs;

    public ConcurrentQueue<byte[]> Received { get; } = new();

    public ConcurrentQueue<byte[]> Dropped { get; } = new();

    /// <summary>Those of a job.</summary>
    public int FlashWrites { get; private set; }

    public static bool IsRequest(byte[] datagram, Verb verb) => datagram[1] == Frame.Request && datagram[VerbOffset] == (byte)verb;

    public void DropRequests(Verb verb) => Drops = (datagram, _) => IsRequest(datagram, verb);

    /// <summary>Lets so many edge frames through and then no more, which holds the whole mesh in mid-solve.</summary>
    public void FreezeAfter(int frames) => Drops = (datagram, _) => datagram[1] is Frame.Edge or Frame.EdgeWithPrevious && --frames < 0;

    public void WaitUntilItDrops() => Lab.WaitUntil(() => !Dropped.IsEmpty, "the board drops a datagram");

    public void Heal() => Drops = (_, _) => false;

    /// <summary>All hosts seem to have one address, as behind a relay.</summary>
    public void ConfuseHosts()
    {
        long alias = Addresses.Loopback(1), lastHost = 0;
        Route = address => address == alias ? lastHost : address;
        Sender = (datagram, from) =>
        {
            lastHost = datagram[1] == Frame.Request ? from : lastHost;
            return datagram[1] == Frame.Request ? alias : from;
        };
    }

    /// <summary>Like firmware 0.1.0, it gives a short status and takes pieces from any host.</summary>
    public void PoseAsFirstRelease()
    {
        ConfuseHosts();
        Rewrite = (verb, body) => verb == Verb.Status ? body[..FirstStatusBytes] : body;
    }

    public long FreeHeapBytes() => 0;

    public void Send(byte[] datagram, int length, long address)
    {
        if (datagram[1] == Frame.Reply)
        {
            datagram = [.. datagram[..BodyOffset], .. Rewrite(_lastVerb, datagram[BodyOffset..(length - Frame.TagBytes)]), .. new byte[8]];
            _tags.Sign(datagram, length = datagram.Length);
        }

        _socket.Send(datagram, length, Route(address));
    }

    public int Receive(byte[] buffer, int waitMs, out long from)
    {
        int length = _socket.Receive(buffer, Math.Min(waitMs, MaxWaitMs), out from);
        if (length < Frame.MinBytes)
        {
            return length;
        }

        byte[] datagram = buffer[..length];
        bool isLost = Drops(datagram, from);
        (isLost ? Dropped : Received).Enqueue(datagram);
        _lastVerb = (Verb)datagram[VerbOffset];
        from = Sender(datagram, from);
        return isLost ? -1 : length;
    }

    public byte[] Read(int slot, long maxBytes) => _folder.Read(slot, maxBytes);

    public bool Write(int slot, byte[] bytes)
    {
        FlashWrites += slot is Slots.Addresses or Slots.SelfTest ? 0 : 1;
        return !IsFlashBroken && _folder.Write(slot, bytes);
    }

    public void Dispose()
    {
        _isOff = true;
        _thread.Join();
        _socket.Dispose();
        _tags.Dispose();
    }

    /// <summary>A process that another test is just starting holds a copy of every socket for a moment.</summary>
    private bool TryOpen()
    {
        try
        {
            _socket.Open();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
