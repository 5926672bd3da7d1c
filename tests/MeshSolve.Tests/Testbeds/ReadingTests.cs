using System.Globalization;
using System.Text.Json;
using MeshSolve.Core;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Formats.Matrices;
using MeshSolve.Problems;
using MeshSolve.Tests.Support;
using Xunit.Abstractions;

namespace MeshSolve.Tests.Testbeds;

public sealed class ReadingTests(ITestOutputHelper log)
{
    private const string ComplexMatrix = "%%MatrixMarket matrix coordinate complex hermitian\n2 2 3\n1 1 2 0\n2 1 0 1\n2 2 2 0\n";

    [Fact]
    public void Set_wakes_the_boards_and_collect_verifies_against_the_new_b_when_the_files_are_gone()
    {
        using var lab = new Lab(2).Start();
        string matrix = lab.Scratch.Write("a.txt", "2 1\n1 2\n");
        lab.Succeed("provision", matrix);
        File.Delete(matrix);
        lab.Collect();

        lab.Succeed("set", "2", "-4");

        CliRun run = lab.Collect();
        Assert.Equal([2, -3], run.X.Select(x => Math.Round(x, 4)));
        Assert.Equal("""[{"row":2,"provisioned":1,"used":-4}]""", run.Json.GetProperty("changedReadings").ToString());
        Assert.Contains("row 2, from 1 to -4", lab.Succeed("collect").Out);
    }

    [Fact]
    public void Complex_job_takes_a_complex_value()
    {
        using var lab = new Lab(2).Start();
        lab.Succeed("provision", lab.Scratch.Write("a.mtx", ComplexMatrix));

        lab.Succeed("set", "2", "-1-2.5i");

        Assert.Equal("[-1,-2.5]", lab.Collect().Json.GetProperty("changedReadings")[0].GetProperty("used").ToString());
        Assert.Empty(lab.Status().Error);
    }

    [Theory]
    [InlineData("0", "1", "count from 1 to 100")]
    [InlineData("101", "1", "count from 1 to 100")]
    [InlineData("3", "1,5", "decimal point")]
    [InlineData("3", "nan", "finite")]
    [InlineData("3", "1+2i", "The job is real")]
    public void Set_refuses_what_the_job_cannot_take(string row, string value, string cause)
    {
        using var lab = new Lab(1).Start();
        lab.Provision();

        CliRun run = lab.Run("set", row, value);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void What_was_set_outlives_a_reboot_but_not_its_job()
    {
        using var lab = new Lab(2).Start();
        string matrix = lab.Scratch.Write("a.mtx", ComplexMatrix);
        lab.Succeed("provision", matrix);
        Assert.Contains("keeps it until it gets another job", lab.Succeed("set", "2", "-1-2.5i").Out);

        lab.Reboot(lab.Boards);
        Assert.Equal("[-1,-2.5]", lab.Collect().Json.GetProperty("changedReadings")[0].GetProperty("used").ToString());
        Assert.Empty(lab.Collect().Error + lab.Status().Error);

        lab.Succeed("provision", matrix);
        lab.Reboot(lab.Boards);
        Assert.Equal(0, lab.Collect().Json.GetProperty("changedReadings").GetArrayLength());
        Assert.Empty(lab.Collect().Error + lab.Status().Error);
    }

    [Fact]
    public void Set_says_when_a_value_is_not_in_flash_and_a_return_to_an_earlier_one_is_reported()
    {
        using var lab = new Lab(1).Start();
        lab.Provision();
        lab.Succeed("set", "7", "2.5");
        Directory.CreateDirectory(lab.FolderOf(0).SlotPath(Slots.Readings + 1));

        Assert.Contains("could not write that to its flash", lab.Succeed("set", "7", "3.5").Error);
        string[] replies = [.. Enumerable.Range(0, Limits.SetWriteCredit).Select(_ => lab.Succeed("set", "7", "3.5").Out)];
        Assert.Contains("will save it in", replies[^1]);

        lab.Reboot(0);
        Assert.Equal(2.5, lab.Collect().Json.GetProperty("changedReadings")[0].GetProperty("used").GetDouble());
        Assert.All([lab.Collect(), lab.Status()], run => Assert.Contains("no longer has 3.5 for row 7", run.Error));
    }

    [Fact]
    public void Reading_out_of_range_is_not_used_and_every_verb_names_it_until_it_is_good_again()
    {
        using var lab = new Lab(2).Start();
        lab.BindSensors("""
            [{ "row": 2, "board": 1, "channel": 1, "periodMs": 10 },
             { "row": 1, "board": 1, "channel": 0, "gain": 0.1, "periodMs": 10, "deadband": 0.5, "min": -20, "max": 60 }]
            """);
        lab.SetInput(1, 0, "210");
        lab.SetInput(1, 1, "3000");
        lab.Provision();
        double Used() => lab.Collect().Json.GetProperty("changedReadings")[0].GetProperty("used").GetDouble();

        foreach (var (counts, fault) in new[] { ("850", "85, above its \"max\" of 60"), ("-201", "-20.1, below its \"min\" of -20") })
        {
            lab.SetInput(1, 0, counts);
            Lab.WaitUntil(() => lab.Status().Error.Contains($"Board 1 has a sensor fault: row 1 reads {fault}"), "the fault shows");
            Assert.Contains(fault, lab.Collect().Error);
            Assert.Equal(21, Used());
        }

        CliRun doctor = lab.Run("doctor");
        Assert.Equal(1, doctor.ExitCode);
        Assert.Contains("row 1 reads -20.1", doctor.Out + doctor.Error);

        lab.SetInput(1, 0, "214");
        Lab.WaitUntil(() => lab.Status().Error.Contains("Its inputs are good now"), "the fault has passed");
        Assert.Equal(21, Used());
        lab.SetInput(1, 0, "220");
        Lab.WaitUntil(() => Used() == 22, "the reading has left the deadband");
    }

    [Theory]
    [InlineData("\"deadband\": -1", "\"deadband\" must be 0 or more")]
    [InlineData("\"deadband\": \"1%\"", "\"deadband\" must be a number")]
    [InlineData("\"min\": 5, \"max\": 5", "\"max\" must be above \"min\"")]
    [InlineData("\"min\": 0, \"max\": 3.3, \"deadband\": 20", "not in counts")]
    [InlineData("\"range\": [0, 9]", "deadband, min, max")]
    public void Impossible_limits_are_refused(string fields, string cause)
    {
        using var lab = new Lab(1);
        lab.BindSensors($$"""[{ "row": 1, "channel": 0, {{fields}} }]""");

        CliRun run = lab.Run("provision", Lab.Grid);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void Limits_are_refused_for_older_firmware_before_any_board_is_changed()
    {
        using var lab = new Lab(2).Start();
        lab[1].PoseAsFirstRelease();
        lab.BindSensors("""[{ "row": 1, "board": 1, "channel": 0, "deadband": 1 }]""");

        CliRun run = lab.Run("provision", Lab.Grid);

        Assert.Equal((2, 0), (run.ExitCode, lab[0].FlashWrites));
        Assert.Contains("Board 1 runs firmware 0.1.0, which knows no \"deadband\"", run.Error);
    }

    [Fact]
    public void Reading_lost_to_a_reboot_is_reported_until_it_is_set_again()
    {
        using var lab = new Lab(2).Start();
        lab.Provision();
        lab.Succeed("set", "7", "3.5");
        Assert.Empty(lab.Collect().Error + lab.Status().Error);

        Array.ForEach(lab.Boards, board => File.Delete(lab.FolderOf(board).SlotPath(Slots.Readings)));
        lab.Reboot(lab.Boards);
        Assert.Contains("no longer has 3.5 for row 7", lab.Collect().Error);
        Assert.Contains("no longer has 3.5 for row 7", lab.Status().Error);

        lab.Succeed("set", "7", "3.5");
        Assert.Empty(lab.Collect().Error + lab.Status().Error);
    }

    [Fact]
    public void Mean_follows_sensors_on_the_boards_that_have_the_wires_and_no_sensor_writes_to_flash()
    {
        using var lab = new Lab(3).Start();
        string readings = lab.Scratch.Write("r.csv", "id,x,y,value\nhall,0,0,10\nkitchen,1,0,20\nattic,2,0,30\nshed,3,0,40\n");
        lab.BindSensors("""
            [{ "row": "hall", "board": 2, "channel": 4, "gain": 0.01, "offset": -5, "periodMs": 20 },
             { "row": "shed", "board": 2, "channel": 5, "periodMs": 20 }]
            """);
        lab.SetInput(2, 4, "700\n");
        lab.SetInput(2, 5, "8");
        CliRun first = CliRun.Of("average", readings, "--range", "1", "--testbed", lab.Root, "--json");
        Assert.Equal(15, first.Number("mean"), 3);
        Assert.Contains("analog inputs: 2 for sensor hall, and 1 more", first.Error);

        lab.SetInput(2, 4, "1100");
        int setOn = lab.Succeed("set", "kitchen", "24").Out["Board ".Length] - '0';

        Lab.WaitUntil(() => Math.Abs(lab.Collect().Number("mean") - 17) < 1e-3, "the mean follows");
        Assert.Contains("analog input", lab.Run("set", "hall", "1").Error);
        Assert.Contains("Did you mean 'kitchen'", lab.Run("set", "kichen", "1").Error);
        Assert.All(lab.Boards, board => Assert.True(lab[board].FlashWrites <= (board == setOn ? 2 : 1)));
        Assert.Equal(setOn == 2 ? 2 : 1, lab[2].FlashWrites);
    }

    [Fact]
    public void Sensor_that_never_rests_is_collected_and_a_broken_one_is_reported()
    {
        using var lab = new Lab(2).Start();
        lab.BindSensors("""[{ "row": 1, "board": 0, "channel": 0, "periodMs": 10 }, { "row": 100, "board": 1, "channel": 3 }]""");
        int counts = 0;
        lab[0].Drops = (_, _) =>
        {
            lab.SetInput(0, 0, $"{++counts}");
            return false;
        };
        lab.Provision();

        CliRun collect = lab.Collect();

        JsonElement changed = collect.Json.GetProperty("changedReadings");
        Assert.Equal(1, Assert.Single(changed.EnumerateArray()).GetProperty("row").GetInt32());
        Assert.All([collect, lab.Status()], run => Assert.Contains("Board 1 has failed to read an analog input", run.Error));
    }

    [Theory]
    [InlineData("chebyshev", "1e-5")]
    [InlineData("licd", "1e-4")]
    public void One_percent_change_on_the_sensor_grid_takes_fewer_rounds_than_a_cold_start(string method, string tolerance)
    {
        using var lab = new Lab(4).Start();
        MatrixMarketWriter.Write(
            lab.Scratch.PathOf("a.mtx"), ProblemGenerator.Averaging(100, ProblemGenerator.GridLinks(10, 10), alpha: 40));
        lab.Succeed("provision", lab.Scratch.PathOf("a.mtx"), Lab.GridRhs, "--method", method, "--tol", tolerance);
        double cold = lab.Collect().Number("rounds");

        lab.Succeed("set", "45", (1.01 * Solver.ReadVector(Lab.GridRhs)[44].Real).ToString(CultureInfo.InvariantCulture));

        CliRun warm = lab.Collect();
        log.WriteLine($"{method}: {cold} rounds cold, {warm.Number("rounds")} warm");
        Assert.Equal(1, warm.Json.GetProperty("changedReadings").GetArrayLength());
        Assert.InRange(warm.Number("rounds"), 1, cold - 1);
    }
}
