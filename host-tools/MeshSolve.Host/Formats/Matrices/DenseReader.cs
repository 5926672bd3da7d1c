using System.Numerics;
using MeshSolve.Formats.Tables;
using MeshSolve.Numerics;

namespace MeshSolve.Formats.Matrices;

/// <summary>Reads a matrix written out in full, with or without a header row and an index column.</summary>
internal sealed class DenseReader
{
    private readonly Grid _grid;
    private readonly int _skip;
    private readonly string[] _firstColumn;

    private DenseReader(Grid grid)
    {
        _grid = grid;
        _skip = grid.Options.Header == true && grid.Header is null ? 1 : 0;
        int mostRows = InputLimits.Entries / Math.Max(grid.Width - 1, 1);
        _firstColumn = [.. grid.Rows().Skip(_skip).Take(mostRows + 1).Select(row => grid.RequireWidth(row)[0])];
        if (_firstColumn.Length > Math.Min(mostRows, InputLimits.Rows))
        {
            throw TooLarge(grid);
        }
    }

    private Row First => _grid.Sample[0];

    private int Rows => _firstColumn.Length;

    public static InputMatrix ReadSquare(Grid grid) =>
        (grid.Width - 1L) * (grid.Width - 1L) > InputLimits.Entries ? throw TooLarge(grid) : new DenseReader(grid).ReadSquare();

    /// <summary>Reads any number of columns. The <paramref name="rows"/> to expect tell a header of column numbers from a row.</summary>
    public static InputMatrix Read(Grid grid, int rows)
    {
        var reader = new DenseReader(grid);
        int indent = grid.HasLabels ? 1 : 0;
        bool headed = reader.Rows == rows + 1 && grid is { Header: null, Options.Header: null }
            && NumberReader.CountUp(reader.First.Cells[indent..]);
        return reader.Read(headed ? 1 : reader._skip, indent);
    }

    private static InvalidInputException TooLarge(Grid grid) => grid.Table.Error(grid.Sample[0],
        $"A dense matrix of {grid.Width:N0} columns has more entries than the limit of {InputLimits.Entries:N0}. " +
        "Save it as a sparse Matrix Market file.");

    private InputMatrix ReadSquare()
    {
        int indent = _grid.HasRowNames || _grid.HasBlankCorner || (_grid.HasLabels && _grid.Width == Rows + 1) ? 1 : 0;
        int columns = _grid.Width - indent;
        if (Rows == columns)
        {
            return Read(_skip, indent);
        }

        // Row or column numbers look like data. They are taken as such labels only if a symmetric matrix is left without them.
        bool indexed = indent == 0 && columns == Rows + 1 && NumberReader.CountUp(_firstColumn);
        bool headed = Rows == columns + 1 && _grid is { Header: null, Options.Header: null } && NumberReader.CountUp(First.Cells[indent..]);
        if ((indexed || headed) && (Math.Min(Rows, columns) > 1 || First[indent] == "0" || _grid.Header is not null)
            && Read(headed ? 1 : _skip, indexed ? 1 : indent) is var matrix
            && (_grid.Header is not null || Triangles.AreMirrored(matrix.Padded) || _grid.Options.Mirror))
        {
            return matrix;
        }

        string advice = Rows == columns + 1 && _grid.Header is null ? " If the first row is a header, pass --header yes."
            : columns is 3 or 4 ? " If each line is a row, a column and a value, pass --format triplets."
            : "";
        throw _grid.Table.Error(First, $"The matrix that starts here is {Triangles.NotSquare(Rows, columns, advice)}");
    }

    private InputMatrix Read(int skip, int indent)
    {
        var (rows, columns) = (Rows + _skip - skip, _grid.Width - indent);
        var builder = new SparseMatrixBuilder(Math.Max(rows, columns));
        foreach (var (index, row) in _grid.Rows().Skip(skip).Index())
        {
            for (int column = indent; column < _grid.Width; column++)
            {
                if (_grid.Table.Numbers.Read(row, column) is var value && value != Complex.Zero)
                {
                    builder.Add(index, column - indent, value);
                }
            }
        }

        Row? header = _grid.Header ?? (skip > 0 ? First : null);
        return new InputMatrix(rows, columns, builder.Build())
        {
            RowNames = indent > 0 ? [.. _firstColumn.TakeLast(rows).Select(SpreadsheetText.Unescape)] : null,
            ColumnNames = header?.Width >= columns && header.Width <= _grid.Width
                ? [.. header.Cells.TakeLast(columns).Select(SpreadsheetText.Unescape)]
                : null,
        };
    }
}
