using MeshSolve.Tests.Support;
using MeshSolve.Tests.Testbeds;

namespace MeshSolve.Tests.Monitoring;

public class DemoTests
{
    [UnixFact]
    public void Greenhouse_is_recorded_as_it_drifts_splits_and_heals()
    {
        using var scratch = new ScratchFolder();
        using var demo = new ToolProcess(["testbed", "demo", scratch.Root, "--port", "0"]);
        string[][] Lines() => File.Exists(scratch.PathOf("answers.csv"))
            ? [.. File.ReadAllText(scratch.PathOf("answers.csv")).Split('\n').Skip(1).SkipLast(1).Select(line => line.Split(','))]
            : [];
        string[] WaitForAnswersWithout(string boards)
        {
            Lab.WaitUntil(() => Lines() is [.., var one, var next] && one[2] == boards && next[2] == boards, $"'{boards}' are absent");
            return Lines().Last(line => line[2] == boards);
        }

        demo.WaitFor("Dashboard");
        string[] whole = WaitForAnswersWithout("");
        demo.Type("2 6");
        string[] split = WaitForAnswersWithout("2 6");
        demo.WaitFor("split into 2 parts");
        demo.Type("2 6");
        string[] healed = WaitForAnswersWithout("");
        demo.WaitFor("Every board is counted again");

        Assert.Equal(0, demo.Interrupt());
        Assert.Equal([32, 24, 32], new[] { whole, split, healed }.Select(line => line[3..].Count(cell => cell != "")));
        Assert.NotEqual(whole[3..], healed[3..]);
    }

    [Fact]
    public void Another_testbed_is_never_overwritten()
    {
        using var lab = new Lab(1);

        CliRun run = lab.Run("demo");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("never overwritten", run.Error);
    }
}
