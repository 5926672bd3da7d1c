using MeshSolve.Core.Wire;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Tests.Support;

namespace MeshSolve.Benchmarks;

/// <summary>What <c>auto</c> takes on 8 simulated boards with Wi-Fi's delays, beside the best iterative method.</summary>
internal static class TreeBenchmark
{
    private const int Seeds = 21;
    private const int VerbOffset = 16;

    private static readonly SolveOptions Wifi = new() { On = Network.Sim, Boards = 8, Faults = new() { WifiDelays = true } };

    public static void Run(string[] folders)
    {
        Markdown.Header(
            "Problem", "Rounds", "to 1e-10", "Seconds", "After a change", "Edge frames", "Asks and hellos", "Fullest board, bytes",
            "Iterating: rounds", "seconds", "edge frames");
        foreach (var (name, problem) in Workloads.Systems(folders))
        {
            SolveResult[] runs = [.. Enumerable.Range(1, Seeds).Select(seed => Solve(problem, Wifi with { Seed = seed }))];
            SolveResult iterating = Solve(problem, Wifi with { KeepsToIterative = true });
            var builder = new JobBuilder(runs[0].Deployment);
            Markdown.Row(
                runs[0].Method == "tree" ? name : $"{name} ({runs[0].Method})",
                $"{runs[0].Rounds:N0}",
                $"{Solve(problem, Wifi with { Tolerance = 1e-10 }).Rounds:N0}",
                $"{Median(runs.Select(run => run.VirtualMs!.Value)) / 1e3:0.0}",
                $"{Median(Enumerable.Range(1, Seeds).Select(seed => MsAfterChange(problem, seed))) / 1e3:0.0}",
                $"{Median(runs.Select(run => run.Datagrams)):N0}",
                $"{Median(runs.Select(run => run.ControlDatagrams)):N0}",
                $"{Enumerable.Range(0, runs[0].Boards).Max(place => BoardMemory.Of(builder.Build(place))):N0}",
                $"{iterating.Rounds:N0}", $"{iterating.VirtualMs / 1e3:N0}", $"{iterating.Datagrams:N0}");
        }
    }

    /// <summary>From a board's hearing of a new reading, on a random row, to the last step of any board.</summary>
    private static long MsAfterChange(LinearProblem problem, int seed)
    {
        using var job = new SimulatedJob(problem, Wifi with { Seed = seed }).Provision();
        SimulatedMesh mesh = job.Mesh;
        job.Collect();
        mesh.RunFor(60_000);
        long? heardMs = null;
        long steppedMs = 0;
        mesh.Stepped += _ => steppedMs = mesh.NowMs;
        mesh.Delivered += (frame, _, _) => heardMs ??= frame[1] == Frame.Request && (Verb)frame[VerbOffset] == Verb.Set ? mesh.NowMs : null;
        job.Set(mesh.Random.Next(problem.Size), 2);
        mesh.RunFor(60_000);
        Verified(job.Collect());
        return steppedMs - heardMs!.Value;
    }

    private static SolveResult Solve(Problem problem, SolveOptions options) => Verified(Solver.Solve(problem, options));

    private static SolveResult Verified(SolveResult result) =>
        result.Status == SolveStatus.Converged ? result : throw new InvalidOperationException(result.Advice);

    private static long Median(IEnumerable<long> values) => values.Order().ElementAt(Seeds / 2);
}
