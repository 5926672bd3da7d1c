using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Solving;

namespace MeshSolve.Benchmarks;

/// <summary>What 500 rounds of LiCD cost on a 4 × 4 grid of simulated boards, one row each. Every datagram between boards counts.</summary>
internal static class RadioBenchmark
{
    private const int Rounds = 500;
    private const int Seeds = 10;
    private const int QuietMs = 600_000;

    private static readonly SolveOptions Options = new() { On = Network.Sim, Method = "licd", Boards = 16, Rounds = Rounds };

    public static void Run()
    {
        LinearProblem problem = Workloads.SensorGrid(4, alpha: 5);
        Cost lossless = Measure(problem, new Faults());
        Markdown.Header(
            "Network", "Datagrams per directed link per round", "× lossless", "Bytes per edge frame", "ms per round", "× lossless");
        (string, Faults)[] networks =
        [
            ("No loss", new()),
            ("10% loss", new() { Loss = 0.1 }),
            ("30% loss", new() { Loss = 0.3 }),
            ("50% loss", new() { Loss = 0.5 }),
            ("Wi-Fi delays", new() { WifiDelays = true }),
            ("Wi-Fi delays, 10% loss", new() { WifiDelays = true, Loss = 0.1 }),
        ];
        foreach (var (name, faults) in networks)
        {
            Cost cost = Measure(problem, faults);
            Markdown.Row(
                name, $"{cost.Datagrams:0.000}", $"{cost.Datagrams / lossless.Datagrams:0.00}", $"{cost.FrameBytes:0.0}",
                $"{cost.Ms:0.0}", $"{cost.Ms / lossless.Ms:0.00}");
        }

        Console.WriteLine($"\nAfter convergence: {QuietDatagrams(problem):0.00} datagrams per link, both directions together, in 10 s.");
    }

    private static Cost Measure(LinearProblem problem, Faults faults)
    {
        SolveResult[] runs =
            [.. Enumerable.Range(1, Seeds).Select(seed => Solver.Solve(problem, Options with { Faults = faults, Seed = seed }))];
        return runs.All(run => run.Status == SolveStatus.Completed)
            ? new Cost(
                runs.Average(run => (double)(run.Datagrams + run.ControlDatagrams) / run.Traffic.Count / Rounds),
                runs.Average(run => (double)run.Bytes / run.Datagrams),
                runs.Average(run => (double)run.VirtualMs!.Value / Rounds))
            : throw new InvalidOperationException("A run did not complete.");
    }

    private static double QuietDatagrams(LinearProblem problem)
    {
        var deployment = Deployment.Prepare(
            problem, Options with { Rounds = null }, new Site(Layout.Split(problem.Couplings, 16)), CancellationToken.None);
        using var mesh = new SimulatedMesh(16, new Faults(), seed: 1);
        new Provisioner(mesh.Client, Patience.For(Options)).Provision(deployment);
        MeshRun.Collect(mesh.Client, deployment, Patience.For(Options));
        int datagrams = 0;
        mesh.Delivered += (_, _, _) => datagrams++;
        mesh.RunFor(QuietMs);
        return datagrams / (deployment.Layout.Links.EntryCount / 2.0) / (QuietMs / 10_000);
    }

    private sealed record Cost(double Datagrams, double FrameBytes, double Ms);
}
