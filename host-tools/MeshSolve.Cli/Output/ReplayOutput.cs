using MeshSolve.Applications.Sensors;
using MeshSolve.Formats;
using MeshSolve.Formats.Matrices;
using MeshSolve.Formats.Sensors;
using MeshSolve.Formats.Tables;
using MeshSolve.Reports;

namespace MeshSolve.Cli.Output;

/// <summary>A replay's estimates, as a wide log with a line for each step. A step that is not verified is left blank.</summary>
internal sealed class ReplayOutput(Terminal terminal, Destination destination, IReadOnlyList<string> ids)
    : SeriesOutput(terminal, destination, "step")
{
    /// <summary>The lines go to standard output as they come, and so nothing else does.</summary>
    private bool IsStreaming => Destination is { IsJson: false, OutPath: null };

    private string Header => SpreadsheetText.Header(["time", .. ids]);

    /// <summary>Runs the steps and returns the exit code. An interruption keeps those that are done.</summary>
    public int Write(IReadOnlyList<LogStep> steps, Replay replay, CancellationToken cancellation)
    {
        try
        {
            foreach (var (index, step) in steps.Index().TakeWhile(_ => !IsCutOff))
            {
                Terminal.ShowProgress(new SolveProgress($"Step {Words.Count(index + 1)} of {Words.Count(steps.Count)}"));
                var (result, refusal) = replay.Step(step.Values);
                if (result is null)
                {
                    Add(new SeriesEntry(step.Time, null, double.NaN, 0, []), [$"There is no estimate. {refusal}"]);
                }
                else
                {
                    Add(step.Time, result);
                }
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested && Entries.Any(entry => entry.IsGood))
        {
            Terminal.Doubt($"The replay was interrupted after {Words.Count(Entries.Count)} of {Words.Count(steps.Count, "step")}.");
            Write();
            throw;
        }

        return Write();
    }

    protected override void Add(SeriesEntry entry, IEnumerable<string> warnings)
    {
        base.Add(entry, warnings);
        if (IsStreaming && Entries.Count == 1)
        {
            Terminal.WriteLine(Header);
        }

        if (IsStreaming)
        {
            Terminal.WriteLine(LineOf(entry));
        }
    }

    protected override void Print(Summary summary)
    {
        if (IsStreaming)
        {
            Terminal.Note($"{summary.Verdict}: {summary.Reason} Solved {summary.Facts[0].Value}.");
            return;
        }

        base.Print(summary);
    }

    protected override IEnumerable<(string Label, string Value)> Facts() =>
        [("Sensors", Words.Count(ids.Count)), ("Times", $"{Entries[0].Name} to {Entries[^1].Name}")];

    protected override Dictionary<string, object?> Fields() => new()
    {
        ["steps"] = Entries.Select(entry => new { Time = entry.Name, entry.Status, entry.Error, entry.Rounds, X = Estimates(entry) }),
    };

    protected override bool Save(string path)
    {
        if (!Entries.Any(entry => entry.IsGood))
        {
            return false;
        }

        OutputFile.WriteText(path, writer =>
        {
            foreach (string line in Entries.Select(LineOf).Prepend(Header))
            {
                writer.WriteLine(line);
            }
        });
        return true;
    }

    private IEnumerable<double> Estimates(SeriesEntry entry) =>
        entry.IsGood ? entry.X.Select(value => value.Real) : Enumerable.Repeat(double.NaN, ids.Count);

    private string LineOf(SeriesEntry entry) => SolutionFile.Line(entry.Name, Estimates(entry));
}
