using System.CommandLine;
using MeshSolve.Formats.Matrices;

namespace MeshSolve.Cli.Output;

/// <summary>Where a command's result goes.</summary>
/// <param name="OutPath">The file for the solution, if any.</param>
/// <param name="IsJson">Standard output gets one JSON object and nothing else.</param>
/// <param name="Report">The page to draw, if any.</param>
internal sealed record Destination(string? OutPath, bool IsJson, ReportOutput? Report = null);

/// <summary>--out, --report and --json.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string?> _out = Flag.Text("--out", "FILE", "Save the estimates, as .mtx or .csv.");
    private readonly Option<string?> _report = Flag.Text("--report", "FILE.html", "Save a page of pictures that works offline.");
    private readonly Option<bool> _json = Flag.Switch("--json", "Print one JSON object, and nothing else on standard output.");

    public IEnumerable<Option> All => [_out, _report, _json];

    public Option Report => _report;

    public Option Json => _json;

    /// <summary>Checks the files before any long work, so that its result cannot be lost.</summary>
    public Destination From(Invocation run, params string?[] inputs)
    {
        inputs = [.. inputs, SolveFlags.PlacementPath(run)];
        ReportOutput? report = run.Get(_report) is { } page ? new ReportOutput(run, page) : null;
        var destination = new Destination(run.Get(_out), run.Get(_json), report);
        if (destination.OutPath is { } path)
        {
            SolutionFile.Check(path, inputs);
        }

        report?.File.Check([.. inputs, destination.OutPath]);
        return destination;
    }
}
