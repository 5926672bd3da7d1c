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
internal sealed class TappedBoard : IDatagramPort, IReceivePort, IStoragePort, IDisposable
{
    private const int VerbOffset = 16;
    private const int MaxWaitMs = 20;

    private readonly BoardFolder _folder;
    private readonly UdpPort _socket;
    private readonly Thread _thread;
    private volatile bool _isOff;

    public TappedBoard(BoardFolder folder, Action<TappedBoard> prepare)
    {
        _folder = folder;
        BoardSettings settings = folder.ReadSettings();
        var tags = new HmacTags(folder.ReadKey());
        _socket = new UdpPort(settings.ListenAddress, allowsBroadcast: true, destinations: 8);
        Lab.WaitUntil(TryOpen, "the board's port is free");
        prepare?.Invoke(this);
        var ports = new NodePorts(this, tags, this, new RandomBits(), folder);
        var node = new BoardNode(settings.Board, settings.MemoryBytes, settings.BroadcastAddress, ports);
        _thread = new Thread(() =>
        {
            using (tags)
            {
                for (var loop = new NodeLoop(node, this, new SystemClock()); !_isOff;)
                {
                    loop.Turn();
                }
            }
        });
        _thread.Start();
    }

    public long Address => _socket.LocalAddress;

    /// <summary>Says which arriving datagrams are lost.</summary>
    public Func<byte[], long, bool> Drops { get; set; } = (_, _) => false;

    /// <summary>Says where a datagram for an address really goes.</summary>
    public Func<long, long> Route { get; set; } = address => address;

    public ConcurrentQueue<byte[]> Received { get; } = new();

    public ConcurrentQueue<byte[]> Dropped { get; } = new();

    public int FlashWrites { get; private set; }

    public static bool IsRequest(byte[] datagram, Verb verb) => datagram[1] == Frame.Request && datagram[VerbOffset] == (byte)verb;

    public void DropRequests(Verb verb) => Drops = (datagram, _) => IsRequest(datagram, verb);

    /// <summary>Lets so many edge frames through and then no more, which holds the whole mesh in mid-solve.</summary>
    public void FreezeAfter(int frames) => Drops = (datagram, _) => datagram[1] is Frame.Edge or Frame.EdgeWithPrevious && --frames < 0;

    public void WaitUntilItDrops() => Lab.WaitUntil(() => !Dropped.IsEmpty, "the board drops a datagram");

    public void Heal() => Drops = (_, _) => false;

    public void Send(byte[] datagram, int length, long address) => _socket.Send(datagram, length, Route(address));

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
        return isLost ? -1 : length;
    }

    public byte[] Read(int slot, long maxBytes) => _folder.Read(slot, maxBytes);

    public bool Write(int slot, byte[] bytes)
    {
        FlashWrites++;
        return _folder.Write(slot, bytes);
    }

    public void Dispose()
    {
        _isOff = true;
        _thread.Join();
        _socket.Dispose();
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
