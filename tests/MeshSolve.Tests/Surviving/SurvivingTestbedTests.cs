using System.Text.Json;
using MeshSolve.Applications.Sensors;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Testbeds;
using MeshSolve.Tests.Support;
using MeshSolve.Tests.Testbeds;
using static MeshSolve.Tests.Applications.Sensors.SensorFixtures;

namespace MeshSolve.Tests.Surviving;

/// <summary>--survive on the command line. Four sensors stand in a row, on a board each.</summary>
public sealed class SurvivingTestbedTests : IDisposable
{
    private readonly Lab _lab = new(4);

    private string Readings => _lab.Scratch.Write("r.csv", "id,x,y,value\na,0,0,10\nb,1,0,20\nc,2,0,30\nd,3,0,60\n");

    [Fact]
    public void Mean_is_collected_without_a_dead_board_then_in_parts_and_then_whole_again()
    {
        _lab.Start();
        Assert.Equal("[]", Field(Start("average"), "absentBoards"));

        _lab.Kill(0);
        _lab.Succeed("set", "d", "70");
        string csv = _lab.Scratch.PathOf("x.csv"), page = _lab.Scratch.PathOf("x.html");
        CliRun run = _lab.Succeed("collect", "--json", "--out", csv, "--report", page);
        Assert.Equal(
            ["converged", "[0]", "[]", "[null,40,40,40]", "40"], Fields(run, "status", "absentBoards", "missingBoards", "x", "mean"));
        Assert.Equal(1, run.Json.GetProperty("changedReadings").GetArrayLength());
        Assert.Contains("without board 0, which leaves out 1 sensor", run.Error);
        Assert.Equal(["id,value", "a,", "b,40", "c,40", "d,40"], File.ReadAllLines(csv));
        Assert.DoesNotContain("NaN", File.ReadAllText(page));
        Assert.Contains("settled without 0", _lab.Run("status", "--timeout", "1").Out);

        _lab.Start(0);
        _lab.Kill(2);
        run = CollectOnce("[2]");
        Assert.Equal(["[15,15,null,70]", ""], Fields(run, "x", "mean"));
        Assert.Equal(
            """[{"sensors":["a","b"],"boards":[0,1],"mean":15},{"sensors":["d"],"boards":[3],"mean":70}]""", Field(run, "parts"));
        Assert.Contains("split into 2 parts", run.Error);

        _lab.Start(2);
        Assert.Equal(32.5, CollectOnce("[]").Number("mean"));
    }

    [Fact]
    public void Field_is_smoothed_over_the_links_that_are_left()
    {
        _lab.Start();
        Start("smooth", "--alpha", "1");

        _lab.Kill(2, 3);

        JsonElement x = CollectOnce("[2,3]").Json.GetProperty("x");
        Assert.Equal(40 / 3.0, x[0].GetDouble(), 1e-3);
        Assert.Equal(50 / 3.0, x[1].GetDouble(), 1e-3);
        Assert.Equal(JsonValueKind.Null, x[3].ValueKind);
        Assert.Contains("\"version\":2", File.ReadAllText(Directory.GetFiles(_lab.PathOf("state"), "job-*").Single()));
    }

    [Fact]
    public void Older_firmware_is_refused_before_any_board_is_changed()
    {
        _lab.Start()[2].PoseAsFirstRelease();

        CliRun run = CliRun.Of("average", Readings, "--range", "1", "--testbed", _lab.Root, "--survive", "5");

        AssertRefused(run, "newer firmware on board 2");

        // As if the board had been silent while the job was planned.
        SolveOptions options = Sim with { Survive = TimeSpan.FromSeconds(5) };
        Deployment blind = SmoothingProblem.For(options, Grid(4, 1), [1, 2, 3, 4], new(1)).Deploy(options, 4);
        using var testbed = new Testbed(_lab.Root);
        var refusal = Assert.Throws<InvalidInputException>(() => testbed.Provision(blind, new Patience(30_000), without: []));
        Assert.Contains("Board 2 runs firmware 0.1.0", refusal.Message);
        Assert.All(_lab.Boards, board => Assert.Equal(0, _lab[board].FlashWrites));
    }

    [Theory]
    [InlineData("average --survive 0.5", "from 1 to 86400 seconds")]
    [InlineData("average --survive 1e30", "from 1 to 86400 seconds")]
    [InlineData("average --survive 5 --method tree", "the method here is echo")]
    [InlineData("average --survive 5 --rounds 9", "takes none of")]
    [InlineData("average --method echo", "leave --method out")]
    [InlineData("smooth --alpha 1 --survive 5 --method minsum", "the method here is chebyshev")]
    [InlineData("smooth --alpha 1 --survive 5 --step-scale 1 --method glicd", "the method here is nesterov")]
    [InlineData("smooth --alpha 1 --survive 5 --schedule async", "lockstep only")]
    public void What_cannot_survive_is_refused(string command, string cause) =>
        AssertRefused(CliRun.Of([.. command.Split(' '), Readings, "--range", "1", "--on", "sim"]), cause);

    [Fact]
    public void Library_refuses_it_for_a_linear_system()
    {
        var options = new SolveOptions { On = Network.Sim, Survive = TimeSpan.FromSeconds(5) };

        var refusal = Assert.Throws<InvalidInputException>(() => Solver.Solve(SparseMatrix.FromRows([2.0]), [1], options));

        Assert.Contains("for average and smooth", refusal.Message);
        Assert.Equal(2, Solver.Average([1, 3], [(0, 1)], options).X[0]);
    }

    public void Dispose() => _lab.Dispose();

    private static string Field(CliRun run, string name) => run.Json.GetProperty(name).ToString();

    private static string[] Fields(CliRun run, params string[] names) => Array.ConvertAll(names, name => Field(run, name));

    private CliRun Start(params string[] command)
    {
        string placement = _lab.Scratch.Write("p.csv", "id,board\na,0\nb,1\nc,2\nd,3\n");
        CliRun run =
            CliRun.Of([.. command, Readings, "--range", "1", "--testbed", _lab.Root, "--placement", placement, "--survive", "2", "--json"]);
        Assert.True(run.ExitCode == 0, run.Error);
        return run;
    }

    /// <summary>The first answer without just these boards, and with all other links.</summary>
    private CliRun CollectOnce(string absent)
    {
        CliRun run = null;
        Lab.WaitUntil(() => Fields(run = _lab.Collect(), "absentBoards", "lostLinks").SequenceEqual([absent, "[]"]), $"{absent} is absent");
        return run;
    }
}
