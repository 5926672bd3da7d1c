namespace MeshSolve.Formats.Tables;

/// <summary>The block of numbers in a table, told apart from the titles and the header above it.</summary>
internal sealed class Grid
{
    private readonly int _skipped;

    public Grid(Table table)
    {
        Table = table;
        var numeric = table.Sample.Where(row => row.Cells.Any(NumberReader.IsNumber)).ToList();
        if (numeric.Count == 0)
        {
            throw table.Sample is [.., var last]
                ? table.Error(last, $"{TextFile.Quote(last[last.Width - 1])} is not a number, and no line before it has one. " +
                    "A Matrix Market file or a table of numbers is needed.")
                : table.File.Error("The file is empty: it holds no numbers.");
        }

        Width = numeric.CountBy(row => row.Width).Reverse().MaxBy(width => width.Value).Key;
        HasRowNames = Width > 1 && numeric.Where(row => row.Width == Width).TakeLast(2).All(row => !NumberReader.IsNumber(row[0]));
        _skipped = table.Sample.TakeWhile(row => row != numeric[^1] && IsHeading(row)).Count();
        Header = _skipped > 0 && table.Sample[_skipped - 1] is var above && above.Width >= Width - 1 ? above : null;
        Sample = [.. table.Sample.Skip(_skipped)];
    }

    public Table Table { get; }

    /// <summary>The number of cells that most rows have.</summary>
    public int Width { get; }

    /// <summary>Whether the first column holds names.</summary>
    public bool HasRowNames { get; }

    /// <summary>The row of column names. A header of plain numbers looks like data, and is left among the rows.</summary>
    public Row? Header { get; }

    /// <summary>Whether the header marks the first column as an index in the way pandas does, by leaving its name blank.</summary>
    public bool HasBlankCorner => Header is { Cells: ["", ..] } && Header.Width == Width;

    /// <summary>Whether its content or its header shows that the first column labels the rows.</summary>
    public bool HasLabels => HasRowNames || HasBlankCorner
        || (Width > 1 && Header?.Width == Width && Header[0].Names([.. ColumnNames.Id, .. ColumnNames.Row, "bus"]));

    /// <summary>The first of <see cref="Rows"/>.</summary>
    public IReadOnlyList<Row> Sample { get; }

    public ReadOptions Options => Table.File.Options;

    public IEnumerable<Row> Rows() => Table.Rows().Skip(_skipped);

    public Row RequireWidth(Row row) => row.Width == Width
        ? row
        : throw Table.Error(row, $"This row has {row.Width} cells and the others have {Width}. Fill in what is blank or missing " +
            $"(a zero is written 0), or remove what is extra." +
            (Table.Separator == ',' ? " For decimal commas, pass --decimal comma." : ""));

    private bool IsHeading(Row row)
    {
        if (row[0] == "" && row.Width == Width)
        {
            return row.Cells.Any(NumberReader.IsWord)
                || (Options.Header != false && row.Cells.Skip(1).All(cell => NumberReader.WholeNumber(cell) >= 0));
        }

        // With spaces between the cells, the blank corner of a pandas header cannot be seen.
        if (row.Width == Width - 1 && Table.Separator == ' ' && row[0] == "0" && NumberReader.CountUp(row.Cells))
        {
            return Table.Sample.FirstOrDefault(next => next.Line > row.Line)?[0] == "0";
        }

        if (row.Width != Width)
        {
            bool isShortRow = HasRowNames && row.Width > 2 && row.Cells.Skip(1).All(NumberReader.IsNumber);
            bool isRowWithNote = row.Width > Width && row.Cells.Take(Width).All(NumberReader.IsNumber);
            return row.Cells.Any(NumberReader.IsWord) ? !isShortRow && !isRowWithNote
                : row.Width == 1 && !NumberReader.IsNumber(row[0]);
        }

        // One word among numbers is a damaged row, unless it stands first, above a column of numbers.
        var values = row.Cells.Skip(HasRowNames ? 1 : 0).ToList();
        return NumberReader.IsWord(values[0])
            && (values.Count(NumberReader.IsNumber) <= values.Count / 2 || NumberReader.CountUp(values[1..]));
    }
}
