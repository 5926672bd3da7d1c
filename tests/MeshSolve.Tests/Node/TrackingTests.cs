using MeshSolve.Applications.Sensors;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Tests.Applications.Sensors;
using MeshSolve.Tests.Support;
using Xunit.Abstractions;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Node;

/// <summary>Sensors that are noisy, that drift, and that fail.</summary>
public class TrackingTests(ITestOutputHelper log)
{
    private const int PeriodMs = 20;

    public static TheoryData<string> Kinds =>
        [.. MethodVariant.All.Select(variant => variant.Name), "async", "mean", "smooth", "robust"];

    [Fact]
    public void Noise_within_the_deadband_wakes_no_board()
    {
        var random = new Random(1);
        (int Solves, long Datagrams) InTenMinutes(double deadband)
        {
            using SimulatedJob job = Sensing(Grid(3), Sim, _ => 20 + (0.1 * random.NextDouble()), new() { Deadband = deadband }, 1_000);
            job.Collect();
            int solves = job.Statuses[0].Solves;
            long datagrams = 0;
            job.Mesh.Delivered += (_, _, _) => datagrams++;
            job.Mesh.RunFor(600_000);
            return (job.Statuses[0].Solves - solves, datagrams);
        }

        var (without, with) = (InTenMinutes(0), InTenMinutes(0.1));

        log.WriteLine($"(solves, datagrams): {without} without a deadband, {with} with one");
        Assert.InRange(without.Solves, 500, int.MaxValue);
        Assert.Equal(0, with.Solves);
        Assert.InRange(with.Datagrams, 1, without.Datagrams / 50);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_slow_drift_is_followed_in_steps_of_the_deadband(int sign)
    {
        double counts = 0;
        using SimulatedJob job = Sensing(Grid(2), Sim, _ => counts, new() { Deadband = 2 });

        double[] used = [.. Enumerable.Range(0, 8).Select(step => Use(job, () => counts = sign * step))];

        Assert.Equal([0, 0, 0, 3, 3, 3, 6, 6], used.Select(value => sign * value));
    }

    [Fact]
    public void The_first_reading_replaces_the_files_however_near_it_is()
    {
        double near = Grid(2).Readings[0].Real + 0.01;
        using SimulatedJob job = Sensing(Grid(2), Sim, _ => near, new() { Deadband = 5 });

        Assert.Equal(near, job.Collect().Readings[0]);
    }

    [Fact]
    public void A_reading_outside_the_range_is_counted_and_never_used()
    {
        double counts = 4095, inFile = Grid(2).Readings[0].Real;
        using SimulatedJob job = Sensing(Grid(2), Sim, _ => counts, new() { Min = -20, Max = 60 });
        double[] readings = [4095, 60, 60.001, -20, -20.001, double.PositiveInfinity, double.NaN, 21];

        double[] used = [.. readings.Select(reading => Use(job, () => counts = reading))];

        Assert.Equal([inFile, 60, 60, -20, -20, -20, -20, 21], used);
        int faults = job.Statuses[0].SensorFaults;
        job.Mesh.RunFor(10 * PeriodMs);
        Assert.Equal(faults, job.Statuses[0].SensorFaults);
        counts = 61;
        job.Mesh.RunFor(10 * PeriodMs);
        Assert.Equal(faults + 10, job.Statuses[0].SensorFaults);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Sensors_that_never_rest_give_one_verified_answer_after_another(string kind)
    {
        var random = new Random(1);
        SolveOptions lossy = Sim with { Faults = new Faults { Loss = 0.1 } };
        SensorNetwork network = SensorFixtures.Grid(3, 3);
        double[] values = SensorFixtures.Uniform(9, random);
        var (problem, options) = kind switch
        {
            "mean" => (new AverageProblem(network, values), lossy),
            "smooth" => (new SmoothingProblem(network, values, new(1)), lossy),
            "robust" => (new SmoothingProblem(network, values, new(1, 0.5, 1)), lossy),
            "async" => (Grid(3, alpha: 1), lossy with { Method = "minsum", Schedule = Schedule.Async }),
            _ => ((Problem)Grid(3, alpha: 1), MethodVariant.All.Single(variant => variant.Name == kind).In(lossy)),
        };
        using SimulatedJob job = Sensing(problem, options, row => values[row] + (0.05 * random.NextDouble()), new());

        job.Mesh.RunFor(60_000);
        int alone = job.Statuses.Min(status => status.Solves);
        long startMs = job.Mesh.NowMs;
        SolveResult[] answers = [.. Enumerable.Range(0, 5).Select(_ => job.Collect())];
        long eachMs = (job.Mesh.NowMs - startMs) / answers.Length;

        log.WriteLine($"{kind}: {alone} solves in a minute with no host, then an answer every {eachMs} ms");
        Assert.InRange(alone, 5, int.MaxValue);
        Assert.All(answers, answer => Assert.Equal(SolveStatus.Converged, answer.Status));
        Assert.Equal(answers.Length, answers.DistinctBy(answer => answer.Readings[0]).Count());
        Assert.InRange(eachMs, 1, 2_000 + (4 * 60_000 / alone));
        Assert.All(job.Mesh.Boards, board => Assert.Equal(1, board.Flash.Writes));
    }

    /// <summary>Every row is bound to the channel of its own number, with these limits.</summary>
    private static SimulatedJob Sensing(
        Problem problem, SolveOptions options, Func<int, double> read, SensorLimits limits, int periodMs = PeriodMs)
    {
        var job = new SimulatedJob(problem, options with { Boards = 3 });
        job.Deployment = job.Deployment with
        {
            Sensors = [.. Enumerable.Range(0, problem.Size).Select(row => new SensorInput(row, row, 1, 0, periodMs, limits))],
        };
        foreach (SimulatedBoard board in job.Mesh.Boards)
        {
            board.Sensor = read;
        }

        return job.Provision();
    }

    /// <summary>The first row's reading in the verified answer after a change.</summary>
    private static double Use(SimulatedJob job, Action change)
    {
        change();
        job.Mesh.RunFor(3 * PeriodMs);
        SolveResult result = job.Collect();
        Assert.Equal(SolveStatus.Converged, result.Status);
        return result.Readings[0].Real;
    }
}
