using MeshSolve.Cli.Output;
using MeshSolve.Networks;
using MeshSolve.Problems;
using MeshSolve.Reports;
using MeshSolve.Reports.Pages;
using MeshSolve.Solving;

namespace MeshSolve.Cli.Commands;

internal sealed class CompareCommand : CliCommand
{
    private static readonly string[] Headers =
        ["Method", "Status", ">To tolerance", ">Rounds", ">Error", ">Numbers sent", ">Datagrams", ">Bytes"];

    private readonly SystemArguments _system = new();
    private readonly SolveFlags _solve = new();
    private readonly OutputFlags _output = new();

    public CompareCommand()
        : base(
            "compare",
            "Run every method on one problem, in the simulator unless told otherwise.",
            "compare grid.mtx grid-rhs.mtx --tol 1e-4 --report methods.html",
            "compare grid.mtx --loss 0.1 --max-rounds 2000")
    {
        this.AddAll([.. _solve.Goal, .. _solve.Mesh, _output.Report, _output.Json]);
        _system.AddTo(this);
    }

    public override int Run(Invocation run)
    {
        SolveOptions options = _solve.From(run, Network.Sim);
        Destination destination = _output.From(run, _system.Paths(run));
        LinearProblem problem = _system.Read(run, options);
        using IMesh mesh = Solver.Open(options, run.Cancellation);
        var comparison = Comparison.Run(problem, mesh, options, run.Cancellation);
        Summary summary = Summarise(comparison, options);
        string[][] rows = [.. comparison.Entries.Select(RowOf)];
        if (destination.IsJson)
        {
            run.Terminal.WriteJson(new { Best = comparison.Best?.Name, options.Tolerance, Methods = comparison.Entries.Select(JsonOf) });
        }
        else
        {
            summary.WriteTo(run.Terminal);
            run.Terminal.WriteTable(Headers, rows);
            foreach (string refusal in comparison.Refusals)
            {
                run.Terminal.WriteLine(refusal);
            }
        }

        destination.Report?.Save(summary, cancellation => ComparePage.Of(comparison, Blocks.Table(Headers, rows), cancellation));
        return comparison.Best is not null ? ExitCode.Done
            : comparison.Entries.Any(entry => entry.Result?.Status == SolveStatus.Unreachable) ? ExitCode.Unreachable
            : ExitCode.NotVerified;
    }

    private static object JsonOf(ComparisonEntry entry) => new
    {
        Method = entry.Name,
        Status = entry.Result is { } result ? Words.Of(result.Status) : "refused",
        Parameters = entry.Result?.Deployment.Plan.NamedParameters,
        entry.Result?.Rounds,
        entry.Result?.RoundsToTolerance,
        entry.Result?.Error,
        entry.NumbersSent,
        entry.Result?.Datagrams,
        entry.Result?.Bytes,
        Advice = entry.Refusal ?? entry.Result?.Advice,
    };

    private static Summary Summarise(Comparison comparison, SolveOptions options)
    {
        string tolerance = Words.Small(options.Tolerance);
        string reason = comparison.Best is null ? $"no method reached {tolerance}."
            : options.Rounds is int rounds ? $"the least error after {Words.Count(rounds, "round")}."
            : $"the fewest rounds to {tolerance}.";
        return new Summary(Summary.ToneOf(comparison.Best?.Result?.Status), comparison.Best?.Name ?? "none", reason);
    }

    private static string[] RowOf(ComparisonEntry entry) => entry.Result switch
    {
        null => [entry.Name, "refused"],
        { Status: SolveStatus.Unreachable } result => [result.Deployment.Plan.Label, Words.Of(result.Status)],
        var result =>
        [
            result.Deployment.Plan.Label, Words.Of(result.Status), Words.Count(result.RoundsToTolerance), Words.Count(result.Rounds),
            Words.Small(result.Error), Words.Count(entry.NumbersSent), Words.Count(result.Datagrams), Words.Count(result.Bytes),
        ],
    };
}
