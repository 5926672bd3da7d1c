using System.CommandLine;
using MeshSolve.Formats;

namespace MeshSolve.Cli;

/// <summary>The options that settle a file that can be read in two ways. Each is named by the message that asks for it.</summary>
internal sealed class ReadFlags
{
    private readonly Option<string> _format = Choice("--format", "The layout of a matrix that is not Matrix Market.", "dense", "triplets");
    private readonly Option<string> _decimal = Choice("--decimal", "The decimal mark, where a file leaves it open.", "point", "comma");
    private readonly Option<string> _header = Choice("--header", "Whether a first row that could be data is a header.", "yes", "no");
    private readonly Option<bool> _mirror = new("--mirror") { Description = "The file holds one triangle of a symmetric matrix." };

    private readonly Option<string> _encoding = new("--encoding")
    {
        Description = "The code page of a file that is not Unicode, such as windows-1252.",
        HelpName = "NAME",
    };

    private readonly Option<string[]> _sheet =
        Flag.Texts("--sheet", "NAME", "The sheet of a workbook, or the array of an .npz file. Repeat it to give each file its own.");

    private readonly Option<string?> _valueColumn = Flag.Text("--value-column", "NAME", "The column of the readings.");
    private readonly Option<string?> _idColumn = Flag.Text("--id-column", "NAME", "The column that names the sensors.");
    private readonly Option<string?> _timeColumn = Flag.Text("--time-column", "NAME", "The column of a log's times.");
    private readonly Option<string?> _columns = Flag.Text("--columns", "LIST", "Names for columns that have none, as in time,id,value.");
    private readonly Option<string?> _at = Flag.Text("--at", "TIME", "Take a log's latest readings by this time. [default: its end]");
    private readonly Option<string> _dates = Choice("--dates", "The order of day and month in a date such as 01/02/2026.", "dmy", "mdy");

    private readonly Option<string[]> _missing =
        Flag.Texts("--missing", "LIST", "Values or words that stand for no reading, as in --missing=-127,85.");

    /// <summary>Adds the options that apply to the kinds of file that a command reads.</summary>
    public void AddTo(Command command, bool matrix = true, bool readings = false, bool missing = false)
    {
        command.AddAll(matrix ? [_format, _mirror] : []);
        command.AddAll(_decimal, _header, _encoding, _sheet);
        command.AddAll(readings || missing ? [_valueColumn, _missing] : []);
        command.AddAll(readings ? [_idColumn, _timeColumn, _columns, _at, _dates] : []);
    }

    /// <summary>With notes and warnings going to the terminal.</summary>
    public ReadOptions From(Invocation run) => From(run.Parsed) with { Note = run.Terminal.Assume, Warn = run.Terminal.Doubt };

    public ReadOptions From(ParseResult result) => new()
    {
        Format = result.GetValue(_format) is { } format ? Enum.Parse<MatrixLayout>(format, ignoreCase: true) : null,
        Decimal = result.GetValue(_decimal) is { } mark ? Enum.Parse<DecimalMark>(mark, ignoreCase: true) : null,
        Header = result.GetValue(_header) is { } header ? header == "yes" : null,
        Mirror = result.GetValue(_mirror),
        Encoding = result.GetValue(_encoding),
        Sheets = result.GetValue(_sheet) ?? [],
        ValueColumn = result.GetValue(_valueColumn),
        IdColumn = result.GetValue(_idColumn),
        TimeColumn = result.GetValue(_timeColumn),
        Columns = result.GetValue(_columns)?.Split(',', StringSplitOptions.TrimEntries),
        At = result.GetValue(_at)?.Trim(),
        Dates = result.GetValue(_dates) is { } order ? Enum.Parse<DateOrder>(order, ignoreCase: true) : null,
        Missing = [.. (result.GetValue(_missing) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))],
    };

    private static Option<string> Choice(string name, string description, params string[] values) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(values);
}
