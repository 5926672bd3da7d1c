using MeshSolve.Formats;
using MeshSolve.Problems;

namespace MeshSolve.Benchmarks;

/// <summary>
/// The rounds that each method takes on 8 simulated boards: on two sensor problems, and on any matrices given, with b all ones.
/// </summary>
internal static class RoundsBenchmark
{
    private static readonly string[] Named = ["licd", "glicd", "minsum", "jacobi"];

    public static void Run(string[] folders)
    {
        Markdown.Header(["Problem", "auto", "auto, stopping included", "auto to 1e-10", .. Named]);
        foreach (string path in folders.SelectMany(folder => Directory.GetFiles(folder, "*.mtx")).Order(StringComparer.OrdinalIgnoreCase))
        {
            if (!path.EndsWith("_b.mtx", StringComparison.Ordinal))
            {
                SparseMatrix matrix = MatrixFile.Read(path, ReadOptions.Default);
                Measure(Path.GetFileNameWithoutExtension(path), new LinearProblem(matrix, LinearProblem.Ones(matrix.Size)));
            }
        }

        Measure("10 × 10 sensor grid", Workloads.SensorGrid(10, alpha: 40));
        Measure("20 sensors, all linked", Workloads.Sensors(20, ProblemGenerator.AllLinks(20), alpha: 40));
    }

    private static void Measure(string name, LinearProblem problem)
    {
        SolveResult Solve(string method, double tolerance = 1e-5) =>
            Solver.Solve(problem, new SolveOptions { On = Network.Sim, Method = method, Tolerance = tolerance, MaxRounds = 20_000 });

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
