using MeshSolve.Core;
using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Networks.Simulated;

/// <summary>
/// Boards, a host and the air between them, in virtual time on one thread. Time passes only while the host waits for a datagram, so the
/// host's ordinary code drives it. Everything random comes from the seed.
/// </summary>
internal sealed class SimulatedMesh : IDatagramPort, IReceivePort, IClock, IDisposable
{
    /// <summary>Reaches every board. These addresses are only numbers: the simulator opens no socket.</summary>
    public const long BroadcastAddress = 0x7FFF_FFFF_0001;

    public const long HostAddress = 0x7F00_0001_0001;

    /// <summary>The time on the air, before any fault.</summary>
    private const int LatencyMs = 2;

    private readonly PriorityQueue<Event, (long Ms, long Order)> _events = new();
    private readonly Dictionary<long, SimulatedBoard> _boardAt = [];
    private readonly Queue<(byte[] Datagram, long From)> _hostQueue = new();
    private readonly FaultInjector _hostInjector;
    private readonly HmacTags _tags;
    private readonly CancellationToken _cancellation;
    private long _order;
    private long _lastAddress = HostAddress;

    public SimulatedMesh(
        int boards, Faults faults, int seed, long budgetBytes = HeapBudget.Unlimited, CancellationToken cancellation = default)
        : this(Enumerable.Range(0, boards), faults, seed, budgetBytes, cancellation)
    {
    }

    public SimulatedMesh(IEnumerable<int> ids, Faults faults, int seed, long budgetBytes, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        Faults = faults;
        Random = new Random(seed);
        Random.NextBytes(Key);
        _tags = new HmacTags(Key);
        _hostInjector = InjectorFor(() => HostAddress);
        Boards = [.. ids.Select(id => new SimulatedBoard(this, id, budgetBytes, _tags))];
        Client = NewClient();
    }

    /// <summary>Called after each step of a board.</summary>
    public event Action<SimulatedBoard>? Stepped;

    /// <summary>Called with each datagram as it arrives, its sender's address and its receiver's.</summary>
    public event Action<byte[], long, long>? Delivered;

    public byte[] Key { get; } = new byte[HmacTags.KeyBytes];

    public Faults Faults { get; }

    public Random Random { get; }

    /// <summary>In the order of their ids.</summary>
    public IReadOnlyList<SimulatedBoard> Boards { get; }

    public BoardClient Client { get; }

    public long NowMs { get; private set; }

    /// <summary>While this says so of two boards' ids, nothing passes from the first to the second.</summary>
    public Func<int, int, bool>? IsCut { get; set; }

    public bool CarriesBroadcasts { get; set; } = true;

    /// <summary>A host that knows only the boards' present addresses, as after a restart.</summary>
    public BoardClient NewClient() => new(
        new HostPort(this, this, this, _tags, new RandomBits(Random)),
        Boards.ToDictionary(board => board.Id, board => board.Address),
        _cancellation);

    public void At(long timeMs, Action action) => _events.Enqueue(new Event(action), (Math.Max(timeMs, NowMs), _order++));

    /// <summary>Lets time pass with no host.</summary>
    public void RunFor(long durationMs)
    {
        for (long untilMs = NowMs + durationMs; RunNextEvent(untilMs);)
        {
            _hostQueue.Clear();
        }
    }

    public void Dispose() => _tags.Dispose();

    void IDatagramPort.Send(byte[] datagram, int length, long address) => _hostInjector.Send(datagram, length, address, NowMs);

    int IReceivePort.Receive(byte[] buffer, int waitMs, out long from)
    {
        for (long untilMs = NowMs + waitMs; _hostQueue.Count == 0;)
        {
            if (!RunNextEvent(untilMs))
            {
                from = 0;
                return -1;
            }
        }

        (byte[] datagram, from) = _hostQueue.Dequeue();
        int length = Math.Min(datagram.Length, buffer.Length);
        Array.Copy(datagram, buffer, length);
        return length;
    }

    internal FaultInjector InjectorFor(Func<long> sender) =>
        new(Faults, Random, (datagram, to, atMs) => Carry(datagram, sender(), to, atMs));

    /// <summary>Gives a board an address that nobody has had, in place of its old one.</summary>
    internal long Lease(SimulatedBoard board)
    {
        _boardAt.Remove(board.Address);
        _boardAt[_lastAddress += 1 << 16] = board;
        return _lastAddress;
    }

    internal void OnStep(SimulatedBoard board) => Stepped?.Invoke(board);

    private void Carry(byte[] datagram, long from, long to, long atMs) =>
        _events.Enqueue(new Event(null, datagram, from, to), (atMs + LatencyMs, _order++));

    private bool RunNextEvent(long untilMs)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (!_events.TryPeek(out Event next, out var due) || due.Ms > untilMs)
        {
            NowMs = untilMs;
            return false;
        }

        _events.Dequeue();
        NowMs = due.Ms;
        next.Action?.Invoke();
        if (next.Datagram is { } datagram)
        {
            Deliver(datagram, next.From, next.To);
        }

        return true;
    }

    private void Deliver(byte[] datagram, long from, long to)
    {
        if (to == HostAddress)
        {
            _hostQueue.Enqueue((datagram, from));
        }
        else if (to == BroadcastAddress)
        {
            foreach (SimulatedBoard board in Boards.Where(board => CarriesBroadcasts && board.Address != from))
            {
                Deliver(datagram, from, board.Address);
            }
        }
        else if (_boardAt.TryGetValue(to, out SimulatedBoard? receiver)
            && !(IsCut is not null && _boardAt.TryGetValue(from, out SimulatedBoard? sender) && IsCut(sender.Id, receiver.Id)))
        {
            Delivered?.Invoke(datagram, from, to);
            receiver.Enqueue(datagram, from);
        }
    }

    /// <summary>Either something to do or a datagram's arrival.</summary>
    private readonly record struct Event(Action? Action, byte[]? Datagram = null, long From = 0, long To = 0);
}
