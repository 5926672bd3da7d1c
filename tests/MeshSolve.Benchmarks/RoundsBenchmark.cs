using MeshSolve.Problems;

namespace MeshSolve.Benchmarks;

/// <summary>The rounds that each iterative method takes on 8 simulated boards.</summary>
internal static class RoundsBenchmark
{
    private static readonly string[] Named = ["licd", "glicd", "minsum", "jacobi"];

    public static void Run(string[] folders)
    {
        Markdown.Header(["Problem", "The best", "with stopping", "to 1e-10", .. Named]);
        foreach (var (name, problem) in Workloads.Systems(folders))
        {
            Measure(name, problem);
        }
    }

    private static void Measure(string name, LinearProblem problem)
    {
        var options = new SolveOptions { On = Network.Sim, MaxRounds = 20_000, KeepsToIterative = true };
        SolveResult Solve(string method, double tolerance = 1e-5) =>
            Solver.Solve(problem, options with { Method = method, Tolerance = tolerance });

        SolveResult auto = Solve("auto");
        IEnumerable<string> named = Named.Select(method => Cell(Solve(method)));
        Markdown.Row([name, $"{Cell(auto)} ({auto.Method})", $"{auto.Rounds:N0}", Cell(Solve("auto", 1e-10)), .. named]);
    }

    private static string Cell(SolveResult result) => result.Status switch
    {
        SolveStatus.Converged => $"{result.RoundsToTolerance:N0}",
        SolveStatus.Stalled => $"stalls at {result.Error:0e0}",
        SolveStatus.MaxRounds => $"over {result.Rounds:N0}",
        SolveStatus.Diverged => "diverges",
        _ => throw new InvalidOperationException(result.Advice),
    };
}
