using MeshSolve.Core.Wire;
using MeshSolve.Planning;

namespace MeshSolve.Networks;

/// <summary>What the host has lately heard of a job's boards, and what that says of the mesh as a whole.</summary>
internal sealed class MeshView(BoardClient client, Deployment deployment)
{
    private readonly Layout _layout = deployment.Layout;
    private readonly Dictionary<int, BoardStatus> _statuses = [];
    private readonly Dictionary<int, long> _heardMs = [];
    private readonly Dictionary<int, long> _movedMs = [];
    private readonly long _startMs = client.NowMs;

    /// <summary>The last of each board that has answered.</summary>
    public IReadOnlyDictionary<int, BoardStatus> Statuses => _statuses;

    /// <exception cref="BoardsUnreachableException">
    /// Some board holds another job or none. Waiting cannot mend that, though a board in mid-upload may yet return to this one.
    /// </exception>
    public void Hear(Dictionary<int, BoardStatus> statuses)
    {
        foreach (var (board, status) in statuses)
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

        if (_statuses.Values.Any(status => status.JobId != deployment.JobId && status.State != BoardState.Uploading))
        {
            RequireJob();
        }
    }

    /// <exception cref="BoardsUnreachableException">Some board is not at this job.</exception>
    public void RequireJob()
    {
        if (Strangers.Among(_statuses, deployment.JobId) is { } strangers)
        {
            throw strangers;
        }
    }

    /// <summary>Neighbours that stopped in one solve agree on the epoch and the step. Boards with no path between them need not.</summary>
    public bool HaveStoppedTogether()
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

    /// <exception cref="BoardsUnreachableException">Some board has been silent, or the mesh has stood still, for so long.</exception>
    public void RequireHealth(long silenceMs)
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

        RequireJob();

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
}
