using MeshSolve.Core.Wire;
using MeshSolve.Planning;

namespace MeshSolve.Networks;

/// <summary>Who took part in an answer of a job that survives. Boards are named by their ids, in rising order.</summary>
/// <param name="Absent">The boards that have no share in it.</param>
/// <param name="LostLinks">The links that were given up between boards that both took part.</param>
internal sealed record Attendance(IReadOnlyList<int> Absent, IReadOnlyList<(int A, int B)> LostLinks)
{
    public static Attendance Full { get; } = new([], []);

    public bool IsFull => Absent.Count == 0 && LostLinks.Count == 0;

    /// <param name="layout">The job's.</param>
    /// <param name="present">The statuses of the boards that took part, by id.</param>
    public static Attendance Of(Layout layout, IReadOnlyDictionary<int, BoardStatus> present) => new(
        [.. layout.Boards.Where(board => !present.ContainsKey(board))],
        [
            .. present.SelectMany(board => board.Value.AbsentNeighbours.Where(present.ContainsKey)
                .Select(other => (Math.Min(board.Key, other), Math.Max(board.Key, other)))).Distinct().Order(),
        ]);
}
