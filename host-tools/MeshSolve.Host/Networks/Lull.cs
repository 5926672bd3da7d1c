using MeshSolve.Core;
using MeshSolve.Core.Wire;
using MeshSolve.Planning;

namespace MeshSolve.Networks;

/// <summary>
/// Gets one reader a pause in which to fetch an answer, however fast the readings change. It first lets the boards take up the news that
/// they had when it began. If more comes, it asks them to rest after each solve, and for twice as long whenever a rest proves too short.
/// </summary>
/// <remarks>The first release's firmware cannot rest. It can only be told to read no sensor.</remarks>
internal sealed class Lull(BoardClient client, Deployment deployment) : IDisposable
{
    private const int HoldMs = 20_000;
    private const int HoldPatienceMs = 500;

    /// <summary>Several times as many answers as a reader misses while it finds a rest that is long enough.</summary>
    private const int HopelessMisses = 12;

    private readonly Dictionary<int, BoardStatus> _last = [];

    /// <summary>The boards that have yet to take up the news that they had when first heard.</summary>
    private readonly HashSet<int> _behind = [];

    private readonly HashSet<int> _held = [];
    private readonly long _startMs = client.NowMs;
    private int _oldMisses;
    private long _heldAtMs;
    private long _restMs;
    private long _restRaisedAtMs;

    /// <summary>The boards' present solve covers all that was set before this reader began.</summary>
    public bool IsUpToDate => _behind.Count == 0;

    /// <summary>The query for a board's status, which also asks for the rest.</summary>
    public Request QueryFor(int board) => _last.GetValueOrDefault(board)?.Level > BoardStatus.FirstLevel
        ? new Request(board, Verb.Rest, body => body.Int32((int)_restMs))
        : new Request(board, Verb.Status);

    /// <param name="statuses">The answers to the last queries.</param>
    /// <param name="neededMs">How long it would take from now on to notice a pause and use it.</param>
    public void Hear(Dictionary<int, BoardStatus> statuses, long neededMs)
    {
        bool wasUpToDate = IsUpToDate, hasWoken = false;
        _oldMisses += statuses.Any(board => HasOldBoardWoken(_last.GetValueOrDefault(board.Key), board.Value)) ? 1 : 0;
        foreach (var (board, status) in statuses)
        {
            if (!_last.TryGetValue(board, out BoardStatus? last))
            {
                _behind.UnionWith(status.HasNews ? [board] : []);
            }
            else if ((last.Salt, last.Solves) != (status.Salt, status.Solves))
            {
                hasWoken |= last.Salt == status.Salt;
                _behind.Remove(board);
            }

            _last[board] = status;
        }

        bool isMissed = wasUpToDate && hasWoken && client.NowMs - _restRaisedAtMs >= _restMs;
        if (IsUpToDate && (isMissed || (_restMs == 0 && statuses.Values.Any(status => status.HasNews))))
        {
            _restMs = Math.Min(Math.Max(2 * _restMs, neededMs), Limits.MaxHoldMs);
            _restRaisedAtMs = client.NowMs;
        }

        HoldOldSensors(statuses);
    }

    /// <exception cref="BoardsUnreachableException">For so long, boards that cannot rest have begun one solve after another.</exception>
    public void RequireHope(long waitMs)
    {
        if (_oldMisses >= HopelessMisses && client.NowMs - _startMs >= waitMs)
        {
            int[] old = [.. _last.Keys.Where(board => _last[board].Level == BoardStatus.FirstLevel).Order()];
            throw new BoardsUnreachableException(
                old,
                $"The readings change faster than an answer can be fetched, and firmware 0.1.0 on {BoardsUnreachableException.Name(old)} " +
                "cannot be asked to rest. Set readings less often, or update it with 'meshsolve testbed flash'.");
        }
    }

    /// <summary>The news of these boards is no longer waited for.</summary>
    public void Excuse(IEnumerable<int> boards) => _behind.ExceptWith(boards);

    public void Dispose() => Hold([.. _held.Where(board => _last[board].JobId == deployment.JobId)], 0);

    /// <summary>Such a board does not count its solves, but its rounds start again.</summary>
    private static bool HasOldBoardWoken(BoardStatus? last, BoardStatus status) =>
        status.Level == BoardStatus.FirstLevel && last?.Salt == status.Salt && status.Rounds < last.Rounds;

    private void HoldOldSensors(Dictionary<int, BoardStatus> statuses)
    {
        int[] boards =
        [
            .. deployment.Sensors.Select(sensor => deployment.BoardOf(sensor.Row)).Distinct().Where(board =>
                statuses.GetValueOrDefault(board) is { Level: BoardStatus.FirstLevel } status && status.JobId == deployment.JobId),
        ];
        if (boards.Length > 0 && (!_held.IsSupersetOf(boards) || client.NowMs - _heldAtMs >= HoldMs / 2))
        {
            _heldAtMs = client.NowMs;
            _held.UnionWith(Hold(boards, HoldMs));
        }
    }

    private Dictionary<int, Reply>.KeyCollection Hold(int[] boards, int durationMs) =>
        client.Ask(boards.Select(board => new Request(board, Verb.Hold, body => body.Int32(durationMs))), HoldPatienceMs).Keys;
}
