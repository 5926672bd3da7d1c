using System.Text.Json;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Cli;

public class AnalyzeAndCompareTests
{
    private static readonly string Cycle = CliRun.Example("cycle.mtx");

    [Fact]
    public void Analyze_describes_the_chorded_cycle()
    {
        var run = CliRun.Of("analyze", Cycle, "--json");

        Assert.Equal([4, 5, 2, 3, 2], new[] { "rows", "edges", "minDegree", "maxDegree", "diameter" }.Select(run.Number));
        Assert.Equal(1.152699, run.Number("walkRadius"), tolerance: 1e-5);
        Assert.Equal(19, run.Number("conditionNumber"), tolerance: 1e-3);
        Assert.Equal(1 - (1 / 1.152699), run.Json.GetProperty("sRanges").GetProperty("doubleLoopAbove").GetDouble(), tolerance: 1e-3);
        Assert.False(run.Json.GetProperty("diagonallyDominant").GetBoolean());
        Assert.Equal(
            ["jacobi", "chebyshev", "tree", "licd --double-loop", "jacobi --double-loop", "minsum --double-loop"],
            Methods(run).Where(method => method.Value.GetProperty("guaranteed").GetBoolean()).Select(method => method.Key));
    }

    [Fact]
    public void Analyze_expects_the_rounds_that_compare_then_takes()
    {
        static int? Count(JsonElement method, string field) =>
            method.GetProperty(field) is { ValueKind: JsonValueKind.Number } count ? count.GetInt32() : null;
        var (analysis, comparison) = (Methods(CliRun.Of("analyze", Cycle, "--json")), Methods(CliRun.Of("compare", Cycle, "--json")));

        Assert.All(
            analysis, method => Assert.Equal(Count(method.Value, "expectedRounds"), Count(comparison[method.Key], "roundsToTolerance")));
        Assert.Equal("diverged", comparison["minsum"].GetProperty("status").GetString());
        Assert.Equal("refused", comparison["minsum-frozen"].GetProperty("status").GetString());
    }

    [Fact]
    public void Compare_counts_one_two_and_three_numbers_on_each_directed_edge()
    {
        using var folder = new ScratchFolder();
        var methods = Methods(CliRun.Of(["compare", .. Systems.Grid(2).Save(folder), "--rounds", "10", "--json"]));
        long Numbers(string method) => methods[method].GetProperty("numbersSent").GetInt64();

        // Four links each way, and min-sum-min makes one exchange before its first round.
        Assert.Equal((80, 160, 248), (Numbers("licd"), Numbers("minsum"), Numbers("minsummin")));
    }

    [Fact]
    public void Both_lead_with_a_verdict_and_list_every_method()
    {
        var (analysis, comparison) = (CliRun.Of("analyze", Cycle), CliRun.Of("compare", Cycle));

        Assert.StartsWith("solvable: ", analysis.Out);
        Assert.DoesNotContain(" " + Environment.NewLine, analysis.Out);
        Assert.Contains("the fewest rounds", comparison.Out.Split('\n')[0]);
        Assert.All(
            MeshSolve.Planning.MethodNames.Linear,
            method => Assert.True(analysis.Out.Contains(method.Name) && comparison.Out.Contains(method.Name)));
    }

    [Fact]
    public void Analyze_still_describes_a_matrix_that_is_not_positive_definite()
    {
        using var folder = new ScratchFolder();

        var run = CliRun.Of("analyze", folder.Write("a.mtx", "%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n1\n"), "--json");

        Assert.Equal((2, 2.0, false), (run.ExitCode, run.Number("rows"), run.Json.GetProperty("positiveDefinite").GetBoolean()));
    }

    private static Dictionary<string, JsonElement> Methods(CliRun run) =>
        run.Json.GetProperty("methods").EnumerateArray().ToDictionary(method => method.GetProperty("method").GetString());
}
