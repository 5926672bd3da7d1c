using MeshSolve.Testbeds.Setup;
using MeshSolve.Tests.Support;
using MeshSolve.Tests.Testbeds;

namespace MeshSolve.Tests.Monitoring;

public class UpTests
{
    [UnixFact]
    public void Boards_solve_and_a_typed_number_cuts_one_off_and_brings_it_back()
    {
        using var lab = new Lab(3);
        using var up = new ToolProcess(["testbed", "up", lab.Root]);
        up.WaitFor("3 boards of");
        string job = lab.Provision();
        double[] x = lab.Collect().X;

        up.Type("1 7");
        up.WaitFor("has no board 7");
        CliRun without = lab.Run("status", "--json", "--timeout", "0.3");
        up.Type("1");
        up.WaitFor("Board 1 is switched on");

        Assert.Contains(1, without.Json.GetProperty("missingBoards").EnumerateArray().Select(board => board.GetInt32()));
        Assert.Equal(x, lab.Collect().X);
        Assert.Contains($"Board 2 has job {job}.", up.Output);
        Assert.Equal(0, up.Interrupt());
    }

    [Fact]
    public void Board_that_cannot_start_is_named_and_leaves_the_others_free()
    {
        using var lab = new Lab(3);
        lab.Start(2);

        CliRun run = lab.Run("up");
        lab.Start(0);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("Board 2 cannot listen", run.Error);
    }

    [Fact]
    public void Real_board_is_not_played_by_this_computer()
    {
        using var lab = new Lab(2);
        Lab.Edit(lab.PathOf("testbed.json"), config => config["boards"][0].AsObject().Remove("address"));

        CliRun run = lab.Run("up");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("--without 0", run.Error);
    }

    [Theory]
    [InlineData(" 12.5\n", 12.5)]
    [InlineData("2000 swing 300 period 60", 2_300)]
    [InlineData("2000 swing 300 period 60 delay 30", 1_700)]
    [InlineData("2000 swing 300 period 0", double.NaN)]
    [InlineData("2000 swing 300", double.NaN)]
    [InlineData("2000 3000", double.NaN)]
    [InlineData("", double.NaN)]
    public void Input_file_holds_counts_or_a_drift(string text, double counts) =>
        Assert.Equal(counts, Signal.Parse(text).At(DateTime.UnixEpoch.AddSeconds(15)));
}
