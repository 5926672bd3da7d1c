using MeshSolve.Applications.Sensors;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Tests.Applications.Sensors;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Soak;

/// <summary>
/// Random sensors, layouts and networks, with deaths, returns, splits and flapping. Every answer on the way must be right, and once the
/// mishaps that pass are over, the boards must find the answer for those that last.
/// </summary>
public class SurvivalSoakTests
{
    private const int MishapsMs = 20_000;
    private const int Tries = 5;

    [Fact]
    public void No_seed_gives_a_wrong_answer_or_hangs() => Seeds.Try(nameof(SurvivalSoakTests), "1-100", Soak);

    private static void Soak(int seed)
    {
        var random = new Random(seed);
        using SurvivingJob job = Draw(random, seed);
        SimulatedMesh mesh = job.Mesh;
        long endMs = mesh.NowMs + (2 * MishapsMs);
        for (int mishaps = random.Next(6); mishaps > 0; mishaps--)
        {
            int durationMs = random.Next(1, random.Next(3) == 0 ? 300 : MishapsMs);
            mesh.At(mesh.NowMs + random.Next(random.Next(3) == 0 ? 300 : MishapsMs), () => Ordeal.Strike(job, random, durationMs));
        }

        // In the thick of it the host may find nobody, but it must never vouch for a wrong answer, nor find fault with a right one.
        mesh.RunFor(random.Next(MishapsMs));
        SolveResult early = job.Collect();
        Assert.True(early.Status is SolveStatus.Converged or SolveStatus.Unreachable, $"{early.Status}: {early.Advice}");
        job.RunUntil(endMs);
        for (int lasting = random.Next(3); lasting > 0; lasting--)
        {
            Ordeal.Strike(job, random, durationMs: null);
            mesh.RunFor(random.Next(3_000));
        }

        foreach (SimulatedBoard board in mesh.Boards)
        {
            board.Sensor = _ => 1_000;
        }

        mesh.RunFor(5_000);
        Assert.True(!job.Living.Any() || Enumerable.Range(0, Tries).Any(_ => CollectsTruth(job)), "No answer had all that works.");
    }

    /// <summary>Under heavy loss a board or a link may pass for dead for a moment. That is a right answer too, but not the last.</summary>
    private static bool CollectsTruth(SurvivingJob job)
    {
        job.RunUntilRight(limitMs: 3_600_000);
        SolveResult result = job.Collect();
        SensorFixtures.AssertConverged(result, $"{result.Choice} on [{string.Join(' ', job.Living)}], {job.Mesh.Faults}");
        return result.AbsentBoards.SequenceEqual(job.Deployment.Layout.Boards.Except(job.Living))
            && job.Truth().Zip(result.X).All(x => x.First.Equals(x.Second.Real) || Math.Abs(x.First - x.Second.Real) < 3e-4);
    }

    private static SurvivingJob Draw(Random random, int seed)
    {
        Faults faults = Mishaps.DrawFaults(random);
        var options = new SolveOptions
        {
            On = Network.Sim,
            Seed = seed,
            Faults = faults,
            Tolerance = 1e-4,
            Survive = TimeSpan.FromSeconds(random.Next(faults.WifiDelays ? 5 : 3, 13)),
        };
        int size = random.Next(1, 25), boards = random.Next(1, Math.Min(size, 10) + 1);
        SensorNetwork network = SensorFixtures.Connected(size, random);
        bool hasGaps = random.Next(4) == 0;
        double[] readings =
            [.. Enumerable.Range(0, size).Select(row => hasGaps && row > 0 && random.Next(4) == 0 ? double.NaN : 1 + random.NextDouble())];
        SensorProblem problem = random.Next(8) switch
        {
            < 5 => new AverageProblem(network, readings),
            < 7 => SmoothingProblem.For(options, network, readings, new(0.2 + (4 * random.NextDouble()))),
            _ => SmoothingProblem.For(options, network, readings, new(0.2 + random.NextDouble(), 0.5, random.Next(2) == 0 ? 1 : null)),
        };

        // Rows that are dealt out at random leave each board with several clusters, in different parts once others are gone.
        int[] dealt = [.. Enumerable.Range(0, size).Select(row => row % boards).OrderBy(_ => random.Next())];
        Layout layout = random.Next(2) == 0
            ? Layout.Split(problem.Couplings, boards)
            : new Layout(problem.Couplings, [.. Enumerable.Range(0, boards)], dealt);
        SensorInput[] inputs = random.Next(3) == 0 ? [new SensorInput(0, 0, Gain: 0.001, Offset: 0.5, random.Next(10, 4_000))] : [];
        var job = new SurvivingJob(problem, options, layout, inputs);
        job.Mesh.Boards[layout.PlaceOfRow[0]].Sensor = _ => random.Next(1_500);
        return job;
    }
}
