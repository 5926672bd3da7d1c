using System.Diagnostics;
using System.Text.RegularExpressions;
using Spectre.Console;

namespace MeshSolve.Cli.Output;

/// <summary>
/// Results go to standard output; notes, warnings and progress go to standard error. A stream that is piped, and any stream under NO_COLOR,
/// gets plain text with no escape codes. All text passes through <see cref="Clean"/>, since it may come from a file or a board.
/// </summary>
internal sealed partial class Terminal(TextWriter output, TextWriter error, bool isOutputFancy = false, bool isErrorFancy = false)
{
    private static readonly TimeSpan LiveInterval = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan PlainInterval = TimeSpan.FromSeconds(5);
    private static readonly string ListItem = Environment.NewLine + "  ";

    private readonly List<string> _assumptions = [];
    private readonly List<string> _doubts = [];
    private long _progressShownAt = Stopwatch.GetTimestamp();
    private bool _isProgressOnScreen;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Standard output is a screen that may be coloured and redrawn.</summary>
    public bool IsFancy => isOutputFancy;

    /// <summary>What <see cref="Assume"/> has said.</summary>
    public IReadOnlyList<string> Assumptions => _assumptions;

    /// <summary>What <see cref="Doubt"/> has said.</summary>
    public IReadOnlyList<string> Doubts => _doubts;

    /// <summary>Standard output, for tables. Plain output is never wrapped.</summary>
    public IAnsiConsole Screen => field ??= CreateScreen(output);

    public static Terminal OfConsole()
    {
        bool wantsPlain = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
            || Environment.GetEnvironmentVariable("TERM") == "dumb";
        return new Terminal(
            Console.Out, Console.Error, !wantsPlain && !Console.IsOutputRedirected, !wantsPlain && !Console.IsErrorRedirected);
    }

    /// <summary>Spells out, as JSON does, each character that a terminal would act on. That includes line ends.</summary>
    public static string Clean(string text) => Controls().Replace(text, control => $"\\u{(int)control.Value[0]:x4}");

    /// <summary>Text for <see cref="Screen"/>.</summary>
    public static Text TextOf(string text, Style? style = null) => new(Clean(text), style);

    /// <summary>Columns whose header starts with '>' are aligned right.</summary>
    public static Table TableOf(IEnumerable<string> headers, IEnumerable<IEnumerable<string>> rows)
    {
        var table = new Table { Border = TableBorder.None };
        foreach (string header in headers)
        {
            table.AddColumn(new TableColumn(TextOf(header.TrimStart('>'), new Style(decoration: Decoration.Bold)))
            {
                Alignment = header.StartsWith('>') ? Justify.Right : Justify.Left,
                Padding = new Padding(0, 0, 2, 0),
            });
        }

        foreach (IEnumerable<string> row in rows)
        {
            table.AddRow(row.Select(cell => TextOf(cell)));
        }

        return table;
    }

    public void WriteLine(string text = "") => Write(output, Clean(text));

    /// <summary>A line whose first word is the verdict, green if it is good and red if not.</summary>
    public void WriteVerdict(bool isGood, string verdict, string rest) =>
        Write(output, $"{Paint(verdict, isGood ? "1;32" : "1;31", isOutputFancy)}: {Clean(rest)}");

    /// <summary>Indented lines of a label and its value.</summary>
    public void WriteFacts(IReadOnlyCollection<(string Label, string Value)> facts)
    {
        int width = facts.Select(fact => fact.Label.Length).DefaultIfEmpty().Max();
        foreach (var (label, value) in facts)
        {
            Write(output, $"  {Paint(label.PadRight(width), "2", isOutputFancy)}  {Clean(value)}");
        }
    }

    /// <inheritdoc cref="TableOf"/>
    public void WriteTable(IEnumerable<string> headers, IEnumerable<IEnumerable<string>> rows)
    {
        EndProgress();
        if (isOutputFancy)
        {
            Screen.Write(TableOf(headers, rows));
            return;
        }

        // One long cell in the last column would pad every line of a log.
        using var text = new StringWriter();
        CreateScreen(text).Write(TableOf(headers, rows));
        foreach (ReadOnlySpan<char> line in text.ToString().AsSpan().TrimEnd().EnumerateLines())
        {
            output.WriteLine(line.TrimEnd());
        }
    }

    public void WriteJson(object value) => WriteLine(Json.Of(value));

    public void Note(string message) => Write(error, Clean(message));

    /// <summary>Says what was assumed about the input. --json repeats it under "notes".</summary>
    public void Assume(string message)
    {
        if (!_assumptions.Contains(message))
        {
            _assumptions.Add(message);
            Write(error, $"Note: {Clean(message)}");
        }
    }

    /// <summary>Warns of the input at once, since it may explain an error that follows. --json repeats it under "warnings".</summary>
    public void Doubt(string message)
    {
        if (!_doubts.Contains(message))
        {
            _doubts.Add(message);
            Warn(message);
        }
    }

    public void Warn(string message) => Write(error, $"{Paint("Warning", "1;33", isErrorFancy)}: {Clean(message)}");

    /// <summary>An error repeats arguments, and one of them may be a key that was pasted in the wrong place.</summary>
    public void Fail(string message) =>
        Write(error, $"{Paint("Error", "1;31", isErrorFancy)}: {CleanLines(KeyLike().Replace(message, "[hidden]"))}");

    /// <summary>On a screen, one line that is redrawn; otherwise a line every few seconds. Quick work shows nothing.</summary>
    public void ShowProgress(SolveProgress progress)
    {
        if (Stopwatch.GetElapsedTime(_progressShownAt) < (isErrorFancy ? LiveInterval : PlainInterval))
        {
            return;
        }

        _progressShownAt = Stopwatch.GetTimestamp();
        string expected = progress.ExpectedRounds is int rounds && rounds >= progress.Round ? $" of about {Words.Count(rounds)}" : "";
        string text = progress.Round == 0 ? $"{progress.Stage}…" : $"{progress.Stage}: round {Words.Count(progress.Round)}{expected}";
        error.Write(isErrorFancy ? $"\r\e[K{Clean(text)}" : Clean(text) + Environment.NewLine);
        _isProgressOnScreen = isErrorFancy;
    }

    public void EndProgress()
    {
        if (_isProgressOnScreen)
        {
            error.Write("\r\e[K");
            _isProgressOnScreen = false;
        }
    }

    private static string Paint(string text, string code, bool isFancy) => isFancy ? $"\e[{code}m{Clean(text)}\e[0m" : Clean(text);

    /// <summary>For an error that may list its causes on indented lines.</summary>
    private static string CleanLines(string text) => string.Join(ListItem, text.Split(ListItem).Select(Clean));

    /// <summary>Control characters, and those that break a line or turn its direction.</summary>
    [GeneratedRegex(@"[\p{Cc}\u2028-\u202E\u2066-\u2069]")]
    private static partial Regex Controls();

    /// <summary>More hex digits than the GUID in a path has.</summary>
    [GeneratedRegex("[0-9a-fA-F]{33,}")]
    private static partial Regex KeyLike();

    private void Write(TextWriter writer, string line)
    {
        EndProgress();
        writer.WriteLine(line);
    }

    private IAnsiConsole CreateScreen(TextWriter writer)
    {
        IAnsiConsole screen = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = isOutputFancy ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = isOutputFancy ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Out = new AnsiConsoleOutput(writer),
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!isOutputFancy)
        {
            screen.Profile.Width = 1_000;
        }

        return screen;
    }
}
