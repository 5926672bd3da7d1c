using System.Numerics;
using MeshSolve.Numerics;

namespace MeshSolve.Planning.Trees;

/// <summary>A factor whose columns are shared among a tree of boards.</summary>
/// <param name="Tree">The boards.</param>
/// <param name="SiteOfRow">The board that has each row's column. Rows after the problem's own have no home and no reading.</param>
/// <param name="Columns">In an order that has each board's after those of its children.</param>
/// <param name="IsRounded">Its numbers are float32.</param>
internal sealed record TreeFactor(BoardTree Tree, int[] SiteOfRow, LdlFactor Columns, bool IsRounded = false)
{
    /// <summary>
    /// The simplest case. Every row adds itself to one more row at the root, whose pivot is their count, and takes that row's value.
    /// </summary>
    public static TreeFactor OfMean(Layout layout)
    {
        int rows = layout.PlaceOfRow.Length;
        BoardTree tree = BoardTree.Shallowest(layout.Links).First();
        int[] order = [.. tree.LeavesFirst.SelectMany(board => layout.Rows[board]), rows];
        var columns = new LdlFactor(
            order,
            [.. Enumerable.Range(0, rows + 1), rows],
            [.. Enumerable.Repeat(rows, rows)],
            [.. Enumerable.Repeat(-Complex.One, rows)],
            [.. new double[rows], 1.0 / rows]);
        return new TreeFactor(tree, [.. layout.PlaceOfRow, tree.LeavesFirst[^1]], columns);
    }
}
