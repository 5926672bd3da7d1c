using System.Numerics;
using MeshSolve.Reports;
using MeshSolve.Reports.Pages;

namespace MeshSolve.Cli.Output;

/// <summary>One solve of several. It keeps little, since there may be a million.</summary>
internal sealed record SeriesEntry(string Name, SolveStatus? Status, double Error, int Rounds, IReadOnlyList<Complex> X)
{
    public bool IsGood => Status is SolveStatus.Converged or SolveStatus.Completed;
}

/// <summary>Prints and saves several solves of one command. The verdict is that of the worst.</summary>
/// <param name="terminal">Where to print.</param>
/// <param name="destination">What to save.</param>
/// <param name="noun">What each solve is for.</param>
internal abstract class SeriesOutput(Terminal terminal, Destination destination, string noun)
{
    /// <summary>Each solve may word a warning anew, for its own readings.</summary>
    private const int MostWarnings = 20;

    private readonly List<SeriesEntry> _entries = [];
    private readonly List<string> _warnings = [];
    private (string Name, SolveResult Result)? _worst;
    private double _residual;

    /// <summary>The boards are out of reach, so there is no use in going on.</summary>
    public bool IsCutOff => _worst?.Result.Status == SolveStatus.Unreachable;

    protected Terminal Terminal => terminal;

    protected Destination Destination => destination;

    protected IReadOnlyList<SeriesEntry> Entries => _entries;

    protected SolveResult Worst => _worst!.Value.Result;

    protected bool IsComplex { get; private set; }

    public void Add(string name, SolveResult result)
    {
        var entry = new SeriesEntry(name, result.Status, result.Error, result.Rounds, result.X);
        static (int, double) Badness(SolveResult solve) => (ExitCode.Of(solve.Status), solve.Error);
        if (_worst is null || Badness(result).CompareTo(Badness(Worst)) > 0)
        {
            _worst = (name, result);
        }

        _residual = Math.Max(_residual, result.Residual);
        IsComplex |= result.Deployment.Problem.IsComplex;
        Add(entry, entry.IsGood ? result.Warnings : [.. result.Warnings, $"{result.Advice}"]);
    }

    /// <summary>Returns the exit code.</summary>
    public int Write()
    {
        var (name, worst) = _worst!.Value;
        Summary summary = SummaryOutput.Of(worst, worst.Error, $" for each {noun}") with
        {
            Facts =
            [
                ("Solved", $"{Words.Count(_entries.Count(entry => entry.IsGood))} of {Words.Count(_entries.Count, noun)}"),
                ("Method", worst.Choice),
                ("Boards", $"{Words.Count(worst.Boards)}, {Words.Of(worst.Schedule)}"),
                ("Rounds", $"{Words.Count(_entries.Sum(entry => (long)entry.Rounds))} in all"),
                .. Facts(),
            ],
            Warnings = terminal.Doubts,
        };
        if (destination.IsJson)
        {
            terminal.WriteJson(JsonFields(worst));
        }
        else
        {
            Print(summary);
        }

        if (destination.OutPath is { } path)
        {
            terminal.Note(Save(path) ? $"Saved {path}." : $"There are no estimates worth saving, so {path} was left alone.");
        }

        destination.Report?.Save(
            summary with { Facts = [.. summary.Facts, ("Pictured", $"{name}, which has the largest error")] },
            cancellation => SolvePage.Of(worst, cancellation));
        return ExitCode.Of(worst.Status);
    }

    /// <summary>A warning is given once, with the name of the first solve that draws it.</summary>
    protected virtual void Add(SeriesEntry entry, IEnumerable<string> warnings)
    {
        _entries.Add(entry);
        foreach (string warning in warnings.Except(_warnings).Take(MostWarnings + 1 - _warnings.Count).ToList())
        {
            _warnings.Add(warning);
            terminal.Doubt($"{entry.Name}: {(_warnings.Count > MostWarnings ? "Further warnings are not shown." : warning)}");
        }
    }

    protected virtual void Print(Summary summary) => summary.WriteTo(terminal);

    protected abstract IEnumerable<(string Label, string Value)> Facts();

    /// <summary>The fields of the JSON object that hold the estimates.</summary>
    protected abstract Dictionary<string, object?> Fields();

    /// <summary>False if there is nothing to save.</summary>
    protected abstract bool Save(string path);

    private Dictionary<string, object?> JsonFields(SolveResult worst) => new Dictionary<string, object?>
    {
        ["status"] = worst.Status,
        ["method"] = worst.Method,
        ["choice"] = worst.Choice,
        ["schedule"] = worst.Schedule,
        ["boards"] = worst.Boards,
        ["rounds"] = _entries.Sum(entry => (long)entry.Rounds),
        ["tolerance"] = worst.Deployment.Tolerance,
        ["error"] = worst.Error,
        ["residual"] = _residual,
        ["reference"] = worst.Deployment.Problem.ReferenceName,
        ["missingBoards"] = worst.MissingBoards,
        ["advice"] = worst.Advice,
        ["warnings"] = terminal.Doubts,
        ["notes"] = terminal.Assumptions,
        ["ids"] = worst.Deployment.Problem.Ids,
    }.Concat(Fields()).ToDictionary();
}
