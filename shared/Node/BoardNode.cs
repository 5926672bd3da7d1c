using MeshSolve.Core.Node.Keeping;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Running;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node;

/// <summary>
/// All that a board does, as a state machine with no sockets, threads or clock. The same class runs on an ESP32, in a process and in the
/// simulator.
/// </summary>
/// <remarks>
/// Call <see cref="Start"/> once. Then hand each datagram to <see cref="Receive"/>, and call <see cref="Poll"/> after datagrams have
/// arrived and when the time that it last returned has come. Time is any clock in milliseconds that starts at zero or above and never
/// goes back.
/// </remarks>
internal sealed class BoardNode
{
    /// <summary>
    /// What a node takes with no job, at a board's sizes, its two datagram buffers included. A test holds this to the real objects.
    /// </summary>
    public const int IdleBytes = 4_200;

    private readonly long _budgetBytes;
    private readonly ITagPort _tags;
    private readonly JobKeeper _keeper;
    private readonly HostDesk _desk;
    private readonly ByteReader _reader = new();
    private readonly HelloFrame _hello = new();
    private readonly AskFrame _ask = new();

    /// <summary>How many datagrams met each <see cref="Receipt"/> but the first.</summary>
    private readonly int[] _rejected = new int[4];

    /// <param name="board">The board's id.</param>
    /// <param name="budgetBytes">The memory that the node may use, <see cref="IdleBytes"/> included.</param>
    /// <param name="broadcastAddress">Where to call for a neighbour that may have moved, or 0 for nowhere.</param>
    /// <param name="ports">The hardware.</param>
    public BoardNode(int board, long budgetBytes, long broadcastAddress, NodePorts ports)
    {
        Board = board;
        _budgetBytes = budgetBytes;
        _tags = ports.Tags;
        var radio = new Radio(ports, broadcastAddress);
        _keeper = new JobKeeper(board, budgetBytes - IdleBytes, ports, radio);
        _desk = new HostDesk(this, _keeper, radio, ports);
    }

    public int Board { get; }

    /// <summary>The job in progress, for a simulator or a test to look at.</summary>
    public JobRun? Run => _keeper.Run;

    /// <summary>Why what is in flash was not loaded, for the console; or null.</summary>
    public string? StoredJobFault => Describe().JobFaultText;

    /// <summary>Takes up the job in flash, if there is one.</summary>
    public void Start(long nowMs) => _keeper.ResumeStoredJob(nowMs);

    /// <summary>Takes in any bytes at all. What is not accepted changes nothing, and is counted unless healthy peers cause it.</summary>
    public Receipt Receive(byte[] datagram, int length, long from, long nowMs)
    {
        Receipt receipt;
        if (length < Frame.MinBytes || length > Limits.MaxDatagramBytes || datagram[0] != Frame.Version)
        {
            receipt = Receipt.Malformed;
        }
        else if (!_tags.Verify(datagram, length))
        {
            receipt = Receipt.BadTag;
        }
        else if (datagram[1] == Frame.Edge || datagram[1] == Frame.EdgeWithPrevious)
        {
            JobRun? run = _keeper.Run;
            receipt = run == null ? Receipt.Stale : run.Exchange.ReceiveEdge(datagram, length);
        }
        else
        {
            receipt = ReceiveControl(datagram[1], Frame.Open(_reader, datagram, length), from, nowMs);
        }

        if (receipt != Receipt.Accepted && !(receipt == Receipt.Stale && IsStraggler(datagram, from, nowMs)))
        {
            _rejected[(int)receipt]++;
        }

        return receipt;
    }

    /// <summary>
    /// Does what is due, one step at most, and returns when to call again: now if there is more, or <see cref="Limits.Never"/>.
    /// </summary>
    public long Poll(long nowMs)
    {
        JobRun? run = _keeper.Run;
        return run != null && _keeper.Saved.DueMs == Limits.Never ? run.Poll(nowMs) : _keeper.Poll(nowMs);
    }

    public BoardStatus Describe()
    {
        var status = new BoardStatus
        {
            Level = Release.Level,
            Version = Release.Version,
            BudgetBytes = _budgetBytes,
            FreeBytes = _budgetBytes - IdleBytes,
            Malformed = _rejected[(int)Receipt.Malformed],
            BadTags = _rejected[(int)Receipt.BadTag],
            Stale = _rejected[(int)Receipt.Stale],
        };
        _keeper.Describe(status);
        status.FreeBytes = status.FreeBytes < 0 ? 0 : status.FreeBytes;
        return status;
    }

    /// <summary>
    /// Whether a stale frame is one that healthy neighbours cause: a resend that crossed its original, or a frame that was on its way when
    /// the job or the epoch changed. Counting those would hide the replays.
    /// </summary>
    private bool IsStraggler(byte[] frame, long from, long nowMs)
    {
        byte kind = frame[1];
        JobRun? run = _keeper.Run;
        if (kind == Frame.Request || run == null)
        {
            return kind != Frame.Request && nowMs < _desk.ObeyedAtMs + Limits.MaxTransitMs;
        }

        return (!run.Exchange.IsAsleep || nowMs < run.Neighbours.Timer.StepStartMs + Limits.MaxTransitMs)
            && (kind != Frame.Hello || _hello.JobId == run.Job.Id)
            && run.Neighbours.Excuses(frame, from);
    }

    private Receipt ReceiveControl(byte kind, ByteReader reader, long from, long nowMs)
    {
        switch (kind)
        {
            case Frame.Request:
                return _desk.Receive(reader, from, nowMs);
            case Frame.Reply:
                return _desk.HearEcho(reader, nowMs);
            case Frame.Ask when _ask.Read(reader):
                return Run == null ? Receipt.Stale : Run.Exchange.ReceiveAsk(_ask, from, nowMs);
            case Frame.Hello when _hello.Read(reader):
                // A neighbour that got its job first is no cause for alarm, and nor is a broadcast for another board.
                return _hello.Receiver != Board || Run == null ? Receipt.Accepted : _keeper.Greet(Run, _hello, from, nowMs);
            default:
                return Receipt.Malformed;
        }
    }
}
