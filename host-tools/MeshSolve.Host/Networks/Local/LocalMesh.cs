using System.Net.Sockets;
using System.Runtime.ExceptionServices;
using System.Security.Cryptography;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Firmware;

namespace MeshSolve.Networks.Local;

/// <summary>Boards as threads of this process, each with its own UDP socket on loopback, under a key that lasts for one solve.</summary>
internal sealed class LocalMesh : IDisposable
{
    public const int MaxBoards = 2_000;

    private const int StackBytes = 256 * 1024;

    private readonly byte[] _key = RandomNumberGenerator.GetBytes(HmacTags.KeyBytes);
    private readonly SystemClock _clock = new();
    private readonly List<FaultySocket> _sockets = [];
    private readonly List<Thread> _threads = [];
    private readonly CancellationTokenSource _stopping;
    private readonly HmacTags _hostTags;
    private ExceptionDispatchInfo? _crash;

    /// <exception cref="InvalidInputException">This computer cannot run that many boards.</exception>
    public LocalMesh(IReadOnlyList<int> ids, Faults faults, int seed, long budgetBytes, CancellationToken cancellation)
    {
        _stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _hostTags = new HmacTags(_key);
        OpenSockets(ids.Count, faults, new Random(seed));
        FaultySocket host = _sockets[^1];
        Client = new BoardClient(
            new HostPort(host, host, _clock, _hostTags, new RandomBits()),
            ids.Zip(_sockets, (id, socket) => (id, socket.Address)).ToDictionary(),
            _stopping.Token);
        foreach (var (id, socket) in ids.Zip(_sockets))
        {
            _threads.Add(new Thread(() => RunBoard(id, socket, budgetBytes), StackBytes) { IsBackground = true, Name = $"board {id}" });
            _threads[^1].Start();
        }
    }

    public BoardClient Client { get; }

    /// <summary>Stops the boards. If one of them crashed, which cancels the client, this throws what it threw.</summary>
    public void Dispose()
    {
        _stopping.Cancel();
        WakeBoards();
        _threads.ForEach(thread => thread.Join());
        _sockets.ForEach(socket => socket.Dispose());
        _hostTags.Dispose();
        _stopping.Dispose();
        _crash?.Throw();
    }

    /// <summary>One for each board, and the host's last.</summary>
    private void OpenSockets(int boards, Faults faults, Random seeds)
    {
        try
        {
            while (_sockets.Count <= boards && boards <= MaxBoards)
            {
                _sockets.Add(new FaultySocket(faults, new Random(seeds.Next()), _clock));
            }
        }
        catch (SocketException error)
        {
            _sockets.ForEach(socket => socket.Dispose());
            throw new InvalidInputException(
                $"Could not open {boards} sockets on loopback ({error.Message}). Use fewer boards, or --on sim.", error);
        }

        if (_sockets.Count == 0)
        {
            throw new InvalidInputException($"--on local runs at most {MaxBoards} boards, one thread each. Use --on sim for {boards}.");
        }
    }

    private void RunBoard(int board, FaultySocket socket, long budgetBytes)
    {
        try
        {
            using var tags = new HmacTags(_key);
            var ports = new NodePorts(socket, tags, new MemoryStorage(), new RandomBits(), new FunctionSensors());
            var loop = new NodeLoop(new BoardNode(board, budgetBytes, broadcastAddress: 0, ports), socket, _clock);
            while (!_stopping.IsCancellationRequested)
            {
                loop.Turn();
            }
        }
        catch (Exception error)
        {
            _crash = ExceptionDispatchInfo.Capture(error);
            _stopping.Cancel();
        }
    }

    /// <summary>Any datagram ends a board's wait, which saves a quarter of a second on every solve.</summary>
    private void WakeBoards()
    {
        using var socket = new UdpPort(Addresses.Loopback(0), allowsBroadcast: false, destinations: 1);
        socket.Receive(new byte[1], 0, out _);
        _sockets.ForEach(board => socket.Send([0], 1, board.Address));
    }
}
