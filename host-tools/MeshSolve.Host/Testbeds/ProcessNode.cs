using System.Net;
using System.Net.Sockets;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Settings;
using MeshSolve.Core.Wire;
using MeshSolve.Firmware;
using MeshSolve.Networks;
using MeshSolve.Testbeds.Files;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds;

/// <summary>A board that is this computer: the firmware's node and socket, with a folder for its flash and its analog inputs.</summary>
internal sealed class ProcessNode : IReceivePort, IDevicePort, IDisposable
{
    private const int Destinations = 64;

    private readonly BoardFolder _folder;
    private readonly byte[] _key;
    private readonly IDisposable _lock;
    private readonly UdpPort _socket;
    private readonly Socket? _broadcasts;
    private readonly SystemClock _clock = new();
    private EndPoint _caller = new IPEndPoint(IPAddress.Any, 0);

    /// <param name="folder">The board's folder.</param>
    /// <param name="address">An IPv4 address to listen on instead of the one in the settings.</param>
    /// <param name="port">A port to listen on instead of the one in the settings.</param>
    /// <exception cref="InvalidInputException">The files are at fault, or the folder or the address is taken.</exception>
    public ProcessNode(BoardFolder folder, string? address = null, int? port = null)
    {
        _folder = folder;
        Settings = Override(folder.ReadSettings(), address, port);
        _key = folder.ReadKey();
        _lock = Disk.TryLock(Path.Join(folder.Root, "lock"))
            ?? throw new InvalidInputException(
                $"{folder.Root}: Another node is running on this folder. Stop it, or name another board's folder.");
        _socket = new UdpPort(Settings.ListenAddress, allowsBroadcast: Settings.BroadcastAddress != 0, Destinations);
        try
        {
            _socket.Open();
        }
        catch (SocketException error)
        {
            _lock.Dispose();
            string cause = error.SocketErrorCode == SocketError.AddressAlreadyInUse ? "another program has that port" : error.Message;
            throw new InvalidInputException(
                $"Board {Settings.Board} cannot listen on {Addresses.Show(Settings.ListenAddress)}: {cause}. " +
                $"Free it, or change \"address\" or \"port\" in {folder.SettingsPath}.",
                error);
        }

        _broadcasts = ListenForBroadcasts(Settings);
    }

    public BoardSettings Settings { get; }

    long IClock.NowMs => _clock.NowMs;

    RestartCause IDevicePort.RestartCause => RestartCause.PowerOrReset;

    long IDevicePort.MaxRecordBytes => _folder.FreeBytes();

    /// <summary>Runs until it is cancelled. Nothing is saved then: a node is always ready to lose power.</summary>
    /// <param name="onJob">Hears the id of the stored job at the start and of each later one, or 0 for none.</param>
    /// <param name="onFault">Hears why a job in the folder could not be loaded, and once of each kind of failure to send.</param>
    /// <param name="cancellation">Ends the run.</param>
    public void Run(Action<long> onJob, Action<string> onFault, CancellationToken cancellation)
    {
        using var tags = new HmacTags(_key);
        var ports = new NodePorts(_socket, tags, _folder, new RandomBits(), _folder, this);
        var node = new BoardNode(Settings.Board, Settings.MemoryBytes, Settings.BroadcastAddress, ports);
        var loop = new NodeLoop(node, this, _clock);
        if (node.StoredJobFault is { } fault)
        {
            onFault($"On board {Settings.Board}, {fault}.");
        }

        HashSet<string> sendFaults = [];
        for (long? told = null; !cancellation.IsCancellationRequested; loop.Turn())
        {
            long job = node.Run?.Job.Id ?? 0;
            if (job != told && node.Describe().State != BoardState.Uploading)
            {
                told = job;
                onJob(job);
            }

            if (_socket.SendFault is { } sendFault && sendFaults.Count < Destinations && sendFaults.Add(sendFault))
            {
                onFault(sendFault);
            }
        }
    }

    /// <summary>A process has no heap of a fixed size.</summary>
    long IDevicePort.FreeHeapBytes() => 0;

    /// <summary>A broadcast waits for the loop's next turn, which is soon enough for a search.</summary>
    int IReceivePort.Receive(byte[] buffer, int waitMs, out long from)
    {
        try
        {
            if (_broadcasts?.Poll(0, SelectMode.SelectRead) == true)
            {
                int length = _broadcasts.ReceiveFrom(buffer, ref _caller);
                from = UdpPort.AddressOf((IPEndPoint)_caller);
                return length;
            }
        }
        catch (SocketException)
        {
            // Lost, like any other datagram.
        }

        return _socket.Receive(buffer, waitMs, out from);
    }

    public void Dispose()
    {
        _broadcasts?.Dispose();
        _socket.Dispose();
        _lock.Dispose();
    }

    private static BoardSettings Override(BoardSettings stored, string? address, int? port)
    {
        try
        {
            return new BoardSettings(stored.Board, address ?? stored.Address, port ?? stored.Port, stored.Broadcast, stored.MemoryBytes);
        }
        catch (SettingsException error)
        {
            throw new InvalidInputException($"The option {error.Message}.", error);
        }
    }

    /// <summary>On Linux a socket that is bound to one address hears no broadcasts, so they take a second one.</summary>
    private static Socket? ListenForBroadcasts(BoardSettings settings)
    {
        if (settings.BroadcastAddress == 0 || settings.Address == "0.0.0.0" || settings.Address == settings.Broadcast)
        {
            return null;
        }

        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        try
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            socket.Bind(UdpPort.EndPointOf(settings.BroadcastAddress));
            return socket;
        }
        catch (SocketException)
        {
            // Other systems refuse this. The board is still found at its own address and through its neighbours.
            socket.Dispose();
            return null;
        }
    }
}
