using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace MeshSolve.Formats.Tables;

/// <summary>One line's trimmed cells, without the blank ones at its end.</summary>
internal sealed record Row(int Line, string[] Cells, bool IsComment = false)
{
    public int Width => Cells.Length;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>A text file as rows of cells. The separator and the decimal mark are worked out from the first lines.</summary>
internal sealed partial class Table
{
    private const int SampleLines = 200;
    private const int SampleCharacters = 1 << 18;

    /// <summary>Blank columns on the left, as a sheet has when its table does not start in column A.</summary>
    private readonly int _margin;

    public Table(TextFile file, bool spaced = false)
    {
        File = file;
        int characters = 0;
        string[] lines =
        [
            .. file.Lines().Select(line => line.Text).Where(line => !Comment().IsMatch(line)).Take(SampleLines)
                .TakeWhile(line => (characters += line.Length) - line.Length < SampleCharacters)
                .Select(line => line[..Math.Min(line.Length, SampleCharacters)]),
        ];
        Separator = file.IsSheet ? ',' : spaced ? ' ' : FindSeparator(lines, file.Options.Decimal);
        if (Separator != ' ' && file.HasLongLines)
        {
            RefuseWideLines();
        }

        _margin = Rows().Take(lines.Length).Select(row => Array.FindIndex(row.Cells, cell => cell != "")).DefaultIfEmpty().Min();
        Sample = [.. Rows().Take(lines.Length)];
        Numbers = new NumberReader(file, Sample.SelectMany(row => row.Cells).Take(SampleCharacters), semicolons: Separator == ';');
    }

    public TextFile File { get; }

    /// <summary>A space stands for any run of white space.</summary>
    public char Separator { get; }

    /// <summary>The first of <see cref="Rows"/>.</summary>
    public IReadOnlyList<Row> Sample { get; }

    public NumberReader Numbers { get; }

    /// <summary>The rows that are neither blank nor comments. Each enumeration reads the file again; run one at a time.</summary>
    public IEnumerable<Row> Rows() => RowsAndComments().Where(row => !row.IsComment);

    public IEnumerable<Row> RowsAndComments() => (Separator == ' ' ? SpacedRows() : DelimitedRows()).Where(row => row.Width > 0);

    public InvalidInputException Error(Row row, string message) => File.Error(row.Line, message);

    private static char FindSeparator(string[] lines, DecimalMark? mark)
    {
        if (lines.Length > 0 && SeparatorHint().Match(lines[0]) is { Success: true } hint)
        {
            return hint.Groups[1].Value[0];
        }

        // A header of known names settles it, whatever the ids below it hold.
        if (lines.Take(SampleLines / 2).Any(line => line.Length < 1000 && !line.AsSpan().ContainsAny(";|\t") && line.Contains(',')
            && line.Split(',').Count(ColumnNames.IsKnown) >= 2 && lines[^1].Count(',') == line.Count(',')
            && !lines.Any(other => other.Length < 1000 && other.Split(';', '|', '\t').Count(ColumnNames.IsKnown) >= 2)))
        {
            return ',';
        }

        bool hasCommaHeader = lines.Any(CommaBetweenWords().IsMatch);

        // Titles come first and may hold anything, so the later half of the lines decides.
        lines = lines[(lines.Length / 2)..];
        string[] bare = [.. lines.Select(line => Quoted().Replace(line, "_"))];
        bool Most(Func<string, bool> test) => 2 * bare.Count(test) >= Math.Max(bare.Length, 1);
        static bool AreSpacedNumbers(string text) =>
            text.Split((char[]?)null, 8, StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } parts
            && parts.Take(7).All(NumberReader.IsNumber);

        if (";|".FirstOrDefault(separator => Most(line => line.Contains(separator))) is not '\0' and var found)
        {
            return found;
        }

        if (Most(line => line.Contains('\t') && !line.Contains(",\t")))
        {
            return bare.Any(line => line.Split('\t', 8).Take(7).Any(AreSpacedNumbers)) ? ' ' : '\t';
        }

        bool decimalCommas = mark == DecimalMark.Comma
            ? !lines.Any(line => line.Contains("\",") || line.Contains(",\""))
            : Most(line => SpacedDecimalCommas().IsMatch(line));
        return Most(line => line.Contains(',')) && (hasCommaHeader || !decimalCommas) ? ',' : ' ';
    }

    /// <summary>The CSV parser would make a string of every cell before they could be counted.</summary>
    private void RefuseWideLines()
    {
        foreach (var (line, text) in File.Lines())
        {
            if (text.AsSpan().Count(Separator) >= InputLimits.CellsPerLine)
            {
                throw TooWide(line);
            }
        }
    }

    private IEnumerable<Row> SpacedRows()
    {
        foreach (var (line, text) in File.Lines())
        {
            bool isComment = text[0] is '#' or '%' or '`' && Comment().IsMatch(text);
            string content = isComment || !text.AsSpan().ContainsAny('#', '%') ? text : TrailingComment().Replace(text, "");
            string[] cells = content.Contains('"')
                ? [.. SpacedCell().Matches(content).Take(InputLimits.CellsPerLine + 1).Select(match => match.Value.Trim('"'))]
                : content.Split((char[]?)null, InputLimits.CellsPerLine + 1, StringSplitOptions.RemoveEmptyEntries);
            yield return cells.Length <= InputLimits.CellsPerLine ? new Row(line, cells, isComment) : throw TooWide(line);
        }
    }

    private IEnumerable<Row> DelimitedRows()
    {
        using var parser = new CsvParser(File.Rewind(), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = Separator.ToString(),
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            MaxFieldSize = InputLimits.LineBytes,
        });
        for (int line = 1; Advance(parser, line); line = parser.RawRow + 1)
        {
            string[] cells = new string[parser.Count];
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = TextFile.Trim(parser[column]);
            }

            if (parser.RawRow > line && parser.RawRecord.Count('"') % 2 == 1)
            {
                throw UnclosedQuote(line);
            }

            bool isComment = cells is [['#' or '%' or '`' or 's' or 'S', ..], ..]
                && (Comment().IsMatch(TextFile.Trim(parser.RawRecord)) || (line == 1 && SeparatorHint().IsMatch(parser.RawRecord.Trim())));
            int start = Math.Clamp(Array.FindIndex(cells, cell => cell != ""), 0, _margin);
            int end = Array.FindLastIndex(cells, cell => cell != "") + 1;
            yield return new Row(line, cells[start..end], isComment);
        }
    }

    private bool Advance(CsvParser parser, int line)
    {
        try
        {
            return parser.Read();
        }
        catch (CsvHelperException)
        {
            throw UnclosedQuote(line);
        }
    }

    private InvalidInputException UnclosedQuote(int line) => File.Error(line, "A quotation mark opens here and is never closed.");

    private InvalidInputException TooWide(int line) =>
        File.Error(line, $"The line has more cells than the limit of {InputLimits.CellsPerLine:N0}. Write a long vector as a column.");

    /// <summary>Markdown fences come along with pasted text. A spreadsheet's #N/A or #DIV/0! is a missing number, not a comment.</summary>
    [GeneratedRegex(@"^(?:%|```|#(?!N/A|[A-Z/0]+[!?]))")]
    private static partial Regex Comment();

    [GeneratedRegex(@"\s[#%]\s[^""]*$")]
    private static partial Regex TrailingComment();

    /// <summary>Excel's first line "sep=;".</summary>
    [GeneratedRegex(@"^""?sep=([,;|])""?$", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorHint();

    [GeneratedRegex(@"[\p{L})],\p{L}")]
    private static partial Regex CommaBetweenWords();

    [GeneratedRegex(@"""[^""]*""")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"""[^""]*""|\S+")]
    private static partial Regex SpacedCell();

    /// <summary>A name or number, and then only numbers, with spaces between them.</summary>
    [GeneratedRegex(@"^(?:[^\s,]+|[-+]?\d+,[-+\deE]+)(?: +[-+]?\d+(?:,\d+)?(?:[eE][-+]?\d+)?)+$")]
    private static partial Regex SpacedDecimalCommas();
}
