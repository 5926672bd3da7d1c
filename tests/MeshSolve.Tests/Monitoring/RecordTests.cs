using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using MeshSolve.Tests.Support;
using MeshSolve.Tests.Testbeds;

namespace MeshSolve.Tests.Monitoring;

public class RecordTests
{
    [Fact]
    public void Present_answer_and_each_new_one_are_written_once_and_a_second_run_appends()
    {
        using Lab lab = SensorLab.Start();
        string path = lab.Scratch.PathOf("answers.csv");
        DateTime start = DateTime.UtcNow.AddSeconds(-1);
        using var record = new Running("record", lab.Root, "--out", path, "--json", "--count", "3", "--interval", "0.01");

        record.Answer(1);
        CliRun rival = lab.Run("record", "--out", path);
        lab.Set("a", 16);
        record.Answer(2);
        lab.Set("f", 0);
        Assert.Equal(0, record.WaitForExit());
        lab.Succeed("record", "--out", path, "--count", "1");

        string[][] lines = LinesOf(path);
        Assert.Equal(["time", "error", "absentBoards", "a", "b", "c", "d", "e", "f"], lines[0]);
        Assert.Equal([35, 36, 26, 26], lines[1..].Select(line => Math.Round(double.Parse(line[8]), 3)));
        Assert.Equal([35, 36, 26], record.Json.Select(answer => answer.Mean()));
        Assert.Equal([16, 20, 30, 40, 50, 0], record.Answer(3).Numbers("readings"));
        Assert.All(lines[1..], line =>
        {
            var time = DateTime.Parse(line[0], null, DateTimeStyles.RoundtripKind);
            Assert.Equal((DateTimeKind.Utc, ""), (time.Kind, line[2]));
            Assert.InRange(time, start, DateTime.UtcNow);
            Assert.InRange(double.Parse(line[1]), 0, 1e-5);
        });
        Assert.Equal(2, rival.ExitCode);
        Assert.Contains("Another recorder", rival.Error);
    }

    [Fact]
    public void Boards_that_go_away_and_a_job_that_is_stopped_are_ridden_out()
    {
        using Lab lab = SensorLab.Start();
        string path = lab.Scratch.PathOf("answers.csv");
        using var record = new Running("record", lab.Root, "--out", path, "--json");
        record.Answer(1);

        lab.Kill(lab.Boards);
        record.WaitFor("Lost touch with");
        lab.Start().Set("a", 16);
        JsonElement afterOutage = record.Answer(2);
        record.WaitFor("In touch again");
        lab.Succeed("stop");
        lab.Average(SensorLab.Readings.Replace("f,", "g,"));
        JsonElement ofNewJob = record.Answer(3);

        Assert.Equal(0, record.Interrupt());
        Assert.Equal((36, 35), (afterOutage.Mean(), ofNewJob.Mean()));
        Assert.Equal(3, LinesOf(path).Length);
        Assert.Equal(["g", "35"], LinesOf(lab.Scratch.PathOf("answers-2.csv")).Select(line => line[8]));
    }

    [Fact]
    public void Recorder_that_is_killed_has_lost_no_answer_that_it_told_of()
    {
        using var lab = new Lab(3);
        lab.BindSensors("""[{ "row": "a", "board": 0, "channel": 0, "periodMs": 10 }]""");
        lab.SetInput(0, 0, "2000 swing 1000 period 3");
        lab.Start().Average(SensorLab.Readings);
        string path = lab.Scratch.PathOf("answers.csv");
        var process = new ToolProcess(["testbed", "record", lab.Root, "--out", path, "--json", "--interval", "0.01"]);
        JsonElement[] Told() =>
            [.. process.Output.Split('\n').Where(line => line is ['{', .., '}']).Select(line => JsonElement.Parse(line))];

        using (process)
        {
            Lab.WaitUntil(() => Told().Length >= 5, "five answers have come");
        }

        lab.Succeed("record", "--out", path, "--count", "1");

        JsonElement[] told = Told();
        string[][] lines = LinesOf(path)[1..];
        Assert.Equal(told.Select(answer => answer.GetProperty("time").GetString()), lines.Take(told.Length).Select(line => line[0]));
        Assert.All(lines, line => Assert.Equal(9, line.Length));
        Assert.All(told, answer => Assert.Equal(answer.Numbers("readings").Average(), answer.Mean(), tolerance: 0.01));
    }

    [Fact]
    public void Answer_that_is_not_verified_is_not_recorded()
    {
        using Lab lab = new Lab(2).Start();
        lab.Provision("--method", "jacobi", "--max-rounds", "3");
        using var record = new Running("record", lab.Root, "--json");

        record.WaitFor("not verified");

        Assert.Equal((0, ""), (record.Interrupt(), record.Out));
    }

    [Fact]
    public void Timeout_ends_a_recorder_whose_boards_are_away()
    {
        using Lab lab = SensorLab.Start();
        lab.Kill(1);

        CliRun run = lab.Run("record", "--json", "--timeout", "0.3");

        Assert.Equal((3, ""), (run.ExitCode, run.Out));
    }

    [UnixFact]
    public void Stream_ends_when_its_reader_has_gone()
    {
        using Lab lab = SensorLab.Start();
        using Process record = CliRun.Start("testbed", "record", lab.Root, "--json");

        string first = record.StandardOutput.ReadLine();
        record.StandardOutput.Close();
        bool hasEnded = record.WaitForExit(Lab.Patience);
        record.Kill();

        Assert.Equal(35, JsonSerializer.Deserialize<JsonElement>(first).Mean());
        Assert.True(hasEnded);
    }

    [Theory]
    [InlineData("", "--out, --json or --mqtt")]
    [InlineData("--json", "has no job")]
    [InlineData("--json --count 0", "--count must")]
    [InlineData("--json --interval 0", "--interval must")]
    [InlineData("--out DIR/secrets.json", "end its name in .csv")]
    [InlineData("--out DIR/none/a.csv", "does not exist")]
    [InlineData("--mqtt 127.0.0.1:1", "mqtt://[USER@]HOST")]
    [InlineData("--mqtt mqtt://lab:hunter2@127.0.0.1:1", "takes no password")]
    [InlineData("--mqtt mqtt://127.0.0.1:1/a/+", "cannot hold +")]
    [InlineData("--mqtt mqtt://127.0.0.1:1 --mqtt-ca DIR/testbed.json", "mqtts://")]
    [InlineData("--mqtt mqtts://127.0.0.1:1 --mqtt-ca DIR/testbed.json", "no certificate")]
    public void A_mistake_exits_2_and_says_what_is_wrong(string options, string message)
    {
        using var lab = new Lab(1);

        CliRun run =
            lab.Run("record", [.. options.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Replace("DIR", lab.Root))]);

        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(message, run.Error);
        Assert.DoesNotContain("hunter2", run.Error);
    }

    private static string[][] LinesOf(string path) => [.. File.ReadLines(path).Select(line => line.Split(','))];
}
