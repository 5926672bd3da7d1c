using MeshSolve.Core;
using MeshSolve.Core.Wire;
using MeshSolve.Planning;

namespace MeshSolve.Networks;

/// <summary>Waits until the boards have stopped by themselves on one and the same solve, and then fetches their answer.</summary>
internal sealed class Collector(BoardClient client, Deployment deployment, Patience patience, Action<SolveProgress>? progress = null)
{
    private const int MaxPollIntervalMs = 250;
    private const int PollPatienceMs = 500;

    /// <summary>When the time is up, a board that has been silent for this long takes the blame.</summary>
    private const int SuspiciousSilenceMs = 3_000;

    private readonly IReadOnlyList<int> _boards = deployment.Layout.Boards;
    private readonly MeshView _mesh =
        deployment.Survives ? new SurvivorView(client, deployment, patience) : new MeshView(client, deployment);
    private readonly int _fetchRoundTrips = new Harvester(client, deployment, 0).RoundTrips;
    private readonly long _startMs = client.NowMs;

    /// <summary>The last status of each board, by id.</summary>
    public IReadOnlyDictionary<int, BoardStatus> Statuses => _mesh.Statuses;

    private long PollIntervalMs => Math.Clamp((client.NowMs - _startMs) / 8, Limits.TickMs, MaxPollIntervalMs);

    /// <summary>
    /// An answer that covers all that was set before this call. If the time runs out while all is well, it is what the boards hold by
    /// then, and their statuses say that they are still at work.
    /// </summary>
    /// <exception cref="BoardsUnreachableException">Some board is silent, holds another job, or waits in vain for a neighbour.</exception>
    public Harvest Collect()
    {
        using var lull = new Lull(client, deployment);
        while (true)
        {
            // The first poll is never cut short: even when the time is up, healthy boards must not be called silent.
            PollAll(lull, _mesh.Statuses.Count == 0 ? PollPatienceMs : Math.Clamp(patience.LeftMs, Limits.TickMs, PollPatienceMs));
            bool isLastCall = patience.IsOver;
            if (_mesh.Finishers() is { } finishers && TryFetch(lull, finishers) is { } harvest)
            {
                return harvest;
            }

            lull.RequireHope(isLastCall ? 0 : patience.SilenceMs);
            if (isLastCall)
            {
                _mesh.RequireHealth(Math.Clamp((client.NowMs - _startMs) / 2, MaxPollIntervalMs, SuspiciousSilenceMs), isLastCall);
                return FetchUnfinished(lull);
            }

            _mesh.RequireHealth(patience.SilenceMs, isLastCall);
            client.Wait(PollIntervalMs);
        }
    }

    /// <summary>Null if the answer is out of date, or did not stand still. In a job that survives, a board may die meanwhile too.</summary>
    private Harvest? TryFetch(Lull lull, IReadOnlyCollection<int> finishers)
    {
        lull.Excuse(_boards.Except(finishers));
        try
        {
            long patienceMs = deployment.Survives ? Math.Min(patience.ReplyMs, Limits.MaxTransitMs) : patience.ReplyMs;
            return lull.IsUpToDate && Fetch(lull, finishers, patienceMs) is (var harvest, IsWhole: true) ? harvest : null;
        }
        catch (BoardsUnreachableException) when (deployment.Survives)
        {
            return null;
        }
    }

    /// <summary>A board that has stopped at the same step before and after cannot have changed in between.</summary>
    private (Harvest Harvest, bool IsWhole) Fetch(Lull lull, IReadOnlyCollection<int> boards, long patienceMs)
    {
        static (bool, long, int, int) Moment(BoardStatus status) => (status.HasStopped, status.JobId, status.Salt, status.Step);

        var before = boards.ToDictionary(board => board, board => _mesh.Statuses[board]);
        var harvester = new Harvester(client, deployment, patienceMs) { Attendance = Attendance.Of(deployment.Layout, before) };
        Harvest harvest = harvester.Fetch(before.Values) with
        {
            Warnings = Strangers.Among(_mesh.Statuses, deployment.JobId) is { } strangers ? [strangers.Message] : [],
        };
        patienceMs = Math.Min(patienceMs, patience.ReplyMs);
        Dictionary<int, BoardStatus> after = Poll(lull, boards, patienceMs);
        return after.Count < boards.Count
            ? throw client.Unreachable([.. boards.Except(after.Keys)], patienceMs)
            : (harvest, !harvester.IsIncomplete && before.All(board => Moment(board.Value) == Moment(after[board.Key])));
    }

    private Harvest FetchUnfinished(Lull lull)
    {
        _mesh.RequireJob();
        int[] boards = [.. _mesh.Expected.Where(_mesh.Statuses.ContainsKey)];
        Harvest harvest = Fetch(lull, boards, patience.ReplyMs).Harvest;
        _mesh.RequireJob();
        foreach (BoardStatus status in _mesh.Statuses.Values)
        {
            status.State = status.State is BoardState.Diverged or BoardState.IllPosed ? status.State : BoardState.Running;
        }

        return harvest with { Statuses = [.. boards.Select(board => _mesh.Statuses[board])] };
    }

    /// <summary>Boards that have been written off get one chance in each poll, and are not waited for.</summary>
    private void PollAll(Lull lull, long patienceMs)
    {
        int[] expected = [.. _mesh.Expected];
        if (expected.Length < _boards.Count)
        {
            long chanceMs = (long)(2 * client.RoundTripMs) + Limits.TickMs;
            Poll(lull, _boards.Except(expected), expected.Length == 0 ? patienceMs : Math.Min(patienceMs, chanceMs));
        }

        Poll(lull, expected, patienceMs);
    }

    private Dictionary<int, BoardStatus> Poll(Lull lull, IEnumerable<int> boards, long patienceMs)
    {
        Dictionary<int, BoardStatus> statuses = client.Statuses(boards.Select(lull.QueryFor), patienceMs);
        lull.Hear(statuses, (2 * PollIntervalMs) + (long)(2 * (_fetchRoundTrips + 2) * (client.RoundTripMs + Limits.TickMs)));
        _mesh.Hear(statuses);
        int round = _mesh.Statuses.Values.Where(status => !status.HasStopped).Select(status => status.Rounds).DefaultIfEmpty().Min();
        progress?.Invoke(
            new SolveProgress("Solving", round, deployment.HasFixedRounds ? deployment.MaxRounds : deployment.Plan.ExpectedRounds));
        return statuses;
    }
}
