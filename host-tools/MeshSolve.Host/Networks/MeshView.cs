using MeshSolve.Core.Wire;
using MeshSolve.Planning;

namespace MeshSolve.Networks;

/// <summary>What the host has lately heard of a job's boards, and what that says of the mesh as a whole.</summary>
internal class MeshView(BoardClient client, Deployment deployment)
{
    private readonly Dictionary<int, BoardStatus> _statuses = [];
    private readonly Dictionary<int, long> _heardMs = [];
    private readonly Dictionary<int, long> _movedMs = [];
    private readonly long _startMs = client.NowMs;

    /// <summary>The last of each board that has answered.</summary>
    public IReadOnlyDictionary<int, BoardStatus> Statuses => _statuses;

    /// <summary>The boards that an answer is expected from.</summary>
    public virtual IEnumerable<int> Expected => Layout.Boards;

    protected BoardClient Client => client;

    protected Deployment Deployment => deployment;

    protected Layout Layout => deployment.Layout;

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
    public virtual void RequireJob()
    {
        if (Strangers.Among(_statuses, deployment.JobId) is { } strangers)
        {
            throw strangers;
        }
    }

    /// <summary>The boards whose answer is ready to be fetched, or null if there is none yet.</summary>
    /// <remarks>Neighbours that stopped in one solve agree on the epoch and the step. Boards with no path between them need not.</remarks>
    public virtual IReadOnlyCollection<int>? Finishers()
    {
        if (_statuses.Count < Layout.Boards.Count
            || _statuses.Values.Any(status => status.JobId != deployment.JobId || !status.HasStopped))
        {
            return null;
        }

        (int, int)[] moments = [.. Layout.Boards.Select(board => (_statuses[board].Epoch, _statuses[board].Step))];
        return Layout.Links.Entries().All(link => moments[link.Row] == moments[link.Column]) ? Layout.Boards : null;
    }

    /// <param name="silenceMs">How long is too long.</param>
    /// <param name="isLastCall">The user's time is up.</param>
    /// <exception cref="BoardsUnreachableException">Some board has been silent, or the mesh has stood still, for too long.</exception>
    public virtual void RequireHealth(long silenceMs, bool isLastCall)
    {
        long stillMs = isLastCall ? silenceMs : AllowingForLoss(silenceMs);
        int[] stuck = [.. Layout.Boards.Where(board => StillMsOf(board) >= stillMs)];
        int[] silent = [.. Layout.Boards.Where(board => UnheardMsOf(board) >= silenceMs)];

        // On a wide, lossy mesh a board can wait long for those behind it, so it is stuck only once no board at work moves.
        bool isMoving = _statuses.Keys.Except(stuck).Any(board => !_statuses[board].HasStopped);
        if (silent.Length == 0 && (stuck.Length == 0 || isMoving))
        {
            return;
        }

        // The boards around a dead one stand still from about the moment it fell silent.
        silent = silent.Length > 0 ? silent : [.. Layout.Boards.Where(board => UnheardMsOf(board) >= silenceMs / 2)];
        if (silent.Length > 0)
        {
            throw client.Unreachable(silent, silent.Min(UnheardMsOf));
        }

        RequireJob();
        throw Standstill.Explain(client, _statuses, stuck);
    }

    protected long UnheardMsOf(int board) => client.NowMs - _heardMs.GetValueOrDefault(board, _startMs);

    /// <summary>For how long a board at work has taken no step.</summary>
    protected long StillMsOf(int board) => client.NowMs - _movedMs.GetValueOrDefault(board, _startMs);

    /// <summary>A step may take many repairs that the host cannot see, and loss slows those as it slows the host's own requests.</summary>
    protected long AllowingForLoss(long stillMs) => (long)(stillMs * client.TriesPerAnswer);
}
