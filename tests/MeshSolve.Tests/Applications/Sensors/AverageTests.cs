using MeshSolve.Applications.Sensors;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Applications.Sensors.SensorFixtures;

namespace MeshSolve.Tests.Applications.Sensors;

public class AverageTests
{
    [Theory]
    [InlineData("--on", "local")]
    [InlineData("--on", "sim", "--loss", "0.3")]
    public void Every_sensor_of_the_example_ends_with_the_mean(params string[] options)
    {
        double mean = ExampleValues.Average();

        var run = CliRun.Of(["average", ExampleReadings, "--range", "8", "--json", .. options]);

        Assert.Equal(("converged", 0), (run.Status, run.ExitCode));
        Assert.All(run.X.Append(run.Number("mean")), x => Assert.Equal(mean, x, 1e-5 * mean));
        Assert.Equal("s48", run.Json.GetProperty("ids")[47].GetString());
    }

    [Fact]
    public void The_saved_file_keeps_the_ids()
    {
        using var folder = new ScratchFolder();
        string readings = folder.Write("r.csv", "id,value\nroof,1\ncellar,2\nyard,6\n");
        string links = folder.Write("l.csv", "roof,yard\nyard,cellar\n");

        Assert.Equal(0, CliRun.Of("average", readings, "--links", links, "--on", "sim", "--out", folder.PathOf("out.csv")).ExitCode);

        string[][] rows = [.. File.ReadLines(folder.PathOf("out.csv")).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(["roof", "cellar", "yard"], rows.Select(row => row[0]));
        Assert.All(rows, row => Assert.Equal(3, double.Parse(row[1], null), 3e-5));
        AssertRefused(CliRun.Of("average", readings, "--links", links, "--out", links), "overwrite");
    }

    [Fact]
    public void Random_networks_reach_1e_10_with_float32_messages()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            int size = random.Next(1, 40);
            double unit = Math.Pow(10, random.Next(-50, 50));
            var problem = new AverageProblem(Connected(size, random), Uniform(size, random).Select(value => value * unit));

            AssertConverged(Solver.Solve(problem, Sim with { Tolerance = 1e-10 }), $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(0.0, 0.0, 0.0, 0.0)]
    [InlineData(0.0, -1.0, 0.0, 1.0)]
    [InlineData(0.0, 0.1, 0.2, -0.3)]
    [InlineData(1e-8, 0.1, 0.2, -0.29999997)]
    [InlineData(7.7, 7.7, 7.7, 7.7)]
    [InlineData(3.3, 3.3)]
    public void Boards_stop_soon_on_a_mean_of_zero_and_other_corners(double mean, params double[] readings)
    {
        SolveResult result = Solver.Solve(new AverageProblem(Grid(readings.Length, 1), readings), Sim);

        AssertConverged(result);
        Assert.InRange(result.Rounds, 1, 60);
        Assert.All(result.X, x => Assert.Equal(mean, x.Real, 1e-15 + (1e-5 * mean)));
    }

    [Fact]
    public void Fixed_rounds_give_the_same_bits_on_any_number_of_boards()
    {
        var problem = new AverageProblem(Grid(4, 3), Uniform(12, new Random(1)));
        var options = Sim with { Rounds = 7, Faults = new Faults { Loss = 0.3 } };

        Assert.Equal(Solver.Solve(problem, options with { Boards = 1 }).X, Solver.Solve(problem, options with { Boards = 12 }).X);
    }

    [Fact]
    public void A_disconnected_network_is_refused_with_its_parts_and_a_range_that_works()
    {
        using var folder = new ScratchFolder();
        string readings = folder.Write("r.csv", "id,x,y,value\na,0,0,1\nb,1,0,2\nc,5,4,3\n");

        AssertRefused(CliRun.Of("average", readings, "--range", "2"), "2 parts", "(a, b)", "sensor c alone", "--range 5.66");
        AssertRefused(CliRun.Of("average", readings), "--range 5.66");
        Assert.Equal(0, CliRun.Of("average", readings, "--range", "5.66", "--on", "sim").ExitCode);
    }

    [Theory]
    [InlineData("id,x,y,value\na,0,0,\nb,1,0,\n", "No sensor has a reading")]
    [InlineData("id,x,y,value\na,0,0,1\nb,1,0,1e300\n", "'b'")]
    [InlineData("id,value\na,1\nb,2\n", "no x and y")]
    public void Unusable_readings_are_named(string table, string phrase)
    {
        using var folder = new ScratchFolder();

        AssertRefused(CliRun.Of("average", folder.Write("r.csv", table), "--range", "2"), phrase);
    }

    [Theory]
    [InlineData("--method", "licd", "smooth --alpha")]
    [InlineData("--schedule", "async", "lockstep only")]
    [InlineData("--eta", "2", "takes none of")]
    [InlineData("--links", "links.csv", "give one")]
    public void Options_that_cannot_work_are_refused(string flag, string value, string phrase) =>
        AssertRefused(CliRun.Of("average", ExampleReadings, "--range", "8", flag, value), phrase);
}
