using MeshSolve.Applications.Sensors;
using MeshSolve.Planning;
using MeshSolve.Testbeds.Files;
using MeshSolve.Testbeds.Records;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Applications.Sensors.SensorFixtures;

namespace MeshSolve.Tests.Applications.Sensors;

public class MissingReadingTests
{
    private const double None = double.NaN;

    private static readonly (int, int)[] Line = [(0, 1), (1, 2), (2, 3), (3, 4)];

    /// <summary>With α = 1 on the line, the ends solve (x − y) + (x − x')/3 = 0, and the rest lies evenly between or follows.</summary>
    private static readonly double[] Gappy = [0, None, None, 10, None], Filled = [2, 4, 6, 8, 8];

    [Theory]
    [InlineData("tree")]
    [InlineData("mean")]
    public void A_sensor_without_a_reading_relays_and_does_not_count_in_the_mean(string method)
    {
        SolveResult result = Solver.Average([1, None, None, 2, 6], Line, Sim with { Method = method, Boards = 5, Tolerance = 1e-10 });

        AssertConverged(result);
        Assert.All(result.X, x => Assert.Equal(3, x.Real, 1e-9));
    }

    [Theory]
    [InlineData("tree")]
    [InlineData("chebyshev")]
    [InlineData("licd")]
    [InlineData("glicd")]
    [InlineData("minsum")]
    [InlineData("jacobi")]
    [InlineData("nesterov")]
    public void Smoothing_fills_it_in(string method)
    {
        SolveResult result = Solver.Smooth(Gappy, Line, alpha: 1, options: Sim with { Method = method });

        AssertConverged(result);
        Assert.Equal(Filled, result.X.Select(x => x.Real), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void Robust_smoothing_fills_it_in_from_its_own_side_of_a_step()
    {
        double[] readings = ExampleValues;
        readings[9] = readings[10] = readings[22] = None;

        SolveResult result = Solver.Solve(new SmoothingProblem(Grid(8, 6), readings, new SmoothingObjective(4, 0.1, 1)), Sim);

        AssertConverged(result);
        Assert.Equal([20, 20, 26], [result.X[9].Real, result.X[10].Real, result.X[22].Real], (a, b) => Math.Abs(a - b) < 0.6);
    }

    [Theory]
    [InlineData(-127, 1_200)]
    [InlineData(1_000, 3_000)]
    public void It_finds_the_middle_between_a_sound_and_a_stuck_neighbour(double stuck, int mostRounds)
    {
        SolveResult result = Solver.Smooth([20, 21, None, stuck, 20], Line, 4, stepScale: 0.1, outlierScale: 1, Sim with { Boards = 2 });

        AssertConverged(result);
        Assert.Equal((result.X[1].Real + result.X[3].Real) / 2, result.X[2].Real, 0.01);
        Assert.InRange(result.Rounds, 1, mostRounds);
    }

    [Theory]
    [InlineData("tree")]
    [InlineData("mean")]
    public void A_stored_job_keeps_its_gaps_when_another_reading_is_set(string method)
    {
        using var folder = new ScratchFolder();
        var problem = new AverageProblem(SensorNetwork.Numbered(5, Line), Gappy);
        using var job = new SimulatedJob(problem, Systems.Live with { Method = method }).Provision();
        StateFile.Write(folder.PathOf("job.json"), JobRecord.Of(job.Deployment));
        job.Deployment = StateFile.Read<JobRecord>(folder.PathOf("job.json")).ToDeployment(CancellationToken.None);

        job.Set(0, 4);
        SolveResult result = job.Collect();

        AssertConverged(result);
        Assert.Equal(7, result.X[1].Real, 1e-4);
    }

    [Fact]
    public void What_cannot_work_is_refused_with_its_cause()
    {
        static string Refusal(Func<object> solve) => Assert.Throws<InvalidInputException>(solve).Message;
        var wired = new Site(Layout.OneBoard(SensorNetwork.Numbered(5, Line).Graph)) { Sensors = [new SensorInput(1, 0, 1, 0, 100)] };

        Assert.Contains("No sensor has a reading", Refusal(() => Solver.Average([None, None], [(0, 1)], Sim)));
        Assert.Contains("no path to a sensor that has one", Refusal(() => Solver.Smooth([1, 2, None], [(0, 1)], 1, options: Sim)));
        Assert.Contains(
            "step scales apart",
            Refusal(() => Solver.Smooth([0, None, None, 1e10], [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], 1, 0.1, options: Sim)));
        Assert.Contains("sensor 1 has none", Refusal(() => Solver.Smooth(Gappy, Line, 1, options: Sim with { Eta = 1 })));
        Assert.Contains(
            "sensor 2 is missing, but it has an analog input",
            Refusal(() => Deployment.Prepare(new AverageProblem(SensorNetwork.Numbered(5, Line), Gappy), Sim, wired, default)));
    }

    [Fact]
    public void Readings_far_outside_the_others_draw_a_warning_that_names_them()
    {
        SolveResult result = Solver.Average([20.5, -127, 21, 85, 20.8], Line, Sim);

        Assert.StartsWith("Sensors 1 (-127), 3 (85) read far outside the others' 20.5 to 21.", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData(new[] { 20, 20, 20, 20.5 }, new int[0])]
    [InlineData(new[] { 1.0, 2, 9 }, new int[0])]
    [InlineData(new[] { 1, 10, 30, 100, 300, 1000.0 }, new int[0])]
    [InlineData(new[] { 20.1, 20.2, 20.3, 20.4, 20.5, 26.1, 26.2, 26.3, 26.4 }, new int[0])]
    [InlineData(new[] { 20, None, 20.5, -127 }, new[] { 3 })]
    [InlineData(new[] { 0, 0, 9.9e37, 0 }, new[] { 2 })]
    [InlineData(new[] { -127, 20.1, -127, 20.2, -127, 20.3, -127, 20.4, 20.5 }, new[] { 0, 2, 4, 6 })]
    public void Far_means_few_and_beyond_a_wide_gap(double[] readings, int[] far) => Assert.Equal(far, FarReadings.Find(readings).Rows);
}
