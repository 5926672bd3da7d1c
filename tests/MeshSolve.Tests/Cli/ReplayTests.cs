using System.Numerics;
using MeshSolve.Applications.Sensors;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Tests.Formats;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Cli;

public sealed class ReplayTests : FileTests
{
    /// <summary>Sensor c starts late, and nothing is logged at 20.</summary>
    internal const string Log = "time,id,x,y,value\n0,a,0,0,1\n30,a,0,0,7\n0,b,1,0,3\n10,c,2,0,8\n25,b,1,0,6\n40,c,2,0,-1\n";

    internal static readonly double[] Means = [2, 4, 4, 7, 4];

    [Theory]
    [InlineData("--on local")]
    [InlineData("--on sim --loss 0.3 --method mean")]
    [InlineData("--on sim --survive 5")]
    public void Each_step_gets_a_line_of_estimates_and_nothing_else_is_printed(string options)
    {
        Save(Log);

        CliRun run = Run($"average input.txt --range 1 --every 10s {options}", json: false);

        string[][] lines = [.. run.Out.TrimEnd().Split(Environment.NewLine).Select(line => line.Split(','))];
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("none yet for 'c'", run.Error);
        Assert.Equal(["time", "a", "b", "c"], lines[0]);
        Assert.Equal(["0", "10", "20", "30", "40"], lines[1..].Select(line => line[0]));
        AssertNear(Means.SelectMany(mean => Enumerable.Repeat(mean, 3)), lines[1..].SelectMany(line => line[1..]).Select(double.Parse));
    }

    [Theory]
    [InlineData("")]
    [InlineData(" --method licd")]
    [InlineData(" --step-scale 1 --outlier-scale 2")]
    public void Step_of_a_replay_is_what_at_gives_for_its_time(string options)
    {
        Save(Log);
        string smooth = $"smooth input.txt --range 1 --alpha 2{options}";

        CliRun run = Run($"{smooth} --every 15 --at 35");

        Assert.Equal(["0", "15", "30", "35"], run.Each("steps", "time").Select(time => time.GetString()));
        Assert.All(run.Json.GetProperty("steps").EnumerateArray(), step => AssertNear(
            Run($"{smooth} --at {step.GetProperty("time")}").X, step.GetProperty("x").EnumerateArray().Select(x => x.GetDouble())));
    }

    [Fact]
    public void Step_without_an_answer_is_left_blank_and_the_replay_goes_on()
    {
        Save("time,id,x,y,value\n0,a,0,0,1\n10,far,9,0,2\n");

        CliRun run = Run($"smooth input.txt --range 1 --alpha 1 --every 10 --out {Folder.PathOf("x.csv")}");

        Assert.Equal("time,a,far\n0,,\n10,1,2\n", File.ReadAllText(Folder.PathOf("x.csv")));
        Assert.Contains(run.Texts("warnings"), warning => warning.StartsWith("0: There is no estimate", StringComparison.Ordinal));
    }

    [Fact]
    public void Step_that_is_not_verified_is_left_blank_and_decides_the_verdict()
    {
        Save(Log);

        CliRun run = Run("smooth input.txt --range 1 --alpha 2 --every 40 --method licd --tol 1e-13", json: false);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("40,,,", run.Out);
    }

    [Theory]
    [InlineData("--every 0", "above zero")]
    [InlineData("--every often", "15min")]
    [InlineData("--every 1us", "limit")]
    [InlineData("--every 10 --out x.mtx", ".csv")]
    public void Replay_that_cannot_work_is_refused(string options, string part)
    {
        Save(Log);
        Assert.Contains(part, Run($"average input.txt --range 1 {options}").Error);
    }

    [Fact]
    public void Boards_get_a_new_job_only_when_a_gap_closes_or_they_have_lost_a_reading()
    {
        using var mesh = new CountingMesh(Solver.Open(Systems.Sim, default));
        var network = SensorNetwork.Numbered(3, [(0, 1), (1, 2)]);
        var replay = new Replay(values => new AverageProblem(network, values), mesh, Systems.Sim, default);
        (double, int) Step(params double[] values) => (Math.Round(replay.Step(values).Result.X[0].Real, 4), mesh.Jobs);

        Assert.Equal([(2, 1), (3, 1), (4, 2), (5, 2)], [Step(1, 3, double.NaN), Step(3, 3, double.NaN), Step(3, 3, 6), Step(3, 6, 6)]);
        mesh.IsDeaf = true;
        Assert.Equal((6, 3), Step(6, 6, 6));
    }

    private sealed class CountingMesh(IMesh boards) : IMesh
    {
        public int Jobs { get; private set; }

        public bool IsDeaf { get; set; }

        public IEnumerable<string> Warnings => boards.Warnings;

        public int[] BoardsFor(SolveOptions options, int wanted) => boards.BoardsFor(options, wanted);

        public Site Place(Problem problem, SolveOptions options) => boards.Place(problem, options);

        public IReadOnlyDictionary<int, BoardLimits> LimitsOf(IEnumerable<int> ids, SolveOptions options) => boards.LimitsOf(ids, options);

        public Harvest Run(Deployment deployment, SolveOptions options)
        {
            Jobs++;
            return boards.Run(deployment, options);
        }

        public Harvest Rerun(IReadOnlyDictionary<int, Complex> readings, SolveOptions options) =>
            boards.Rerun(IsDeaf ? new Dictionary<int, Complex>() : readings, options);

        public void Dispose() => boards.Dispose();
    }
}
