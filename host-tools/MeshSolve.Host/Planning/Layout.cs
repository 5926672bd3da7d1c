using MeshSolve.Numerics;
using MeshSolve.Partitioning;

namespace MeshSolve.Planning;

/// <summary>
/// Which board holds which rows. A board's <em>place</em> is its index in <see cref="Boards"/>; its id may be any number.
/// </summary>
internal sealed class Layout
{
    private int? _diameter;

    /// <param name="graph">The problem's couplings.</param>
    /// <param name="boards">The boards' ids, in rising order.</param>
    /// <param name="placeOfRow">For each row, the place of its board.</param>
    public Layout(SparseMatrix graph, IReadOnlyList<int> boards, int[] placeOfRow)
    {
        Boards = boards;
        PlaceOfRow = placeOfRow;
        IndexInBoard = new int[placeOfRow.Length];
        int[] counts = new int[boards.Count];
        for (int row = 0; row < placeOfRow.Length; row++)
        {
            IndexInBoard[row] = counts[placeOfRow[row]]++;
        }

        Rows = [.. counts.Select(count => new int[count])];
        var links = new SparseMatrixBuilder(boards.Count);
        for (int row = 0; row < placeOfRow.Length; row++)
        {
            Rows[placeOfRow[row]][IndexInBoard[row]] = row;
            foreach (int column in graph.ColumnsOf(row))
            {
                if (placeOfRow[column] != placeOfRow[row])
                {
                    links.Add(placeOfRow[row], placeOfRow[column], 1);
                }
            }
        }

        Links = links.Build();
    }

    public IReadOnlyList<int> Boards { get; }

    public int[] PlaceOfRow { get; }

    /// <summary>For each row, its index among its board's rows.</summary>
    public int[] IndexInBoard { get; }

    /// <summary>For each place, its rows in rising order.</summary>
    public int[][] Rows { get; }

    /// <summary>The graph of the boards, by place. An entry counts the edges between two boards.</summary>
    public SparseMatrix Links { get; }

    /// <summary>No two connected boards are more links apart.</summary>
    public int Diameter => _diameter ??= GraphFacts.Diameter(Links) is { IsExact: true } exact
        ? exact.Hops
        : 2 * GraphFacts.Centres(Links).Max(centre => centre.Radius);

    /// <summary>
    /// Spreads the rows evenly, with few edges between boards. If there are more boards than rows, the last ones get nothing.
    /// </summary>
    public static Layout Split(SparseMatrix graph, IReadOnlyList<int> boards, CancellationToken cancellation = default)
    {
        int[] used = [.. boards.Order().Take(graph.Size)];
        return new Layout(graph, used, Partitioner.Split(graph, used.Length, cancellation));
    }

    /// <summary>The same, over boards numbered from 0.</summary>
    public static Layout Split(SparseMatrix graph, int boards, CancellationToken cancellation = default) =>
        Split(graph, [.. Enumerable.Range(0, boards)], cancellation);

    /// <summary>From the id of each row's board.</summary>
    public static Layout Of(SparseMatrix graph, int[] boardOfRow)
    {
        int[] used = [.. boardOfRow.Distinct().Order()];
        return new Layout(graph, used, Array.ConvertAll(boardOfRow, board => Array.BinarySearch(used, board)));
    }

    public static Layout OneBoard(SparseMatrix graph) => new(graph, [0], new int[graph.Size]);
}
