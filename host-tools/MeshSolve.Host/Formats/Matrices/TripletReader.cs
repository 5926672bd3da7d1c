using System.Numerics;
using MeshSolve.Formats.Tables;
using MeshSolve.Numerics;

namespace MeshSolve.Formats.Matrices;

/// <summary>Reads lines of row, column and value (or real and imaginary part), with or without a size line.</summary>
internal sealed class TripletReader
{
    private const int MostNamedColumns = 8;

    private readonly Grid _grid;
    private readonly Columns _at;
    private readonly bool _isDeclared;
    private readonly bool _mustBeSquare;
    private readonly List<(int Row, int Column, Complex Value)> _entries = [];
    private int _lowest = int.MaxValue;
    private (int Index, int Line) _highest = (-1, 0);

    private TripletReader(Grid grid, bool mustBeSquare)
    {
        int indent = grid.HasBlankCorner ? 1 : 0;
        (_grid, _isDeclared, _mustBeSquare) = (grid, IsDeclared(grid), mustBeSquare);
        _at = NamedColumns(grid) ?? (grid.Width - indent) switch
        {
            3 => new Columns(indent, indent + 1, indent + 2, null),
            4 => new Columns(indent, indent + 1, indent + 2, indent + 3),
            _ => throw grid.Table.Error(
                grid.Sample[0], $"Triplets are a row, a column and a value on each line, but these lines have {grid.Width} cells."),
        };
    }

    /// <summary>Whether the first rows have the form of triplets. The very first may be a size line.</summary>
    public static bool Fits(Grid grid)
    {
        int indent = grid.HasBlankCorner ? 1 : 0;
        var rows = grid.Sample.Where(row => row.Width == grid.Width).ToList();
        return grid.Width - indent is 3 or 4
            && 2 * rows.Count(row => row.Cells.Skip(indent).Take(2).All(cell => NumberReader.WholeNumber(cell) >= 0)) > rows.Count;
    }

    /// <summary>Whether the header says "row, column, value" or the like.</summary>
    public static bool IsDeclared(Grid grid) => NamedColumns(grid) is not null;

    public static InputMatrix Read(Grid grid, bool mustBeSquare) => new TripletReader(grid, mustBeSquare).Read();

    private static Columns? NamedColumns(Grid grid)
    {
        // R leaves out the name of the index column, so its header is one cell short. A wide header belongs to a dense matrix.
        int? Find(params string[] names) => grid.Header is { Width: <= MostNamedColumns } header
            && Array.FindLastIndex(header.Cells, name => name.Names(names)) is >= 0 and var at
                ? at + Math.Max(grid.Width - header.Width, 0)
                : null;
        return (Find(ColumnNames.Row), Find(ColumnNames.Column), Find([.. ColumnNames.Value, .. ColumnNames.Real, "v"]))
            is ({ } row, { } column, { } value) ? new Columns(row, column, value, Find(ColumnNames.Imaginary)) : null;
    }

    private InputMatrix Read()
    {
        var first = _grid.Sample[0];
        if (first.Cells is ["0", "1", "2"] && _grid is { Header: null, Options.Header: null })
        {
            throw _grid.Table.Error(
                first, "This may be an entry, or the column numbers that pandas writes. Pass --header yes or --header no.");
        }

        long?[] size = _isDeclared ? [] : [.. first.Cells.Take(4).Select(NumberReader.WholeNumber)];
        if (size.Take(2).Any(index => index > InputLimits.Rows))
        {
            throw TooManyRows(first);
        }

        foreach (var row in _grid.Rows().Skip(1))
        {
            Add(row);
        }

        bool sized = size.Length is > 0 and <= 3 && size.All(count => count > 0)
            && IsSizeLine(first, [.. size.Select(count => count!.Value)]);
        if (!sized && !(_grid.Options.Header == true && _grid.Header is null))
        {
            Add(first);
        }

        // A matrix that can be solved has an entry in its first column, so the lowest index tells where counting starts.
        int origin = _lowest == 0 ? 0 : 1;
        int rows = _entries.Select(entry => entry.Row + 1 - origin).DefaultIfEmpty().Max();
        int columns = _entries.Select(entry => entry.Column + 1 - origin).DefaultIfEmpty().Max();
        (rows, columns) = sized ? CheckSize(first, size, rows, columns) : (rows, columns);
        if (_mustBeSquare && rows != columns)
        {
            throw _grid.Table.Error(first, $"The matrix is {Triangles.NotSquare(rows, columns)}");
        }

        var builder = new SparseMatrixBuilder(Math.Max(rows, columns));
        _entries.ForEach(entry => builder.Add(entry.Row - origin, entry.Column - origin, entry.Value));
        return new InputMatrix(rows, columns, builder.Build());
    }

    /// <summary>"48 48 306" may be the size or the entry (48, 48). Asks the user unless the rest of the file tells.</summary>
    private bool IsSizeLine(Row first, long[] size)
    {
        if (first.Width < _grid.Width)
        {
            return true;
        }

        if (_grid.Options.Header is { } stated)
        {
            return stated;
        }

        long last = _lowest == 0 ? size[0] - 1 : size[0];
        bool counted = size[2] == _entries.Count;
        bool cornerFollows = _entries.Exists(entry => entry.Row == last && entry.Column == last);
        bool holdsAll = _entries.TrueForAll(entry => entry.Row <= size[0] && entry.Column <= size[1]);
        if (size[0] != size[1] && (counted || _mustBeSquare))
        {
            return counted && holdsAll;
        }

        if (counted && cornerFollows && (size[0] > 1 || _highest.Index == last))
        {
            return true;
        }

        if (_entries.Count > 0 && holdsAll && (counted || size[2] >= size[0]))
        {
            throw _grid.Table.Error(first, $"This may be an entry, or a size line that promises {size[2]} entries " +
                $"({_entries.Count} follow). Pass --header no if it is an entry, or --header yes if it is a size line.");
        }

        return false;
    }

    private (int Rows, int Columns) CheckSize(Row line, long?[] size, int rowsSeen, int columnsSeen) => size switch
    {
        [_, _, var entries] when entries != _entries.Count =>
            throw _grid.Table.Error(line, $"The size line promises {entries} entries, but {_entries.Count} follow. Is the file whole?"),
        [var rows] => CheckSize(line, [rows, _mustBeSquare ? rows : columnsSeen], rowsSeen, columnsSeen),
        [long rows, long columns, ..] when rowsSeen <= rows && columnsSeen <= columns => ((int)rows, (int)columns),
        _ => throw _grid.Table.File.Error(
            _highest.Line, $"An index lies outside the {size[0]} rows and {size[1]} columns that the size line (line {line.Line}) gives."),
    };

    private void Add(Row row)
    {
        if (!_isDeclared || row.Width > _grid.Header!.Width || _grid.Table.Separator == ' ')
        {
            _grid.RequireWidth(row);
        }

        var numbers = _grid.Table.Numbers;
        _entries.Add((Index(row, _at.Row), Index(row, _at.Column), _at.Imaginary is { } imaginary
            ? new Complex(numbers.ReadReal(row, _at.Value), numbers.ReadReal(row, imaginary))
            : numbers.Read(row, _at.Value)));
    }

    private int Index(Row row, int column)
    {
        int index = NumberReader.WholeNumber(row[column]) switch
        {
            > InputLimits.Rows => throw TooManyRows(row),
            >= 0 and var whole => (int)whole,
            _ => throw _grid.Table.Error(row, $"{TextFile.Quote(row[column])} in column {column + 1} is not a row or column number."),
        };
        _lowest = Math.Min(_lowest, index);
        _highest = index > _highest.Index ? (index, row.Line) : _highest;
        return index;
    }

    private InvalidInputException TooManyRows(Row row) =>
        _grid.Table.Error(row, $"{TextFile.Quote(string.Join(' ', row.Cells))} needs more rows than the limit of {InputLimits.Rows:N0}.");

    private sealed record Columns(int Row, int Column, int Value, int? Imaginary);
}
