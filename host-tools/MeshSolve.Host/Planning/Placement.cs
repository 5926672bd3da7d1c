using MeshSolve.Partitioning;
using MeshSolve.Problems;

namespace MeshSolve.Planning;

/// <summary>Spreads rows over boards when some rows must be on a given board, because that is where their sensor is.</summary>
internal static class Placement
{
    /// <summary>Over boards that are made to order, as simulated and local ones are.</summary>
    /// <exception cref="InvalidInputException">The options' placement does not go with the problem or with --boards.</exception>
    public static Layout ToOrder(Problem problem, SolveOptions options, CancellationToken cancellation)
    {
        int count = options.Boards ?? SolveOptions.DefaultBoards;
        int[] boards = Pins.BoardsToOrder(options, count);
        return Split(problem.Couplings, boards, count, new Pins(new RowNames(problem), boards, options).BoardOfRow, cancellation);
    }

    /// <param name="graph">The problem's couplings.</param>
    /// <param name="boards">The ids to choose from.</param>
    /// <param name="count">How many to use, at most. Boards that have rows pinned to them are used in any case.</param>
    /// <param name="pins">For some rows, their board.</param>
    /// <param name="cancellation">Ends the partitioning.</param>
    public static Layout Split(
        SparseMatrix graph, IEnumerable<int> boards, int count, IReadOnlyDictionary<int, int> pins, CancellationToken cancellation)
    {
        int[] wired = [.. pins.Values.Distinct()];
        List<int> free = [.. wired.Union(boards).Take(Math.Max(wired.Length, Math.Min(count, graph.Size))).Order()];
        int[] partOfRow = Partitioner.Split(graph, free.Count, cancellation);

        // Each part goes to the board that has most of its sensors, so that few rows have to leave their part.
        var boardOfPart = new Dictionary<int, int>();
        foreach (var ((part, board), _) in pins.CountBy(pin => (partOfRow[pin.Key], pin.Value)).OrderByDescending(match => match.Value))
        {
            if (!boardOfPart.ContainsKey(part) && free.Remove(board))
            {
                boardOfPart[part] = board;
            }
        }

        foreach (var (part, board) in partOfRow.Except(boardOfPart.Keys).Order().Zip(free).ToArray())
        {
            boardOfPart[part] = board;
        }

        return Layout.Of(graph, [.. partOfRow.Select((part, row) => pins.GetValueOrDefault(row, boardOfPart[part]))]);
    }
}
