using MeshSolve.Tests.Cli;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Formats.FileTests;

namespace MeshSolve.Tests.Testbeds;

/// <summary>Restated systems and logs, on boards that keep their job.</summary>
public sealed class UserInputTests
{
    [Fact]
    public void Negative_definite_job_keeps_its_sign_and_names_through_set_and_collect()
    {
        using var lab = new Lab(2).Start();
        lab.Succeed("provision", lab.Scratch.Write("a.csv", ",p,q\np,-2,-1\nq,-1,-2\n"));

        lab.Succeed("set", "q", "-4");

        CliRun run = lab.Collect();
        AssertNear([-2, 3], run.X);
        Assert.Equal(["p", "q"], run.Texts("ids"));
        Assert.Equal("""[{"row":2,"provisioned":1,"used":-4}]""", run.Json.GetProperty("changedReadings").ToString());
    }

    [Fact]
    public void Rows_that_a_fixed_value_is_built_into_take_no_other_reading_and_the_rest_do()
    {
        using var lab = new Lab(2).Start();
        string[] files = [Sample("fixed-ends.mtx"), Sample("fixed-ends-rhs.txt")];
        lab.Succeed("provision", files);

        Assert.Contains("holds row 1 at a fixed value", lab.Run("set", "1", "25").Error);
        Assert.Contains("neighbour's fixed value", lab.Run("set", "2", "1").Error);
        lab.Succeed("set", "3", "5");

        AssertNear([20, 35, 50, 60, 70, 80], lab.Collect().X);
        lab.BindSensors("""[{"row": 6, "board": 0, "channel": 0}]""");
        Assert.Contains("no analog input", lab.Run("provision", files).Error);
    }

    [Fact]
    public void Several_right_hand_sides_are_solved_in_turn_and_not_provisioned()
    {
        using var lab = new Lab(2).Start();
        string[] files = [Sample("named.csv"), Sample("two-rhs.csv")];

        Assert.Contains("takes one right-hand side", lab.Run("provision", files).Error);
        Assert.Equal(2, CliRun.Of(["solve", .. files, "--testbed", lab.Root, "--json"]).Each("solves", "status").Length);
        AssertNear([1.367647, 0.313725, 0.203431], lab.Collect().X);
    }

    [Fact]
    public void Replay_sets_the_readings_of_a_job_that_stays_on_the_boards()
    {
        using var lab = new Lab(2).Start();
        string log = lab.Scratch.Write("log.csv", ReplayTests.Log);

        CliRun run = CliRun.Of("average", log, "--range", "1", "--every", "10", "--testbed", lab.Root, "--json"), after = lab.Collect();

        AssertNear(ReplayTests.Means, run.Each("steps", "x").Select(x => x[0].GetDouble()));
        Assert.Equal([7, 6, -1], after.Each("changedReadings", "used").Select(value => value.GetDouble()));
        Assert.Empty(run.Texts("warnings").Concat(after.Texts("warnings")));
    }

    [Fact]
    public void Board_column_puts_each_sensor_on_its_board()
    {
        using var lab = new Lab(3).Start();
        string readings = lab.Scratch.Write("readings.csv", "id,x,y,value,board\na,0,0,1,2\nb,1,0,2,0\nc,2,0,3,2\nd,3,0,6,1\n");

        AssertNear([3], [CliRun.Of("average", readings, "--range", "1", "--testbed", lab.Root, "--json").Number("mean")]);
        Assert.Equal(["Board 2", "Board 0", "Board 2", "Board 1"], "abcd".Select(id => lab.Succeed("set", $"{id}", "0").Out[..7]));
    }
}
