namespace MeshSolve.Formats;

/// <summary>A table whose columns are found by name: readings, links and positions.</summary>
internal sealed class NamedTable
{
    private const int MostTitleRows = 100;

    private static readonly Dictionary<string, double> MetresPerUnit = new()
    {
        [""] = 1,
        ["m"] = 1,
        ["metres"] = 1,
        ["meters"] = 1,
        ["mm"] = 0.001,
        ["cm"] = 0.01,
        ["km"] = 1000,
        ["ft"] = 0.3048,
    };

    private readonly Table _table;

    /// <summary>Finds the header among the rows that <paramref name="isHeader"/> accepts, and takes the rows below it.</summary>
    public NamedTable(TextFile file, Func<string[], bool> isHeader)
    {
        _table = new Table(file);
        var all = _table.RowsAndComments().ToList();
        int width = _table.Sample.Count > 0 ? _table.Sample.CountBy(row => row.Width).Reverse().MaxBy(count => count.Value).Key : 0;

        // NumPy writes its header as a comment, so a comment will do if it is as wide as the table and no other row is a header.
        var top = all.Take(file.Options.Header == false ? 0 : MostTitleRows).ToList();
        Header = top.Where(row => !row.IsComment && isHeader(row.Cells)).MaxBy(row => Math.Min(row.Width, width))
            ?? top.TakeWhile(row => row.IsComment).Select(Uncomment).LastOrDefault(row => row.Width == width && isHeader(row.Cells));
        RefuseDataAbove(top);
        Rows = WithoutComments([.. all.Where(row => row.Line > (Header?.Line ?? 0))], Header?.Width ?? width);
        if (Header is null)
        {
            Rows = [.. Rows.SkipWhile(row => row.Width != width && IsTitle(row))];
        }

        Width = Header?.Width ?? width;
        if (Rows.Find(row => row.Width > Width) is { } wide)
        {
            throw Error(wide, $"This row has {wide.Width} cells, and the table has {Width} columns. " +
                "Put quotation marks around a cell that holds the separator, such as a number with a decimal comma.");
        }

        // Between spaces a blank cell leaves no trace, and the cells after it would slip into the wrong columns.
        if (_table.Separator == ' ' && Rows.Find(row => row.Width < Width) is { } narrow)
        {
            throw Error(narrow, $"The row of {TextFile.Quote(narrow[0])} has a blank: it fills {narrow.Width} of the {Width} columns.");
        }
    }

    public TextFile File => _table.File;

    public Row? Header { get; }

    public List<Row> Rows { get; }

    public int Width { get; }

    public static bool Has(string[] header, string[] names) => header.Any(cell => cell.Names(names));

    /// <summary>The column with the first of the names, or else with any other; null if there is none.</summary>
    public int? Find(string[] names, string? advice = null)
    {
        if (Header is null)
        {
            return null;
        }

        int[] Matching(params string[] keys) => [.. Enumerable.Range(0, Width).Where(column => Header[column].Names(keys))];
        return (Matching(names[0]) is { Length: > 0 } exact ? exact : Matching(names)) switch
        {
            [] => null,
            [var only] => only,
            var several => throw Error(Header, $"Both {TextFile.Quote(Header[several[0]])} and {TextFile.Quote(Header[several[1]])} " +
                $"could be the {names[0]} column. {advice ?? $"Name only one of them {names[0]}."}"),
        };
    }

    /// <summary>Every row's id, each different from the others.</summary>
    public string[] Ids(int column)
    {
        var lines = new Dictionary<string, int>();
        foreach (var row in Rows)
        {
            string id = Id(row, column);
            if (!lines.TryAdd(id, row.Line))
            {
                throw Error(row, $"The id {TextFile.Quote(id)} is a duplicate: line {lines[id]} has it too. Give each id one row.");
            }
        }

        if (Rows is [_, .., var last] && last[column].Names("total", "sum", "mean", "average", "grandtotal"))
        {
            throw Error(last, $"{TextFile.Quote(last[column])} looks like a summary of the rows above. Remove the row, or rename it.");
        }

        return [.. Rows.Select(row => Id(row, column))];
    }

    public string Id(Row row, int column) => row[column] switch
    {
        "" => throw Error(row, $"The id in column {column + 1} is blank."),
        var id when id.Contains(TextFile.Undecodable) =>
            throw Error(row, $"The id {TextFile.Quote(id)} is not valid text in the file's encoding. {TextFile.EncodingAdvice}"),
        var id => SpreadsheetText.Unescape(id),
    };

    /// <summary>A row's number; <paramref name="what"/> names it if it is blank.</summary>
    public double Number(Row row, int column, string what) => row[column] != ""
        ? _table.Numbers.ReadReal(row, column)
        : throw Error(row, $"The {what} is blank. Fill it in, or remove the row.");

    /// <summary>A row's position in metres, converted from the unit that the header may give.</summary>
    public Position Position(Row row, string id, int x, int y, int? z)
    {
        double Metres(int column, string axis) => MetresPerUnit.TryGetValue(ColumnNames.UnitOf(Header?[column] ?? ""), out double scale)
            ? scale * Number(row, column, $"{axis} of {TextFile.Quote(id)}")
            : throw Error(Header!, $"The unit of {TextFile.Quote(Header![column])} is not known. Give positions in m, cm, mm, km or ft.");
        return new Position(Metres(x, "x"), Metres(y, "y"), z is { } height ? Metres(height, "z") : 0);
    }

    public InvalidInputException Error(Row row, string message) => _table.Error(row, message);

    /// <summary>Several words and no number. A single word may be a sensor whose reading is missing.</summary>
    private static bool IsTitle(Row row) => (row.Width > 2 || row[0].Contains(' ')) && !row.Cells.Any(NumberReader.IsNumber);

    private static Row Uncomment(Row row) =>
        row with { Cells = row[0].TrimStart('#', '%', ' ') is { Length: > 0 } name ? [name, .. row.Cells[1..]] : row.Cells[1..] };

    /// <summary>Sorting a sheet can move its header down among the rows, and those above it must not pass for titles.</summary>
    private void RefuseDataAbove(List<Row> top)
    {
        var above = top.FindAll(row => !row.IsComment && row.Line < Header?.Line);
        if (above is [.., var last] && last.Line == Header!.Line - 1 && above.TrueForAll(row => row.Width == Header.Width)
            && (above.Count > 1 || last.Cells.Any(NumberReader.IsNumber)))
        {
            throw Error(Header, "The rows above this header look like data. Move the header to the top, or leave a blank line above it.");
        }
    }

    /// <summary>"#7,1,2,20.5" is an id if every row starts that way. Among other rows it may as well be commented out.</summary>
    private List<Row> WithoutComments(List<Row> rows, int width)
    {
        var doubtful = rows.FindAll(row => row.IsComment && row.Width == width && row[0] is [_, not (' ' or '#' or '%'), ..]);
        var plain = rows.FindAll(row => !row.IsComment);
        return plain.Count == 0 ? doubtful
            : doubtful is [var row, ..] ? throw Error(row, $"{TextFile.Quote(row[0])} may be an id or the start of a comment. " +
                $"Put quotation marks around an id, or a space after the {row[0][0]} of a comment.")
            : plain;
    }
}
