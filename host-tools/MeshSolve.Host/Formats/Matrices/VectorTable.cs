using System.Numerics;
using System.Text.RegularExpressions;
using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Matrices;

/// <summary>Reads vectors from a table, and tells their values from the labels beside and above them.</summary>
internal sealed partial class VectorTable
{
    private readonly Grid _grid;
    private readonly int? _length;
    private readonly string[]? _names;
    private readonly List<Row> _rows;

    /// <param name="grid">The table.</param>
    /// <param name="length">The matrix's rows, if they are known.</param>
    /// <param name="names">Their names.</param>
    public VectorTable(Grid grid, int? length, string[]? names)
    {
        (_grid, _length, _names) = (grid, length, names);
        RefuseDoubtfulCommas();
        int mostRows = Math.Min(InputLimits.Rows, InputLimits.Entries / grid.Width);
        _rows = [.. grid.Rows().Take(mostRows + 2).Select(grid.RequireWidth)];
        if (_rows.Count > mostRows + 1)
        {
            throw grid.Table.File.Error($"The file has more lines than the limit of {mostRows:N0}.");
        }

        if (grid.Header is null && _rows.Count > 1 && (grid.Options.Header ?? StartsWithPandasHeader()))
        {
            Note(grid.Options.Header is null, "The first line is taken as column numbers. If it holds values, pass --header no.");
            _rows.RemoveAt(0);
        }
    }

    public InputVectors Read() => ReadCells() with { HasIds = _grid.Header?[0].Names(ColumnNames.Id) == true };

    private InputVectors ReadCells()
    {
        var numbers = _grid.Table.Numbers;
        bool isComplex = _grid.Header?.Cells is [.., var real, var imaginary] && _grid.Width > 1
            && real.Names(ColumnNames.Real) && imaginary.Names(ColumnNames.Imaginary);
        int indent = _grid.Width > (isComplex ? 2 : 1) && IsLabelled() ? 1 : 0, columns = _grid.Width - indent;
        string[]? labels = indent > 0 ? [.. _rows.Select(row => SpreadsheetText.Unescape(row[0]))] : null;
        if (isComplex && columns == 2)
        {
            return new([[.. _rows.Select(row => new Complex(numbers.ReadReal(row, indent), numbers.ReadReal(row, indent + 1)))]], labels);
        }

        if (isComplex || (_rows.Count > 1 && columns > 1 && _rows.Count != _length && columns != _length))
        {
            throw _grid.Table.Error(_rows[0], $"The table that starts here has {_rows.Count} rows and {_grid.Width} columns" +
                (_length is int rows ? $", and the matrix has {Plural.Of(rows, "row")}." : ", and one column or one row is needed.") +
                " Two columns are read as complex values under the header real,imag.");
        }

        string[]? titles = _grid.Header?.Width >= columns ? [.. _grid.Header.Cells.TakeLast(columns)] : null;
        var cells = _rows.SelectMany((row, i) => Enumerable.Range(0, columns).Select(j => (i, j, numbers.Read(row, indent + j))));
        var vectors = InputVectors.Of(_rows.Count, columns, cells, _length);
        return vectors.Length == _rows.Count
            ? vectors with { Labels = labels, Titles = titles }
            : vectors with { Labels = titles, Titles = labels };
    }

    /// <summary>pandas heads a row with 0,1,2…, and a column with a bare 0 although it gives every float a decimal mark.</summary>
    private bool StartsWithPandasHeader() => _rows[0].Cells switch
    {
        ["0"] => _rows.Count == _length + 1 && _rows.Skip(1).All(row => row[0].AsSpan().ContainsAny(".,e")),
        ["0", _, ..] and var names when _rows.Count == _length + 1 && NumberReader.CountUp(names) => true,
        ["0", "1"] when _rows.Count == 2 => _rows[1][0] != "1",
        var names => _rows.Count == 2 && _length != 2 && names.Length > 2 && NumberReader.CountUp(names),
    };

    /// <summary>Whether the first column names or numbers the rows.</summary>
    private bool IsLabelled()
    {
        if (_grid.HasLabels || _rows.Count == 1)
        {
            return _grid.HasLabels;
        }

        // A header such as b1,b2 gives the first column the same role as the second.
        if (_grid.Header is { } header && header.Width == _grid.Width
            && ColumnNames.Key(header[0]).AsSpan().TrimEnd("0123456789").SequenceEqual(
                ColumnNames.Key(header[1]).AsSpan().TrimEnd("0123456789")))
        {
            return false;
        }

        string[] first = [.. _rows.Select(row => row[0])];
        if (NumberReader.CountUp(first) || (_names is not null && new RowLabels(first).Match(_names) is not null))
        {
            Note(_grid.Header is null, "The first column is taken as row numbers. If it holds values, add a header such as b1,b2.");
            return true;
        }

        bool areAllWhole = first.All(cell => NumberReader.WholeNumber(cell) >= 0);
        if (areAllWhole && first.Length > 2 && _grid.Width == 2 && NumberReader.CountUp([.. first.OrderBy(NumberReader.WholeNumber)]))
        {
            throw _grid.Table.Error(_rows[0], "The first column may be row numbers out of order, or a right-hand side. " +
                "Put the header row,value above the first, or b1,b2 above the second.");
        }

        return false;
    }

    private void Note(bool applies, string note)
    {
        if (applies)
        {
            _grid.Table.File.Note(note);
        }
    }

    /// <summary>Lines such as 1,5 and 2,25 are one column with decimal commas as much as they are two columns.</summary>
    private void RefuseDoubtfulCommas()
    {
        if (_grid is { Table.Separator: ',', Table.File.IsSheet: false, Options.Decimal: null }
            && _grid is { Header: not { Width: > 1 }, Sample: [var first, _, ..] }
            && _grid.Sample.All(row => CommaNumber().IsMatch(string.Join(',', row.Cells))))
        {
            throw _grid.Table.Error(first, "The commas may be decimal marks, or may separate two columns. " +
                "Pass --decimal comma for the first, or --decimal point for the second.");
        }
    }

    [GeneratedRegex(@"^[-+]?\d+(?:,\d+)?(?:[eE][-+]?\d+)?$")]
    private static partial Regex CommaNumber();
}
