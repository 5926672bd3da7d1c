using System.Text.Json;
using MeshSolve.Applications.Sensors;
using MeshSolve.Problems;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Applications.Sensors.SensorFixtures;

namespace MeshSolve.Tests.Applications.Sensors;

public class SmoothTests
{
    private static readonly JsonElement Vector = JsonSerializer.Deserialize<JsonElement>(
        File.ReadAllText(Repository.PathOf("tests/MeshSolve.Tests/Applications/Sensors/smoothing.json")));

    [Fact]
    public void Rounds_one_to_six_match_the_reference_vector()
    {
        foreach (var (index, expected) in Vector.GetProperty("glicd").GetProperty("estimates").EnumerateArray().Index())
        {
            AssertClose(expected, SmoothVector("--eta", "4", "--rounds", $"{index + 1}").X, 1e-6);
        }
    }

    [Theory]
    [InlineData("convex-glicd", "--eta", "4")]
    [InlineData("convex-glicd", "--method", "glicd")]
    [InlineData("convex-glicd", "--method", "glicd", "--schedule", "async", "--loss", "0.3")]
    [InlineData("glicd", "--method", "glicd", "--s", "0.2")]
    [InlineData("licd", "--method", "licd")]
    [InlineData("minsum", "--method", "minsum", "--variances")]
    [InlineData("chebyshev", "--method", "chebyshev", "--tol", "1e-10")]
    [InlineData("tree", "--tol", "1e-10")]
    public void Without_scales_convex_and_linear_methods_agree(string method, params string[] options)
    {
        CliRun run = SmoothVector(options);

        Assert.Equal(("converged", method), (run.Status, run.Json.GetProperty("method").GetString()));
        AssertClose(Vector.GetProperty("solution"), run.X, 1.4e-5);
    }

    [Fact]
    public void Boards_and_the_central_solver_find_the_robust_solution()
    {
        JsonElement expected = Vector.GetProperty("robust").GetProperty("solution");
        var network = SensorNetwork.Numbered(5, Vector.GetProperty("links").Deserialize<int[][]>().Select(link => (link[0], link[1])));
        var problem = new SmoothingProblem(network, Vector.GetProperty("readings").Deserialize<double[]>(), new(4, 0.1, 0.5));

        AssertClose(expected, [.. problem.Solution.Select(x => x.Real)], 1e-11);
        AssertClose(expected, SmoothVector("--step-scale", "0.1", "--outlier-scale", "0.5").X, 1e-5);
    }

    [Fact]
    public void The_two_scales_keep_the_step_and_discount_the_broken_sensor()
    {
        string[] command = ["smooth", ExampleReadings, "--links", ExampleLinks, "--alpha", "4", "--json"];
        static double WorstMiss(CliRun run) => run.X.Select((x, row) => Math.Abs(x - (row % 8 < 4 ? 20 : 26))).Max();

        var robust = CliRun.Of([.. command, "--step-scale", "0.1", "--outlier-scale", "1"]);

        Assert.Equal("converged", robust.Status);
        Assert.InRange(WorstMiss(robust), 0, 0.6);
        Assert.InRange(WorstMiss(CliRun.Of([.. command, "--on", "sim"])), 2, 25);
    }

    [Fact]
    public void Rounding_errors_cancel_on_the_papers_stiffest_problem()
    {
        var network = SensorNetwork.Numbered(20, ProblemGenerator.AllLinks(20));
        var problem = new SmoothingProblem(network, Uniform(20, new Random(1)), new SmoothingObjective(40));

        SolveResult result = Solver.Solve(problem, Sim with { Eta = 20, Boards = 2 });

        AssertConverged(result);
        Assert.InRange(result.RoundsToTolerance.Value, 4100, 4200);
        Assert.Contains("below α = 40", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Random_fields_verify_at_any_magnitude()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            int size = random.Next(1, 16);
            double unit = Math.Pow(10, random.Next(-50, 50));
            double? Scale() => random.Next(4) == 0 ? null : unit * Math.Pow(10, 1 - (3 * random.NextDouble()));
            double[] readings = [.. Uniform(size, random).Select(value => unit * (random.Next(10) == 0 ? 50 * value : value))];
            var objective = new SmoothingObjective(Math.Pow(10, 1 - (2 * random.NextDouble())), Scale(), Scale());

            AssertConverged(
                Solver.Solve(new SmoothingProblem(Connected(size, random), readings, objective), Sim with { Boards = 2 }), $"seed {seed}");
        }
    }

    [Fact]
    public void Fixed_rounds_give_the_same_bits_on_any_number_of_boards()
    {
        var problem = new SmoothingProblem(Grid(4, 3), Uniform(12, new Random(1)), new SmoothingObjective(3, 0.1, 0.5));
        var options = Sim with { Rounds = 7, Faults = new Faults { Loss = 0.3 } };

        Assert.Equal(Solver.Solve(problem, options with { Boards = 1 }).X, Solver.Solve(problem, options with { Boards = 12 }).X);
    }

    [Fact]
    public void A_sensor_without_links_keeps_its_reading_and_is_named()
    {
        var problem = new SmoothingProblem(SensorNetwork.Numbered(3, [(0, 1)]), [1, 2, 9], new SmoothingObjective(1, 1, 1));

        SolveResult result = Solver.Solve(problem, Sim with { Boards = 3 });

        AssertConverged(result);
        Assert.Equal(9, result.X[2]);
        Assert.Contains("sensor 3 alone", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData("diverged", "--alpha", "40", "--eta", "5")]
    [InlineData("stalled", "--alpha", "2", "--outlier-scale", "1", "--tol", "1e-12", "--method", "glicd")]
    public void A_wrong_answer_is_not_called_converged(string status, params string[] options)
    {
        var run = CliRun.Of(["smooth", ExampleReadings, "--links", ExampleLinks, "--on", "sim", "--json", .. options]);

        Assert.Equal((status, 1), (run.Status, run.ExitCode));
    }

    [Theory]
    [InlineData("--alpha is required")]
    [InlineData("--alpha must be above zero", "--alpha", "0")]
    [InlineData("--step-scale must be above zero", "--alpha", "1", "--step-scale", "0")]
    [InlineData("--eta must be", "--alpha", "1", "--eta", "-1")]
    [InlineData("cannot be licd", "--alpha", "1", "--step-scale", "1", "--method", "licd")]
    [InlineData("none of --s", "--alpha", "1", "--eta", "1", "--s", "0.5")]
    [InlineData("lockstep only", "--alpha", "1", "--outlier-scale", "1", "--schedule", "async")]
    public void Options_that_cannot_work_are_refused(string phrase, params string[] options) =>
        AssertRefused(CliRun.Of(["smooth", ExampleReadings, "--range", "8", .. options]), phrase);

    private static CliRun SmoothVector(params string[] options)
    {
        using var folder = new ScratchFolder();
        var readings = Vector.GetProperty("readings").EnumerateArray().Select((value, row) => $"{row},{value}\n");
        var links = Vector.GetProperty("links").EnumerateArray().Select(link => $"{link[0]},{link[1]}\n");
        return CliRun.Of([
            "smooth", folder.Write("r.csv", "id,value\n" + string.Concat(readings)), "--links", folder.Write("l.csv", string.Concat(links)),
            "--alpha", $"{Vector.GetProperty("alpha")}", "--on", "sim", "--json", .. options]);
    }

    private static void AssertClose(JsonElement expected, double[] actual, double tolerance) =>
        Assert.Equal(expected.Deserialize<double[]>(), actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
