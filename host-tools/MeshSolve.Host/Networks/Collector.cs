using MeshSolve.Core;
using MeshSolve.Core.Wire;
using MeshSolve.Planning;

namespace MeshSolve.Networks;

/// <summary>Waits until the boards have stopped by themselves on one and the same solve, and then fetches their answer.</summary>
internal sealed class Collector(BoardClient client, Deployment deployment, Patience patience, Action<SolveProgress>? progress = null)
{
    private const int MaxPollIntervalMs = 250;
    private const int PollPatienceMs = 500;
    private const int HoldMs = 20_000;

    /// <summary>When the time is up, a board that has been silent for this long takes the blame.</summary>
    private const int SuspiciousSilenceMs = 3_000;

    private readonly Layout _layout = deployment.Layout;
    private readonly Dictionary<int, BoardStatus> _statuses = [];
    private readonly Dictionary<int, long> _heardMs = [];
    private readonly Dictionary<int, long> _movedMs = [];
    private readonly long _startMs = client.NowMs;
    private long _heldMs = long.MinValue;

    /// <summary>If the time runs out while all is well, this is what the boards hold by then.</summary>
    /// <exception cref="BoardsUnreachableException">Some board is silent, holds another job, or waits in vain for a neighbour.</exception>
    public Harvest Collect()
    {
        try
        {
            return WaitAndFetch();
        }
        finally
        {
            Hold(0);
        }
    }

    private Harvest WaitAndFetch()
    {
        while (true)
        {
            Poll();
            HoldSensors();
            RequireOneJob();
            if (HaveStoppedTogether() && Fetch() is { IsDisturbed: false } whole)
            {
                return whole.Harvest;
            }

            if (patience.IsOver)
            {
                RequireHealth(Math.Clamp((client.NowMs - _startMs) / 2, MaxPollIntervalMs, SuspiciousSilenceMs));
                return Fetch().Harvest;
            }

            RequireHealth(patience.SilenceMs);
            client.Wait(Math.Clamp((client.NowMs - _startMs) / 8, Limits.TickMs, MaxPollIntervalMs));
        }
    }

    private (Harvest Harvest, bool IsDisturbed) Fetch()
    {
        var harvester = new Harvester(client, deployment, _statuses, patience.ReplyMs);
        return (harvester.Fetch(), harvester.IsDisturbed);
    }

    private void Poll()
    {
        // The first poll is never cut short: even when the time is up, healthy boards must not be called silent.
        long patienceMs = _statuses.Count == 0 ? PollPatienceMs : Math.Clamp(patience.LeftMs, Limits.TickMs, PollPatienceMs);
        foreach (var (board, status) in client.Statuses(_layout.Boards, patienceMs))
        {
            BoardStatus? last = _statuses.GetValueOrDefault(board);
            if (status.JobId == deployment.JobId
                && (status.HasStopped || last is null || (last.Salt, last.Step) != (status.Salt, status.Step)))
            {
                _movedMs[board] = client.NowMs;
            }

            _statuses[board] = status;
            _heardMs[board] = client.NowMs;
        }

        int round = _statuses.Values.Where(status => !status.HasStopped).Select(status => status.Rounds).DefaultIfEmpty().Min();
        progress?.Invoke(
            new SolveProgress("Solving", round, deployment.HasFixedRounds ? deployment.MaxRounds : deployment.Plan.ExpectedRounds));
    }

    /// <summary>Neighbours that stopped in one solve agree on the epoch and the step. Boards with no path between them need not.</summary>
    private bool HaveStoppedTogether()
    {
        if (_statuses.Count < _layout.Boards.Count
            || _statuses.Values.Any(status => status.JobId != deployment.JobId || !status.HasStopped))
        {
            return false;
        }

        (int, int)[] moments = [.. _layout.Boards.Select(board => (_statuses[board].Epoch, _statuses[board].Step))];
        return Enumerable.Range(0, moments.Length).All(
            place => _layout.Links.ColumnsOf(place).ToArray().All(other => moments[other] == moments[place]));
    }

    /// <summary>Waiting cannot mend a mix of jobs. Only a board in mid-upload may yet return to this one.</summary>
    private void RequireOneJob()
    {
        if (_statuses.Values.Any(status => status.JobId != deployment.JobId && status.State != BoardState.Uploading))
        {
            throw Strangers([.. _statuses.Keys.Where(board => _statuses[board].JobId != deployment.JobId)]);
        }
    }

    private BoardsUnreachableException Strangers(int[] boards)
    {
        string Instead(int board) =>
            _statuses[board] is { State: BoardState.Uploading } ? " (in mid-upload)"
            : _statuses[board].JobId == 0 ? " (no job)"
            : " (another job)";
        return new BoardsUnreachableException(
            boards,
            $"This job is not on {BoardsUnreachableException.Name(boards, Instead)}. " +
            "It was stopped or replaced, or a provisioning was cut short: provision again.");
    }

    private void RequireHealth(long silenceMs)
    {
        int[] Overdue(Dictionary<int, long> lastMs) =>
            [.. _layout.Boards.Where(board => client.NowMs - lastMs.GetValueOrDefault(board, _startMs) >= silenceMs)];

        int[] stuck = Overdue(_movedMs), silent = Overdue(_heardMs);

        // On a wide, lossy mesh a board can wait long for those behind it, so it is stuck only once no board at work moves.
        bool isMoving = _statuses.Keys.Except(stuck).Any(board => !_statuses[board].HasStopped);
        if (silent.Length == 0 && (stuck.Length == 0 || isMoving))
        {
            return;
        }

        // The boards around a dead one stand still from about the moment it fell silent.
        silent = silent.Length > 0 ? silent : [.. _layout.Boards.Where(board => client.NowMs - _heardMs[board] >= silenceMs / 2)];
        if (silent.Length > 0)
        {
            throw client.Unreachable(silent, silent.Min(board => client.NowMs - _heardMs.GetValueOrDefault(board, _startMs)));
        }

        int[] strangers = [.. stuck.Where(board => _statuses[board].JobId != deployment.JobId)];
        if (strangers.Length > 0)
        {
            throw Strangers(strangers);
        }

        // A board that waits for one at an earlier step is only held up by it.
        bool CannotHear(int board) =>
            _statuses.TryGetValue(_statuses[board].WaitingFor, out BoardStatus? other) && other.Step >= _statuses[board].Step;
        int[] waiting = [.. stuck.Where(CannotHear)];
        waiting = waiting.Length > 0 ? waiting : stuck;
        throw new BoardsUnreachableException(
            waiting,
            "The boards answer the host, but not each other: " +
            $"{BoardsUnreachableException.Name(waiting, board => $" waits for board {_statuses[board].WaitingFor}")}. " +
            "Check that the access point lets its clients talk to each other.");
    }

    /// <summary>Sensors that change faster than the boards can solve would never let them sleep long enough to be read.</summary>
    private void HoldSensors()
    {
        if (client.NowMs >= _heldMs + (HoldMs / 2) && _statuses.Count > 0)
        {
            _heldMs = client.NowMs;
            Hold(HoldMs);
        }
    }

    private void Hold(int durationMs) => client.Ask(
        deployment.Sensors.Select(sensor => _layout.Boards[_layout.PlaceOfRow[sensor.Row]]).Distinct().Where(_statuses.ContainsKey)
            .Select(board => new Request(board, Verb.Hold, body => body.Int32(durationMs))),
        PollPatienceMs);
}
