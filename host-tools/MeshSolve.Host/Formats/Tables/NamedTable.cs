using System.Text.RegularExpressions;

namespace MeshSolve.Formats.Tables;

/// <summary>A table whose columns are found by name: readings, logs, links and positions.</summary>
internal sealed partial class NamedTable
{
    private const int MostTitleRows = 100;
    private const int SampleRows = 200;
    private const int MostUnitRows = 2;

    private readonly Table _table;
    private readonly HashSet<int> _claimed = [];

    /// <summary>The last line that holds no data.</summary>
    private readonly int _top;

    /// <summary>"#7,1,2,20.5" is an id if every row starts that way. Among other rows it may as well be commented out.</summary>
    private readonly bool _areCommentsRows;

    /// <summary>The column of a date that a space parts from its time of day, as it parts the cells.</summary>
    private readonly int? _splitTime;

    private readonly Row? _units;

    /// <summary>Finds the header among the rows that <paramref name="isHeader"/> accepts, and takes the rows below it.</summary>
    public NamedTable(TextFile file, Func<string[], bool> isHeader)
        : this(new Table(file), isHeader, names: null)
    {
    }

    /// <summary>Gives names to the columns of a table that has no header.</summary>
    public NamedTable(TextFile file, string[] names)
        : this(new Table(file), _ => false, names)
    {
    }

    private NamedTable(Table table, Func<string[], bool> isHeader, string[]? names)
    {
        _table = table;
        int width = table.Sample.Count > 0 ? table.Sample.CountBy(row => row.Width).Reverse().MaxBy(count => count.Value).Key : 0;
        Header = FindHeader(isHeader, width);
        _top = Header?.Line ?? table.Sample.TakeWhile(row => row.Width != width && IsTitle(row)).LastOrDefault()?.Line ?? 0;
        if (names is not null && table.Sample.FirstOrDefault(row => row.Line > _top) is { } first)
        {
            Header = new Row(first.Line, names);
            _top = File.Options.Header == true ? first.Line : _top;
        }

        Width = Header?.Width ?? width;
        _areCommentsRows = !table.Rows().Any(row => row.Line > _top);
        List<Row> sample = [.. Below().Take(SampleRows)];
        for (int i = 0; i < MostUnitRows && Header is not null && sample is [var row, _, ..] && GivesUnits(row, sample[^1]); i++)
        {
            File.Note($"Line {row.Line} is taken as the units of the columns.");
            (_units, _top) = (_units ?? row, row.Line);
            sample.RemoveAt(0);
        }

        _splitTime = table.Separator == ' ' && width == Width + 1 ? SplitTime(sample.FindLast(row => row.Width == width)) : null;
        Sample = [.. sample.Select(Joined)];
    }

    public TextFile File => _table.File;

    public Row? Header { get; }

    /// <summary>The first rows, whatever their widths.</summary>
    public IReadOnlyList<Row> Sample { get; }

    /// <summary>All of <see cref="Stream"/>, in memory.</summary>
    public List<Row> Rows => field ??= Stream().Take(InputLimits.Rows + 1).ToList() is { Count: <= InputLimits.Rows } rows
        ? rows
        : throw File.Error($"The file has more lines than the limit of {InputLimits.Rows:N0}.");

    public int Width { get; }

    /// <summary>The columns that have not been given a use.</summary>
    public IEnumerable<int> Free => Enumerable.Range(0, Header?.Width ?? 0).Where(column => !_claimed.Contains(column));

    public static bool Has(string[] header, string[] names) => header.Any(cell => cell.Names(names));

    /// <summary>Reads the rows from the file again. One that has lost a cell is refused, unless <paramref name="skip"/> takes it.</summary>
    public IEnumerable<Row> Stream(Action<Row>? skip = null)
    {
        foreach (Row row in Below().Select(Joined))
        {
            if (row.Width > Width)
            {
                throw Error(row, $"This row has {row.Width} cells, and the table has {Width} columns. " +
                    "Put quotation marks around a cell that holds the separator, such as a number with a decimal comma.");
            }

            // Between spaces a blank cell leaves no trace, and the cells after it would slip into the wrong columns.
            if (_table.Separator != ' ' || row.Width == Width)
            {
                yield return row;
            }
            else
            {
                (skip ?? throw Error(row,
                    $"The row of {TextFile.Quote(row[0])} has a blank: it fills {row.Width} of the {Width} columns."))(row);
            }
        }
    }

    /// <summary>The free column with the first of the names, or else with any other; null if there is none.</summary>
    public int? Find(string[] names, string? advice = null) => (FindAll(names[0]) is { Length: > 0 } exact ? exact : FindAll(names)) switch
    {
        [] => null,
        [var only] => only,
        var several => throw Error(Header!, $"Both {Name(several[0])} and {Name(several[1])} " +
            $"could be the {names[0]} column. {advice ?? $"Name only one of them {names[0]}."}"),
    };

    /// <summary>The free columns with these names, in the order of the names.</summary>
    public int[] FindAll(params string[] names) =>
    [
        .. Free.Where(column => Header![column].Names(names) && !ColumnNames.IsOneOfSeries(Header[column], Header.Cells))
            .OrderBy(column => names.IndexOf(ColumnNames.Key(Header![column]))),
    ];

    /// <summary>Keeps a column from being found for a second use.</summary>
    public int? Claim(int? column)
    {
        _claimed.UnionWith(column is int found ? [found] : []);
        return column;
    }

    /// <summary>A column's name, as a message shows it.</summary>
    public string Name(int column) => TextFile.Quote(Header![column]);

    /// <summary>From the column's name, or from the row of units below it; blank if there is none.</summary>
    public string UnitOf(int column) => ColumnNames.UnitOf(Header?[column] ?? "") is { Length: > 0 } unit
        ? unit
        : (_units?[column] ?? "").Trim('(', ')', '[', ']', '-', ' ').ToLowerInvariant();

    /// <summary>The id of each row, each different from the others.</summary>
    public string[] Ids(int column, IReadOnlyList<Row>? rows = null, string advice = "Give each id one row.")
    {
        rows ??= Rows;
        var lines = new Dictionary<string, int>();
        foreach (var row in rows)
        {
            string id = Id(row, column);
            if (!lines.TryAdd(id, row.Line))
            {
                throw Error(row, $"The id {TextFile.Quote(id)} is a duplicate: line {lines[id]} has it too. {advice}");
            }
        }

        if (rows is [_, .., var last] && last[column].Names("total", "sum", "mean", "average", "grandtotal"))
        {
            throw Error(last, $"{TextFile.Quote(last[column])} looks like a summary of the rows above. Remove the row, or rename it.");
        }

        return [.. rows.Select(row => Id(row, column))];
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

    public InvalidInputException Error(Row row, string message) => _table.Error(row, message);

    /// <summary>The error for a header that lacks a column.</summary>
    public InvalidInputException Lacks(string name, string advice) =>
        Error(Header!, $"There is no {name} column among {TextFile.QuoteAll(Header!.Cells, most: 20)}. {advice}");

    /// <summary>Several words and no number. A single word may be a sensor whose reading is missing.</summary>
    private static bool IsTitle(Row row) => (row.Width > 2 || row[0].Contains(' ')) && !row.Cells.Any(NumberReader.IsNumber);

    private static Row Uncomment(Row row) =>
        row with { Cells = row[0].TrimStart('#', '%', ' ') is { Length: > 0 } name ? [name, .. row.Cells[1..]] : row.Cells[1..] };

    private static int? SplitTime(Row? row) => Enumerable.Range(0, row?.Width ?? 0).Cast<int?>()
        .FirstOrDefault(at => Timestamp.IsDate(row![at!.Value]) && Timestamp.IsTimeOfDay(row[at.Value + 1]));

    /// <summary>A row with no number, no id or time of its own, and a word where the rows below have a number.</summary>
    private static bool GivesUnits(Row row, Row below) => !row.Cells.Any(NumberReader.IsNumber) && NoId().IsMatch(row[0])
        && row.Cells.Index().Any(cell =>
            (NumberReader.IsWord(cell.Item) || (cell.Item, row[0]) is ("-", "")) && NumberReader.IsNumber(below[cell.Index]));

    [GeneratedRegex(@"^(?:|-|[(\[].*[)\]]|units?|text|string|ts|utc|[mck]?m|m?s|°.?|deg\w*|(?:yy|dd|mm|hh)\w*[-/.:].*)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex NoId();

    /// <summary>What a database's shell draws around a table: the rule below the header, and the count of the rows.</summary>
    [GeneratedRegex(@"^(?:[-=:+|]*[-=]{3}[-=:+|]*|\([0-9]+ rows?\))$")]
    private static partial Regex Decoration();

    /// <summary>NumPy writes its header as a comment, so a comment will do if it is as wide as the table and no row is a header.</summary>
    private Row? FindHeader(Func<string[], bool> isHeader, int width)
    {
        var top = _table.RowsAndComments().Take(File.Options.Header == false ? 0 : MostTitleRows).ToList();
        Row? header = top.Where(row => !row.IsComment && isHeader(row.Cells)).MaxBy(row => Math.Min(row.Width, width))
            ?? top.TakeWhile(row => row.IsComment).Select(Uncomment).LastOrDefault(row => row.Width == width && isHeader(row.Cells));

        // Sorting a sheet can move its header down among the rows, and those above it must not pass for titles.
        var above = top.FindAll(row => !row.IsComment && row.Line < header?.Line);
        return above is [.., var last] && last.Line == header!.Line - 1 && above.TrueForAll(row => row.Width == header.Width)
            && (above.Count > 1 || last.Cells.Any(NumberReader.IsNumber))
            ? throw Error(header, "The rows above this header look like data. Move the header to the top, or leave a blank line above it.")
            : header;
    }

    /// <summary>A logger that restarts writes its header again, and InfluxDB repeats its annotations as well.</summary>
    private IEnumerable<Row> Below()
    {
        foreach (Row row in _table.RowsAndComments())
        {
            bool mayBeData = !row.IsComment || (row.Width == Width
                && row[0] is [_, not (' ' or '#' or '%'), ..] and not ("#group" or "#datatype" or "#default"));
            if (row.Line > _top && mayBeData && !Repeats(row, Header) && !Repeats(row, _units) && !IsDecoration(row))
            {
                yield return !row.IsComment || _areCommentsRows ? row : throw Error(row,
                    $"{TextFile.Quote(row[0])} may be an id or the start of a comment. " +
                    $"Put quotation marks around an id, or a space after the {row[0][0]} of a comment.");
            }
        }

        static bool IsDecoration(Row row) => row[0] is ['-' or '=' or ':' or '+' or '(', _, _, ..] && row.Cells.All(Decoration().IsMatch);
        static bool Repeats(Row row, Row? heading) => heading is not null && row.Cells.SequenceEqual(heading.Cells);
    }

    private Row Joined(Row row) => _splitTime is int at && row.Width > at + 1
        ? row with { Cells = [.. row.Cells[..at], $"{row[at]} {row[at + 1]}", .. row.Cells[(at + 2)..]] }
        : row;
}
