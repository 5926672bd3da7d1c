using MeshSolve.Applications.Sensors;
using MeshSolve.Formats.Sensors;
using MeshSolve.Problems;

namespace MeshSolve.Benchmarks;

/// <summary>
/// The rounds of robust smoothing on 8 simulated boards, stopping included: thermometers across a step, a few of them stuck at −127.
/// </summary>
internal static class SmoothBenchmark
{
    private static readonly SmoothingObjective Objective = new(Alpha: 4, StepScale: 0.1, OutlierScale: 1);

    public static void Run()
    {
        Markdown.Header("Sensors", "Stuck", "auto", "nesterov", "convex-glicd");
        (string Name, SensorNetwork Network)[] networks =
        [
            ("8 in a line", SensorNetwork.Numbered(8, ProblemGenerator.GridLinks(8, 1))),
            ("8 × 6 grid", SensorNetwork.Numbered(48, ProblemGenerator.GridLinks(8, 6))),
            ("10 × 10 grid with diagonals", SensorNetwork.Numbered(100, Workloads.NinePointLinks(10))),
            ("54 at random, linked within 9 m", Scattered(54, sideMetres: 35, rangeMetres: 9)),
        ];
        foreach (var (name, network) in networks)
        {
            Measure(name, network, stuck: 0);
            Measure(name, network, stuck: network.Ids.Count < 10 ? 2 : 3);
        }
    }

    private static SensorNetwork Scattered(int count, double sideMetres, double rangeMetres)
    {
        var random = new Random(1);
        Position[] positions = [.. Enumerable.Range(0, count)
            .Select(_ => new Position(sideMetres * random.NextDouble(), sideMetres * random.NextDouble())).OrderBy(position => position.X)];
        return SensorNetwork.Numbered(count, RadioRange.Links(positions, rangeMetres));
    }

    private static void Measure(string name, SensorNetwork network, int stuck)
    {
        var random = new Random(1);
        int size = network.Ids.Count;
        double[] readings = [.. Enumerable.Range(0, size).Select(row => (row < size / 2 ? 20 : 26) + (0.8 * (random.NextDouble() - 0.5)))];
        foreach (int row in Enumerable.Range(0, size).OrderBy(_ => random.Next()).Take(stuck))
        {
            readings[row] = -127;
        }

        SolveResult Solve(string method) => Solver.Solve(
            new SmoothingProblem(network, readings, Objective),
            new SolveOptions { On = Network.Sim, Method = method, Faults = new Faults { WifiDelays = true } });
        static string Cell(SolveResult result) => result.Status == SolveStatus.Converged ? $"{result.Rounds:N0}" : $"{result.Status}";

        SolveResult auto = Solve("auto");
        Markdown.Row(name, $"{stuck}", $"{Cell(auto)} ({auto.Method})", Cell(Solve("nesterov")), Cell(Solve("convex-glicd")));
    }
}
