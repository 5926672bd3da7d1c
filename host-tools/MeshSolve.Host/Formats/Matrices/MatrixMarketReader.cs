using System.Numerics;
using System.Text.RegularExpressions;
using MeshSolve.Formats.Tables;
using MeshSolve.Numerics;

namespace MeshSolve.Formats.Matrices;

/// <summary>Reads a Matrix Market file: a banner, a size line, and one entry on each line.</summary>
internal sealed partial class MatrixMarketReader
{
    private const int MostLinesAboveBanner = 100;
    private const int LongestBanner = 1 << 16;

    private readonly Table _table;
    private readonly bool _isVector;
    private readonly bool _isArray;
    private readonly bool _isComplex;
    private readonly string _symmetry;
    private readonly Row _sizeLine;
    private readonly int _rows;
    private readonly int _columns;
    private readonly long _entries;

    private MatrixMarketReader(TextFile file, int bannerLine, string[] banner)
    {
        string Word(int at, params string[] allowed) => allowed.Contains(banner.ElementAtOrDefault(at))
            ? banner[at]
            : throw file.Error(bannerLine, $"The banner has {(at < banner.Length ? TextFile.Quote(banner[at]) : "nothing")} where one of " +
                $"{string.Join(", ", allowed)} belongs, as in '%%MatrixMarket matrix coordinate real symmetric'.");

        if (banner.Contains("pattern"))
        {
            throw file.Error(
                bannerLine, "This is a pattern-only matrix: it says where the entries are and has no values. Use one with values.");
        }

        _isVector = Word(0, "matrix", "vector") == "vector";
        _isArray = Word(1, "coordinate", "array") == "array";
        _isComplex = Word(2, "real", "double", "integer", "unsigned-integer", "complex") == "complex";
        _symmetry = banner.Length > 3 ? Word(3, "general", "symmetric", "hermitian", "skew-symmetric") : "general";
        _table = new Table(file, spaced: true);
        _sizeLine = _table.Sample.Count > 0 ? _table.Sample[0] : throw file.Error(bannerLine, "The file ends before its size line.");

        string[] parts = [.. _isVector ? ["rows"] : new[] { "rows", "columns" }, .. _isArray ? [] : new[] { "entries" }];
        if (_sizeLine.Width != parts.Length || !_sizeLine.Cells.All(cell => NumberReader.WholeNumber(cell) >= 0))
        {
            throw _table.Error(_sizeLine, $"The size line must give the number of {string.Join(", ", parts)}, " +
                $"but it is {TextFile.Quote(string.Join(' ', _sizeLine.Cells))}.");
        }

        int Count(int at, int limit) => NumberReader.WholeNumber(_sizeLine[at]) is { } count && count <= limit
            ? (int)count
            : throw _table.Error(_sizeLine, $"The size line claims {_sizeLine[at]} {parts[at]}, and the limit is {limit:N0}.");

        _rows = Count(0, InputLimits.Rows);
        _columns = _isVector ? 1 : Count(1, InputLimits.Rows);
        _entries = _isArray
            ? Enumerable.Range(0, _columns).Sum(j => (long)_rows - FirstRowOf(j))
            : Count(parts.Length - 1, InputLimits.Entries);
        if (_entries > InputLimits.Entries)
        {
            throw _table.Error(_sizeLine, $"The size line claims {_entries:N0} entries, and the limit is {InputLimits.Entries:N0}.");
        }

        if (_rows == 0 || _columns == 0)
        {
            throw _table.Error(_sizeLine, $"The matrix is empty: its size is {_rows} × {_columns}.");
        }
    }

    public bool IsCoordinate => !_isArray;

    /// <summary>Null if the file has no Matrix Market banner.</summary>
    public static MatrixMarketReader? Open(TextFile file)
    {
        foreach (var (line, text) in file.Lines().Take(MostLinesAboveBanner).TakeWhile(line => line.Text.Length <= LongestBanner))
        {
            if (Banner().Match(text) is { Success: true } banner)
            {
                string words = banner.Groups[1].Value.ToLowerInvariant();
                return new MatrixMarketReader(file, line, words.Split((char[]?)null, 5, StringSplitOptions.RemoveEmptyEntries));
            }
        }

        return null;
    }

    public InputMatrix ReadMatrix(bool mustBeSquare)
    {
        if (mustBeSquare || _symmetry != "general")
        {
            RequireSquare();
        }

        var builder = new SparseMatrixBuilder(Math.Max(_rows, _columns));
        bool below = false, above = false;
        foreach (var (_, row, column, value) in Entries())
        {
            builder.Add(row, column, value);
            if (row != column && _symmetry != "general")
            {
                builder.Add(column, row, _symmetry switch { "symmetric" => value, "hermitian" => Complex.Conjugate(value), _ => -value });
                (below, above) = (below || row > column, above || row < column);
            }
        }

        if (below && above)
        {
            RefuseMirroredEntries();
        }

        return new InputMatrix(_rows, _columns, builder.Build());
    }

    /// <summary>One vector, or several of the given <paramref name="length"/>.</summary>
    public InputVectors ReadVectors(int? length)
    {
        if (_rows != 1 && _columns != 1 && ((_rows != length && _columns != length) || (long)_rows * _columns > InputLimits.Entries))
        {
            throw _table.Error(_sizeLine, $"This is a {_rows} × {_columns} matrix, and " +
                (length is int rows ? $"each right-hand side needs {Plural.Of(rows, "value")}." : "one column or one row is needed."));
        }

        var entries = _symmetry == "general"
            ? Entries().Select(entry => (entry.Row, entry.Column, entry.Value))
            : ReadMatrix(mustBeSquare: true).Entries();
        return InputVectors.Of(_rows, _columns, entries, length);
    }

    private void RequireSquare()
    {
        if (_rows != _columns)
        {
            throw _table.Error(_sizeLine, $"The matrix is {Triangles.NotSquare(_rows, _columns)}");
        }
    }

    /// <summary>An array goes column by column, and with a symmetry it lists only the lower triangle.</summary>
    private int FirstRowOf(int column) => _symmetry switch { "general" => 0, "skew-symmetric" => column + 1, _ => column };

    private IEnumerable<(int Line, int Row, int Column, Complex Value)> Entries()
    {
        int indices = _isArray ? 0 : _isVector ? 1 : 2;
        int width = indices + (_isComplex ? 2 : 1);
        int row = FirstRowOf(0) - 1, column = 0, count = 0, lastLine = _sizeLine.Line;
        foreach (var entry in _table.Rows().Skip(1))
        {
            if (++count > _entries)
            {
                throw _table.Error(
                    entry, $"There are more entries than the {_entries} that the size line (line {_sizeLine.Line}) promises.");
            }

            if (entry.Width != width)
            {
                throw _table.Error(entry, $"By the banner an entry has {width} numbers, but this line has {entry.Width}.");
            }

            if (!_isArray)
            {
                (row, column) = (Index(entry, 0, _rows), _isVector ? 0 : Index(entry, 1, _columns));
            }
            else if (++row == _rows)
            {
                row = FirstRowOf(++column);
            }

            double real = _table.Numbers.ReadReal(entry, indices);
            double imaginary = _isComplex ? _table.Numbers.ReadReal(entry, indices + 1) : 0;
            lastLine = entry.Line;
            yield return (entry.Line, row, column, new Complex(real, imaginary));
        }

        if (count < _entries)
        {
            throw _table.File.Error(lastLine, $"The file ends after {count} of the {_entries} entries that the size line " +
                $"(line {_sizeLine.Line}) promises. It may be cut short.");
        }
    }

    private int Index(Row entry, int at, int size) => NumberReader.WholeNumber(entry[at]) switch
    {
        >= 1 and var index when index <= size => (int)index - 1,
        var index => throw _table.Error(entry, $"The {(at == 0 ? "row" : "column")} index {TextFile.Quote(entry[at])} is not " +
            $"a whole number from 1 to {size}.{(index == 0 ? " If the file counts from 0, pass --format triplets." : "")}"),
    };

    /// <summary>Either triangle may hold an entry. One listed in both would count twice, which its writer can hardly have meant.</summary>
    private void RefuseMirroredEntries()
    {
        var lines = new Dictionary<(int, int), int>();
        foreach (var (line, row, column, _) in Entries().Where(entry => entry.Row != entry.Column && entry.Value != Complex.Zero))
        {
            lines[(row, column)] = line;
            if (lines.TryGetValue((column, row), out int other))
            {
                throw _table.File.Error(line, $"A {_symmetry} file lists one triangle, but entry ({row + 1}, {column + 1}) " +
                    $"mirrors line {other}. If the file holds the whole matrix, write 'general' in its banner or pass --format triplets.");
            }
        }
    }

    [GeneratedRegex(@"^(?:%%\s*MatrixMarket\b|%*\s*Matrix ?Market(?=\s+(?:matrix|vector)\s+(?:coordinate|array)))(.*)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Banner();
}
