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
    private readonly MeshView _mesh = new(client, deployment);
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
            Poll(lull, _mesh.Statuses.Count == 0 ? PollPatienceMs : Math.Clamp(patience.LeftMs, Limits.TickMs, PollPatienceMs));
            if (lull.IsUpToDate && _mesh.HaveStoppedTogether() && Fetch(lull) is (var harvest, IsWhole: true))
            {
                return harvest;
            }

            if (patience.IsOver)
            {
                _mesh.RequireHealth(Math.Clamp((client.NowMs - _startMs) / 2, MaxPollIntervalMs, SuspiciousSilenceMs));
                return FetchUnfinished(lull);
            }

            _mesh.RequireHealth(patience.SilenceMs);
            client.Wait(PollIntervalMs);
        }
    }

    /// <summary>A board that has stopped at the same step before and after cannot have changed in between.</summary>
    private (Harvest Harvest, bool IsWhole) Fetch(Lull lull)
    {
        static (bool, long, int, int) Moment(BoardStatus status) => (status.HasStopped, status.JobId, status.Salt, status.Step);

        var before = _mesh.Statuses.ToDictionary();
        var harvester = new Harvester(client, deployment, patience.ReplyMs);
        Harvest harvest = harvester.Fetch(before.Values);
        long patienceMs = patience.ReplyMs;
        Dictionary<int, BoardStatus> after = Poll(lull, patienceMs);
        return after.Count < _boards.Count
            ? throw client.Unreachable([.. _boards.Except(after.Keys)], patienceMs)
            : (harvest, !harvester.IsIncomplete && before.All(board => Moment(board.Value) == Moment(after[board.Key])));
    }

    private Harvest FetchUnfinished(Lull lull)
    {
        _mesh.RequireJob();
        Harvest harvest = Fetch(lull).Harvest;
        _mesh.RequireJob();
        foreach (BoardStatus status in _mesh.Statuses.Values)
        {
            status.State = status.State is BoardState.Diverged or BoardState.IllPosed ? status.State : BoardState.Running;
        }

        return harvest with { Statuses = [.. _mesh.Statuses.Values] };
    }

    private Dictionary<int, BoardStatus> Poll(Lull lull, long patienceMs)
    {
        Dictionary<int, BoardStatus> statuses = client.Statuses(_boards.Select(lull.QueryFor), patienceMs);
        lull.Hear(statuses, (2 * PollIntervalMs) + (long)(2 * (_fetchRoundTrips + 2) * (client.RoundTripMs + Limits.TickMs)));
        _mesh.Hear(statuses);
        int round = _mesh.Statuses.Values.Where(status => !status.HasStopped).Select(status => status.Rounds).DefaultIfEmpty().Min();
        progress?.Invoke(
            new SolveProgress("Solving", round, deployment.HasFixedRounds ? deployment.MaxRounds : deployment.Plan.ExpectedRounds));
        return statuses;
    }
}
