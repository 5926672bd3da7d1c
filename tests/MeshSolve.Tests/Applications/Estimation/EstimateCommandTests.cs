using System.Text.Json;
using MeshSolve.Examples;
using MeshSolve.Tests.Support;
using MeshSolve.Tests.Testbeds;

namespace MeshSolve.Tests.Applications.Estimation;

public sealed class EstimateCommandTests : IDisposable
{
    private const string Triangle = "a,b,c\n-1,1,0\n0,-1,1\n-1,0,1\n";

    private static readonly string[] Clocks = ["estimate", CliRun.Example("clocks-model.csv"), CliRun.Example("clocks.csv")];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_example_names_its_bad_measurement_and_without_it_finds_the_true_offsets()
    {
        string[] lines = File.ReadAllLines(Clocks[2]);
        string mended = _folder.Write("mended.csv", string.Join('\n', lines.Select(line =>
            line.StartsWith(ExampleClocks.Delayed + ",", StringComparison.Ordinal) ? $"{ExampleClocks.Delayed},," : line)));

        CliRun bad = CliRun.Of([.. Clocks, "--json"]), good = CliRun.Of([.. Clocks[..2], mended, "--on", "sim", "--json"]);

        Assert.Equal(ExampleClocks.Delayed, bad.Json.GetProperty("worstMeasurements")[0].GetProperty("id").GetString());
        Assert.Contains($"Check measurement {ExampleClocks.Delayed}", bad.Json.GetProperty("warnings")[0].GetString());
        Assert.Equal(("converged", 18, 17), (good.Status, bad.Number("degreesOfFreedom"), good.Number("degreesOfFreedom")));
        Assert.Contains($"Left out for lack of a value: measurement {ExampleClocks.Delayed}.", good.Error);
        Assert.Empty(good.Json.GetProperty("warnings").EnumerateArray());
        Assert.All(ErrorsOf(good), (error, clock) => Assert.Equal(ExampleClocks.OffsetsMs[clock], good.X[clock], 3 * error));
    }

    [Fact]
    public void Differences_alone_need_an_unknown_that_is_held()
    {
        string saved = _folder.PathOf("x.csv");

        CliRun floating = Estimate(Triangle, "1\n1\n5\n"), held = Estimate(Triangle, "1\n1\n5\n", "--ground", "b", "--out", saved, "--json");

        Assert.Contains("do not determine unknowns a, b and c. That takes at least 1 more measurement.", floating.Error);
        Assert.Equal([-2, 0, 2], held.X.Select(x => Math.Round(x, 4)));
        Assert.Equal([0.816497, 0, 0.816497], ErrorsOf(held).Select(error => Math.Round(error, 6)));
        Assert.Equal((3, 1), (Math.Round(held.Number("chiSquare"), 9), held.Number("degreesOfFreedom")));
        Assert.Contains("every variance is taken to be 1", held.Error);
        Assert.Equal(["id,value,standard_error", "b,0,0"], File.ReadLines(saved).Where(line => line[0] is 'i' or 'b'));
    }

    [Theory]
    [InlineData("a,b,c,d\n1,0,0,0\n0,1,-1,0\n0,2,-2,0\n1,0,0,1\n", "1\n2\n3\n4\n", "do not determine unknowns b and c. That")]
    [InlineData("a,b\n1,0\n2,0\n3,0\n", "1\n2\n3\n", "do not determine unknown b. No measurement with a value has it in it.")]
    [InlineData("a,b\n1,0\n2,0\n0,1\n", "value\n1\n2\nNaN\n", "do not determine unknown b.")]
    [InlineData("a,b,c,d\n1,-1,0,0\n0,0,1,1\n", "1\n2\n", "unknowns a, b, c and d. That takes at least 2 more")]
    [InlineData("a,b\n1,0\n0,1\n1,-1\n", "value,variance\n1,1\n2,1\n0,1e-60\n", "measurement 3 (variance 1e-60) drowns")]
    [InlineData("a,b\n1,0\n1,-1\n", "value,variance\n1,1e60\n2,1\n", "such as measurement 1 (variance 1e60)")]
    [InlineData("a,b\n1,0\n0,1\n1,-1\n", "value,variance\n1,0.7\n2,1.3\n0.3,1.3e-13\n", "even their exact solution has an error of")]
    [InlineData("a,b\n1,1\n1e-8,0\n0,1e-8\n", "2\n1e-8\n1e-8\n", "lose the answer")]
    [InlineData("a,b\n1,100000001\n1,100000002\n1,100000003\n", "1\n2\n4\n", "columns for unknowns a and b are nearly dependent")]
    public void A_model_without_a_sound_answer_is_not_verified(string model, string measurements, string message)
    {
        CliRun run = Estimate(model, measurements);

        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("chebyshev")]
    public void An_exact_value_and_a_worthless_guess_do_no_harm(string method)
    {
        const string measurements = "value,variance\n1,1\n1,1\n5,1\n0.1,1e-60\n1000,1e60\n";

        CliRun run = Estimate(Triangle + "3,0,0\n0,0,1\n", measurements, "--method", method, "--json");

        Assert.Equal("converged", run.Status);
        Assert.Equal([0.0333, 2.0333, 4.0333], run.X.Select(x => Math.Round(x, 4)));
        Assert.Equal(3, run.Number("chiSquare"), 1e-9);
    }

    [Theory]
    [InlineData("value,variance\n1,1\n1.5,1\n2,1e60\n", "", "In effect, the measurements do not determine unknown b")]
    [InlineData("value,sigma\n1e9,0.1\n1000000000.1,0.1\n3,0.1\n", "--method jacobi", "more than the median standard error")]
    public void An_estimate_that_is_worth_less_than_it_seems_draws_a_warning(string measurements, string options, string warning)
    {
        CliRun run = Estimate("a,b\n3,0\n3,0\n0,1\n", measurements, options.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(warning, run.Error);
    }

    [Fact]
    public void A_testbed_gives_the_same_and_keeps_the_model_for_a_later_collect()
    {
        using var lab = new Lab(3).Start();
        lab.BindSensors("""[{ "row": 1, "channel": 0 }]""");

        CliRun run = CliRun.Of([.. Clocks, "--testbed", lab.Root, "--placement", _folder.Write("p.csv", "id,board\nc12,0\n"), "--json"]);
        CliRun collected = lab.Collect(), set = lab.Run("set", "c1", "5");

        Assert.Equal(("converged", 0), (run.Status, run.Json.GetProperty("boardOfRow")[11].GetInt32()));
        Assert.Contains("are not used", run.Error);
        Assert.All(
            ["x", "reference", "ids", "standardErrors", "chiSquare", "worstMeasurements"],
            field => Assert.True(JsonElement.DeepEquals(run.Json.GetProperty(field), collected.Json.GetProperty(field)), field));
        Assert.Equal(2, set.ExitCode);
    }

    private static double[] ErrorsOf(CliRun run) =>
        [.. run.Json.GetProperty("standardErrors").EnumerateArray().Select(error => error.GetDouble())];

    private CliRun Estimate(string model, string measurements, params string[] options) =>
        CliRun.Of(["estimate", _folder.Write("h.csv", model), _folder.Write("z.csv", measurements), "--on", "sim", .. options]);
}
