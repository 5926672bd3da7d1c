using MeshSolve.Cli.Output;
using MeshSolve.Planning;

namespace MeshSolve.Cli.Commands;

internal sealed class AnalyzeCommand : CliCommand
{
    private readonly SystemArguments _system = new();
    private readonly SolveFlags _solve = new();
    private readonly OutputFlags _output = new();

    public AnalyzeCommand()
        : base(
            "analyze",
            "Describe a matrix, and what each method would make of it.",
            "analyze grid.mtx",
            "analyze grid.mtx --boards 4 --tol 1e-4")
    {
        this.AddAll(_solve.Boards, _solve.Placement, _solve.Tolerance, _output.Json);
        _system.AddTo(this);
    }

    public override int Run(Invocation run)
    {
        SolveOptions options = _solve.From(run);
        var (system, sides) = _system.ReadFiles(run);
        Analysis analysis = _system.NamingTheFile(run, () => Analysis.Of(system, sides.Columns[0], options, run.Cancellation));
        if (_output.From(run).IsJson)
        {
            run.Terminal.WriteJson(analysis);
        }
        else
        {
            Print(analysis, run.Terminal);
        }

        return analysis.PositiveDefinite ? ExitCode.Done : ExitCode.BadInput;
    }

    private static void Print(Analysis analysis, Terminal terminal)
    {
        terminal.WriteVerdict(analysis.PositiveDefinite, analysis.PositiveDefinite ? "solvable" : "not solvable", analysis.Verdict);
        List<(string, string)> facts =
        [
            ("Size", $"{Words.Count(analysis.Rows, "row")}, {Words.Count(analysis.Edges, "edge")}, "
                + $"{(analysis.Complex ? "complex" : "real")}"),
            ("Degrees", $"{analysis.MinDegree} to {analysis.MaxDegree}, mean {analysis.MeanDegree:0.#}"),
            ("Diameter", $"{(analysis.DiameterIsExact ? "" : "at least ")}{analysis.Diameter}, "
                + $"in {Words.Count(analysis.Components, "component")}"),
            ("Diagonal dominance", $"{(analysis.DiagonallyDominant ? "yes" : "no")}: "
                + $"strict in {Words.Count(analysis.StrictlyDominantRows, "row")}"),
        ];
        if (analysis is { MinEigenvalue: double min, MaxEigenvalue: double max, WalkRadius: double radius, SRanges: { } ranges })
        {
            facts.Add(("Eigenvalues of J", $"{Words.Number(min)} to {Words.Number(max)}, condition number {Words.Number(max / min)}"));
            facts.Add(("ρ(|R|)", $"{Words.Number(radius)}: {(analysis.WalkSummable ? "" : "not ")}walk-summable"));
            facts.Add(("Valid s", $"jacobi {Words.Number(ranges.JacobiAbove)} < s < 1; "
                + $"double loop {Words.Number(ranges.DoubleLoopAbove)} < s < 1"));
            facts.Add(("", "glicd 0 ≤ s < 1, near enough to 1; minsummin s < 1, by trial"));
            facts.Add(("Boards", $"{analysis.Boards}, with {Words.Count(analysis.Links, "link")} "
                + $"and {Words.Count(analysis.CutEdges, "edge")} between them"));
        }

        terminal.WriteFacts(facts);
        if (analysis.Methods.Count > 0)
        {
            terminal.WriteLine();
            terminal.WriteTable(
                ["Method", "Guaranteed", $">Rounds to {Words.Small(analysis.Tolerance)}", ">Memory per board", "Note"],
                analysis.Methods.Select(method => new[]
                {
                    method.Label, method.Guaranteed ? "yes" : "no", Words.Count(method.ExpectedRounds),
                    method.MemoryPerBoardBytes is long bytes ? Words.Size(bytes) : Words.None, method.Note,
                }));
        }
    }
}
