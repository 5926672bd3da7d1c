using MeshSolve.Core;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace MeshSolve.Networks;

/// <summary>The host's end of the network: a socket and a clock, real or simulated.</summary>
internal sealed record HostPort(IDatagramPort Sender, IReceivePort Receiver, IClock Clock, ITagPort Tags, IRandomPort Random);

/// <param name="Board">Who is asked.</param>
/// <param name="Verb">What for.</param>
/// <param name="Body">Writes the verb's body, each time the request is sent.</param>
internal sealed record Request(int Board, Verb Verb, Action<ByteWriter>? Body = null)
{
    /// <summary>
    /// The command must follow this client's last one directly. If the tickets show that another host's came between, it is not repeated,
    /// and its reply is <see cref="Outcome.StaleTicket"/>.
    /// </summary>
    public bool IsChained { get; init; }
}

internal sealed record Reply(Outcome Outcome, byte[] Body)
{
    public ByteReader Open() => new ByteReader().Open(Body, 0, Body.Length);
}

/// <summary>
/// Puts requests to many boards at once, and repeats them until they are answered. It keeps each board's ticket and address.
/// </summary>
internal sealed class BoardClient(HostPort port, IReadOnlyDictionary<int, long> addresses, CancellationToken cancellation)
{
    /// <summary>More requests under way than this could overflow the host's own socket with replies.</summary>
    private const int MaxUnderWay = 64;

    /// <summary>
    /// At 50% loss only one try in four or five is answered. These make 150 tries of a silence of 30 s, so that chance cannot explain it.
    /// </summary>
    private const int MaxRetryMs = 250, BackOffDivisor = 32;

    /// <summary>A board that has owed an answer for this long may have moved.</summary>
    private const int SeekAfterMs = 400;

    /// <summary>More unanswered tries in a row tell of a board that was away, and not of the network.</summary>
    private const int MaxTriesCounted = 8;

    private readonly Dictionary<int, long> _addresses = new(addresses);
    private readonly Dictionary<int, long> _tickets = [];
    private readonly Dictionary<int, long> _silentSinceMs = [];
    private readonly Dictionary<int, int> _triesSinceAnswer = [];
    private readonly byte[] _buffer = new byte[Limits.MaxDatagramBytes + 1];
    private readonly byte[] _outgoing = new byte[Limits.MaxDatagramBytes];
    private int _nextId = port.Random.NextBits();
    private double _roundTripMs = Limits.InitialRoundTripMs / 2;

    public long NowMs => port.Clock.NowMs;

    /// <summary>Smoothed over all boards.</summary>
    public double RoundTripMs => _roundTripMs;

    /// <summary>How many tries an answer has lately taken, smoothed over all boards: 1 with no loss, and about 4 at 50%.</summary>
    public double TriesPerAnswer { get; private set; } = 1;

    public ITagPort Tags => port.Tags;

    /// <summary>Tells why this computer could not send, if it could not.</summary>
    public Func<string?>? SendFault { get; init; }

    /// <summary>Looks for silent boards, on a network where addresses can change.</summary>
    public Seeker? Seeker { get; init; }

    /// <summary>Where each board was last heard, or was said to be.</summary>
    public IReadOnlyDictionary<int, long> KnownAddresses => _addresses;

    public long AddressOf(int board) => _addresses[board];

    /// <summary>How long ago the board was asked, if it has not answered since; otherwise 0.</summary>
    public long SilenceMsOf(int board) => NowMs - _silentSinceMs.GetValueOrDefault(board, NowMs);

    /// <summary>The replies by board. A board that stays silent for <paramref name="patienceMs"/> has none.</summary>
    /// <param name="requests">At most one for each board.</param>
    /// <param name="patienceMs">How long to go on after the last reply from any board.</param>
    public Dictionary<int, Reply> Ask(IEnumerable<Request> requests, long patienceMs)
    {
        var open = requests.ToDictionary(request => request.Board, request => new Pending(request));
        var toSend = new Queue<Pending>(open.Values);
        var underWay = new List<Pending>();
        var replies = new Dictionary<int, Reply>();
        for (long giveUpMs = NowMs + patienceMs; open.Count > 0 && NowMs < giveUpMs;)
        {
            cancellation.ThrowIfCancellationRequested();
            while (underWay.Count < MaxUnderWay && toSend.TryDequeue(out Pending? next))
            {
                if (open.ContainsKey(next.Request.Board))
                {
                    Send(next);
                    underWay.Add(next);
                }
            }

            SeekSilent(open.Keys);
            long untilMs = Math.Min(giveUpMs, underWay.Min(pending => pending.RetryAtMs));
            if (Receive(open, untilMs) is var (answered, reply))
            {
                giveUpMs = NowMs + patienceMs;
                if (reply.Outcome == Outcome.StaleTicket && !answered.IsChainBroken)
                {
                    // Each lost reply to a command costs a ticket. The board is alive, so the backing off starts afresh too.
                    answered.FirstSentMs = null;
                    answered.RetryAtMs = NowMs;
                }
                else
                {
                    replies[answered.Request.Board] = reply;
                    open.Remove(answered.Request.Board);
                    underWay.Remove(answered);
                }
            }

            long nowMs = NowMs;
            underWay.FindAll(pending => pending.RetryAtMs <= nowMs).ForEach(toSend.Enqueue);
            underWay.RemoveAll(pending => pending.RetryAtMs <= nowMs);
        }

        return replies;
    }

    /// <summary>Like <see cref="Ask"/>, but every board must reply.</summary>
    /// <exception cref="BoardsUnreachableException">Some did not.</exception>
    public Dictionary<int, Reply> Demand(IReadOnlyCollection<Request> requests, long patienceMs)
    {
        Dictionary<int, Reply> replies = Ask(requests, patienceMs);
        return replies.Count == requests.Count
            ? replies
            : throw Unreachable([.. requests.Select(request => request.Board).Where(board => !replies.ContainsKey(board))], patienceMs);
    }

    /// <exception cref="BoardsUnreachableException">Some board is silent.</exception>
    public Dictionary<int, BoardStatus> DemandStatuses(IReadOnlyCollection<int> boards, long patienceMs)
    {
        Dictionary<int, BoardStatus> statuses = Statuses(boards, patienceMs);
        return statuses.Count == boards.Count ? statuses : throw Unreachable([.. boards.Except(statuses.Keys)], patienceMs);
    }

    /// <summary>The statuses of those boards that answer.</summary>
    public Dictionary<int, BoardStatus> Statuses(IEnumerable<int> boards, long patienceMs) =>
        Statuses(boards.Select(board => new Request(board, Verb.Status)), patienceMs);

    /// <summary>The same, for any queries that are answered with a status.</summary>
    public Dictionary<int, BoardStatus> Statuses(IEnumerable<Request> queries, long patienceMs)
    {
        var statuses = new Dictionary<int, BoardStatus>();
        foreach (var (board, reply) in Ask(queries, patienceMs))
        {
            var status = new BoardStatus();
            if (status.Read(reply.Open()))
            {
                statuses[board] = status;
            }
        }

        return statuses;
    }

    /// <summary>Lets time pass, which on a simulated network is what makes the boards run.</summary>
    public void Wait(long durationMs)
    {
        for (long untilMs = NowMs + durationMs; NowMs < untilMs;)
        {
            cancellation.ThrowIfCancellationRequested();
            Receive([], untilMs);
        }
    }

    /// <summary>Calls for these boards in every way that the <see cref="Seeker"/> knows. Answers arrive during later waits.</summary>
    public void Seek(IReadOnlyCollection<int> boards) => Seeker?.Search(this, boards, _nextId++);

    /// <summary>Sends a request once.</summary>
    public void Send(Request request, int id, long address)
    {
        var frame =
            new RequestFrame { Board = request.Board, Id = id, Ticket = _tickets.GetValueOrDefault(request.Board), Verb = request.Verb };
        ByteWriter writer = frame.Write(new ByteWriter(_outgoing));
        request.Body?.Invoke(writer);
        int length = writer.Length + Frame.TagBytes;
        port.Tags.Sign(_outgoing, length);
        port.Sender.Send(_outgoing, length, address);
    }

    public BoardsUnreachableException Unreachable(IReadOnlyList<int> boards, long silentMs) => new(
        boards,
        FormattableString.Invariant($"No answer for {silentMs / 1000.0:0.#} s from {BoardsUnreachableException.Name(boards, Whereabouts)}.")
        + (SendFault?.Invoke() is { } fault
            ? $" {fault} Check that it has joined the boards' network, and the addresses in testbed.json."
            : " Check power, the network and the key."));

    private string Whereabouts(int board) =>
        _addresses.TryGetValue(board, out long address) ? $" at {Addresses.Show(address)}" : " (never seen)";

    private void SeekSilent(IEnumerable<int> asked)
    {
        bool IsMissing(int board) => !_addresses.ContainsKey(board) || SilenceMsOf(board) >= SeekAfterMs;
        if (NowMs >= Seeker?.DueMs && asked.Where(IsMissing).ToHashSet() is { Count: > 0 } missing)
        {
            Seek(missing);
        }
    }

    private void Send(Pending pending)
    {
        if (_addresses.TryGetValue(pending.Request.Board, out long address))
        {
            pending.Tries[_nextId] = (NowMs, _tickets.GetValueOrDefault(pending.Request.Board));
            _triesSinceAnswer[pending.Request.Board] = _triesSinceAnswer.GetValueOrDefault(pending.Request.Board) + 1;
            Send(pending.Request, _nextId++, address);
        }

        _silentSinceMs.TryAdd(pending.Request.Board, NowMs);
        pending.FirstSentMs ??= NowMs;
        long waitedMs = NowMs - pending.FirstSentMs.Value;
        pending.RetryAtMs = NowMs + Limits.TickMs
            + (long)Math.Max(Math.Min(1.5 * _roundTripMs, Limits.MaxTransitMs / 2), Math.Min(waitedMs / BackOffDivisor, MaxRetryMs));
    }

    private (Pending Request, Reply Reply)? Receive(Dictionary<int, Pending> open, long untilMs)
    {
        int length = port.Receiver.Receive(_buffer, (int)Math.Clamp(untilMs - NowMs, 0, NodeLoop.MaxWaitMs), out long from);
        if (length is < Frame.MinBytes or > Limits.MaxDatagramBytes || _buffer[0] != Frame.Version || _buffer[1] != Frame.Reply
            || !port.Tags.Verify(_buffer, length))
        {
            return null;
        }

        var frame = new ReplyFrame();
        ByteReader reader = Frame.Open(new ByteReader(), _buffer, length);
        if (!frame.Read(reader))
        {
            return null;
        }

        if (!open.TryGetValue(frame.Board, out Pending? pending) || !pending.Tries.Remove(frame.Id, out var answered))
        {
            if (Seeker?.Hear(this, frame, reader, from) == true)
            {
                _addresses[frame.Board] = from;
            }

            return null;
        }

        pending.IsChainBroken = pending.Request.IsChained && frame.Outcome == Outcome.StaleTicket
            && !pending.MayHaveUsed(frame.Id, answered.Ticket, frame.Ticket);
        _roundTripMs += (NowMs - answered.SentMs - _roundTripMs) / 4;
        _triesSinceAnswer.Remove(frame.Board, out int tries);
        TriesPerAnswer += (Math.Clamp(tries, 1, MaxTriesCounted) - TriesPerAnswer) / 16;
        _tickets[frame.Board] = frame.Ticket;
        _addresses[frame.Board] = from;
        _silentSinceMs.Remove(frame.Board);
        byte[] body = new byte[reader.Remaining];
        reader.CopyRest(body, 0);
        return (pending, new Reply(frame.Outcome, body));
    }

    private sealed class Pending(Request request)
    {
        public Request Request { get; } = request;

        /// <summary>By id. Each repeat has an id of its own, so that every reply measures a round trip, however many were lost.</summary>
        public Dictionary<int, (long SentMs, long Ticket)> Tries { get; } = [];

        public bool IsChainBroken { get; set; }

        public long? FirstSentMs { get; set; }

        public long RetryAtMs { get; set; }

        /// <summary>Whether unanswered tries before the one with this id can account for all tickets from the first up to the next.</summary>
        public bool MayHaveUsed(int id, long firstTicket, long nextTicket) => Tries
            .Where(sent => sent.Key - id < 0 && sent.Value.Ticket >= firstTicket && sent.Value.Ticket < nextTicket)
            .DistinctBy(sent => sent.Value.Ticket).Count() == nextTicket - firstTicket;
    }
}
