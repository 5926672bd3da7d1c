using System;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Linking;

/// <summary>
/// The neighbourhood of a job that survives. It gives up a link that has been silent for too long, keeps calling on it, and takes it back
/// when a hello gets through both ways.
/// </summary>
/// <remarks>
/// Boards need no agreement on who is there, and no leader. Each change opens a new epoch, so a board's links are fixed for as long as
/// its salt is, and edge frames pass only between boards that both count the link. Whoever finishes a solve has therefore solved the
/// problem of exactly the links that are left, however many boards have died or been cut off.
/// </remarks>
internal sealed class Roster : Neighbourhood
{
    private const int FieldCount = 10;

    /// <summary>Two heartbeats may be lost before a neighbour is called on.</summary>
    private const int HeartbeatsPerSilence = 3;

    private const int CallsBeforeLoss = 10;
    private const int CallsPerBroadcast = 8;

    private readonly Standing[] _standings;
    private readonly Loopbacks _loopbacks;
    private readonly int _silenceMs;
    private readonly int _heartbeatMs;

    /// <summary>The end of a silence, in which the neighbour is called on again and again.</summary>
    private readonly int _callingMs;

    private readonly long _broadcastAddress;
    private long _epochMs;

    /// <summary>When the links' progress was last noted.</summary>
    private long _lookedMs;

    /// <summary>When the first solve of this epoch ended.</summary>
    private long _answeredMs;

    /// <summary>When the board learnt that the others began before it.</summary>
    private long _joinedMs = Limits.Never;

    public Roster(Job job, Link[] links, Radio radio, IRandomPort random, ILinkListener listener, HeapBudget heap)
        : base(job, links, radio, random, listener)
    {
        heap.Charge(HeapBudget.ObjectBytes(FieldCount) + HeapBudget.ReferenceArrayBytes(links.Length));
        heap.Charge((long)links.Length * HeapBudget.ObjectBytes(Standing.FieldCount));
        _standings = new Standing[links.Length];
        for (int i = 0; i < links.Length; i++)
        {
            _standings[i] = new Standing();
        }

        _loopbacks = new Loopbacks(job, job.Survival!.LinkEntry, heap);
        _silenceMs = job.Survival.SilenceMs;
        _heartbeatMs = Numbers.Min(_silenceMs / HeartbeatsPerSilence, 2 * Limits.KeepAliveMs);
        _callingMs = Numbers.Max(_silenceMs / 4, Numbers.Min(_silenceMs / 2, Limits.BroadcastAfterMs));
        _broadcastAddress = radio.BroadcastAddress;
    }

    public void Describe(BoardStatus status)
    {
        status.AbsentNeighbours = AbsentBoards(leastStrikes: 0);
        status.FlappingNeighbours = AbsentBoards(Limits.StrikesToProbation);
    }

    public override void BeginEpoch(int epoch, long nowMs)
    {
        if (Boot == 0)
        {
            Boot = DrawSalt();
            foreach (Link link in Links)
            {
                link.GreetedMs = nowMs;
            }
        }

        _joinedMs = epoch == 0 ? _joinedMs : Numbers.Min(_joinedMs, nowMs);
        _answeredMs = Limits.Never;
        base.BeginEpoch(epoch, nowMs);
        _epochMs = _lookedMs = DueMs = nowMs;
        foreach (Link link in Links)
        {
            _standings[link.Index].Progress = ProgressOf(link);
        }
    }

    public override void OnSleep(long nowMs)
    {
        _answeredMs = Numbers.Min(_answeredMs, nowMs);
        foreach (Standing standing in _standings)
        {
            standing.ProbationFromMs = Numbers.Min(standing.ProbationFromMs, nowMs);
            DueMs = nowMs < standing.ProbationEndMs ? Numbers.Min(DueMs, standing.ProbationEndMs) : DueMs;
        }
    }

    public override void OnWake()
    {
    }

    /// <summary>Heartbeats go out whether the board sleeps or not.</summary>
    public override void OnTimer(long nowMs)
    {
        bool hasLost = false;
        DueMs = Limits.Never;
        foreach (Link link in Links)
        {
            Standing standing = _standings[link.Index];
            if (link.IsAbsent)
            {
                Probe(link, standing, nowMs);
            }
            else if (!Tend(link, standing, nowMs))
            {
                standing.Strike();
                GiveUp(link, standing);
                hasLost = true;
            }
        }

        _lookedMs = nowMs;
        if (hasLost)
        {
            BeginEpoch(Epoch + 1, nowMs);
        }
    }

    protected override Receipt Receive(Link link, HelloFrame hello, long from, long nowMs)
    {
        Standing standing = _standings[link.Index];
        bool isFresh = hello.Echo == Salt, hasRebooted = standing.Boot != 0 && hello.Boot != standing.Boot;
        standing.Boot = isFresh || link.IsAbsent ? hello.Boot : standing.Boot;
        if (link.IsAbsent)
        {
            link.GreetedMs = nowMs;
            standing.ProbationFromMs = hasRebooted && standing.ProbationFromMs < nowMs ? nowMs : standing.ProbationFromMs;
            return nowMs < standing.ProbationEndMs ? Receipt.Accepted
                : isFresh ? TakeBack(link, hello, from, nowMs)
                : base.Receive(link, hello, from, nowMs);
        }

        if (isFresh && hasRebooted)
        {
            standing.Strike();
            if (standing.IsFlapping)
            {
                link.GreetedMs = nowMs;
                GiveUp(link, standing);
                BeginEpoch(Epoch + 1, nowMs);
                return Receipt.Accepted;
            }
        }
        else if (isFresh && _answeredMs <= nowMs - Limits.CalmMs)
        {
            standing.Strikes = 0;
        }

        standing.Calls = isFresh ? 0 : standing.Calls;
        return base.Receive(link, hello, from, nowMs);
    }

    protected override void SendHello(Link link, long address, bool wantsReply, long nowMs)
    {
        _standings[link.Index].CalledMs = nowMs;
        base.SendHello(link, address, wantsReply, nowMs);
    }

    /// <summary>Rises with each fresh ask and each new step of the neighbour, at no cost to a round.</summary>
    private static int ProgressOf(Link link) => link.PeerSerial + link.IncomingParts[0].Newest;

    private int[] AbsentBoards(int leastStrikes)
    {
        int[] boards = new int[Links.Length];
        int count = 0;
        foreach (Link link in Links)
        {
            boards[count] = link.Board;
            count += link.IsAbsent && _standings[link.Index].Strikes >= leastStrikes ? 1 : 0;
        }

        int[] absent = new int[count];
        Array.Copy(boards, absent, count);
        return absent;
    }

    /// <summary>Sends what is due on a link that counts. False if it has been silent for too long.</summary>
    private bool Tend(Link link, Standing standing, long nowMs)
    {
        if (standing.Progress != ProgressOf(link))
        {
            standing.Progress = ProgressOf(link);
            link.GreetedMs = link.GreetedMs < _lookedMs ? _lookedMs : link.GreetedMs;
        }

        // Boards that have been at work for a while may have lost a neighbour long ago, and must not wait for it all over again.
        long lostMs = link.GreetedMs + _silenceMs, overdueMs = lostMs - _callingMs;
        if (standing.Boot == 0 && _joinedMs != Limits.Never)
        {
            lostMs = Numbers.Min(lostMs, _joinedMs + Limits.JoinPatienceMs);
        }

        if (nowMs >= lostMs)
        {
            return false;
        }

        bool isOverdue = nowMs >= overdueMs;
        int intervalMs = isOverdue ? Numbers.Min(_callingMs / CallsBeforeLoss, Limits.ProbeMs) : _heartbeatMs;
        if (nowMs >= standing.CalledMs + intervalMs)
        {
            Greet(link, isOverdue ? NextAddress(link, standing) : link.Address, wantsReply: isOverdue, nowMs);
        }

        DueMs = Numbers.Min(Numbers.Min(DueMs, standing.CalledMs + intervalMs), isOverdue ? lostMs : Numbers.Min(lostMs, overdueMs));
        return true;
    }

    /// <summary>Calls on an absent neighbour: often just after a change, since links tend to return together, and then seldom.</summary>
    private void Probe(Link link, Standing standing, long nowMs)
    {
        if (_answeredMs <= nowMs - Limits.CalmMs && link.GreetedMs <= nowMs - Limits.CalmMs)
        {
            standing.Strikes = 0;
        }

        if (nowMs >= ProbeDueMs(link, standing))
        {
            Greet(link, NextAddress(link, standing), wantsReply: true, nowMs);
        }

        DueMs = Numbers.Min(DueMs, ProbeDueMs(link, standing));
    }

    /// <summary>
    /// Links slow down at different times, so that their calls take turns and one of them soon finds that the radio is back. One more call
    /// goes out as a probation ends.
    /// </summary>
    private long ProbeDueMs(Link link, Standing standing)
    {
        int quickMs = Limits.ProbeMs + (((Salt & 0xFFFF) + (link.Index * Limits.ProbeMs / Links.Length)) % Limits.ProbeMs);
        long dueMs = standing.CalledMs + (standing.CalledMs - _epochMs < quickMs ? Limits.QuickProbeMs : Limits.ProbeMs);
        return standing.CalledMs < standing.ProbationEndMs ? Numbers.Min(dueMs, standing.ProbationEndMs) : dueMs;
    }

    /// <summary>The neighbour may have moved.</summary>
    private long NextAddress(Link link, Standing standing)
    {
        standing.Calls = (standing.Calls + 1) % CallsPerBroadcast;
        return standing.Calls == 0 && _broadcastAddress != 0 ? _broadcastAddress : link.Address;
    }

    /// <summary>Without the neighbour's salt, no probe can pass for a sign of life on a link that works one way only.</summary>
    private void GiveUp(Link link, Standing standing)
    {
        link.IsAbsent = true;
        link.PeerSalt = 0;
        standing.Calls = 0;
        _loopbacks.Toggle(link);
    }

    private Receipt TakeBack(Link link, HelloFrame hello, long from, long nowMs)
    {
        link.IsAbsent = false;
        _loopbacks.Toggle(link);
        if (hello.Epoch > Epoch)
        {
            return base.Receive(link, hello, from, nowMs);
        }

        link.Address = from;
        link.PeerSalt = hello.Salt;
        BeginEpoch(Epoch + 1, nowMs);
        return Receipt.Accepted;
    }
}
