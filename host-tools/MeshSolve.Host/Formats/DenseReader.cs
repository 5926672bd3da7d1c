using System.Numerics;
using MeshSolve.Numerics;

namespace MeshSolve.Formats;

/// <summary>Reads a matrix written out in full, with or without a header row and an index column.</summary>
internal static class DenseReader
{
    public static SparseMatrix Read(Grid grid)
    {
        var first = grid.Sample[0];
        if ((grid.Width - 1L) * (grid.Width - 1L) > InputLimits.Entries)
        {
            throw grid.Table.Error(first, $"A dense matrix of {grid.Width:N0} columns has more entries than the limit of " +
                $"{InputLimits.Entries:N0}. Save it as a sparse Matrix Market file.");
        }

        int skip = grid.Options.Header == true && grid.Header is null ? 1 : 0;
        string[] firstColumn = [.. grid.Rows().Skip(skip).Take(InputLimits.Rows).Select(row => grid.RequireWidth(row)[0])];
        int rows = firstColumn.Length;
        int indent = grid.HasRowNames || grid.HasBlankCorner ? 1 : 0;
        int columns = grid.Width - indent;
        if (rows == columns)
        {
            RequireSameOrder(grid, firstColumn, indent);
            return Read(grid, skip, indent);
        }

        // Row or column numbers look like data. They are taken as such labels only if a symmetric matrix is left without them.
        bool indexed = indent == 0 && columns == rows + 1 && NumberReader.CountUp(firstColumn);
        bool headed = rows == columns + 1 && grid.Header is null && grid.Options.Header is null
            && NumberReader.CountUp(first.Cells[indent..]);
        if ((indexed || headed) && (Math.Min(rows, columns) > 1 || first[indent] == "0" || grid.Header is not null)
            && Read(grid, headed ? 1 : skip, indexed ? 1 : indent) is var matrix
            && (grid.Header is not null || Triangles.AreMirrored(matrix) || grid.Options.Mirror))
        {
            return matrix;
        }

        string advice = rows == columns + 1 && grid.Header is null ? " If the first row is a header, pass --header yes."
            : columns is 3 or 4 ? " If each line is a row, a column and a value, pass --format triplets."
            : "";
        throw grid.Table.Error(first, $"The matrix that starts here is {Triangles.NotSquare(rows, columns)}{advice}");
    }

    /// <summary>A sheet that was sorted by its index column no longer has its rows in the order of its columns.</summary>
    private static void RequireSameOrder(Grid grid, string[] firstColumn, int indent)
    {
        if (indent == 1 && grid.Header?.Cells.TakeLast(firstColumn.Length).ToArray() is { } names
            && !names.SequenceEqual(firstColumn) && names.ToHashSet().SetEquals(firstColumn))
        {
            throw grid.Table.Error(grid.Header, "The rows are not in the order of the columns named here. Sort both in the same way.");
        }
    }

    private static SparseMatrix Read(Grid grid, int skip, int indent)
    {
        var builder = new SparseMatrixBuilder(grid.Width - indent);
        foreach (var (index, row) in grid.Rows().Skip(skip).Index())
        {
            for (int column = indent; column < grid.Width; column++)
            {
                if (grid.Table.Numbers.Read(row, column) is var value && value != Complex.Zero)
                {
                    builder.Add(index, column - indent, value);
                }
            }
        }

        return builder.Build();
    }
}
