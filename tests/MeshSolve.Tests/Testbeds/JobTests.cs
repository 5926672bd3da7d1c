using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using MeshSolve.Cli;
using MeshSolve.Cli.Output;
using MeshSolve.Planning;
using MeshSolve.Testbeds;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds;

public sealed class JobTests
{
    [Fact]
    public void Solve_on_a_testbed_gives_the_simulators_x_bit_for_bit()
    {
        using var lab = new Lab(3).Start();
        string[] solve = ["solve", Lab.Grid, Lab.GridRhs, "--method", "licd", "--rounds", "20", "--json"];

        CliRun run = CliRun.Of([.. solve, "--testbed", lab.Root]);

        Assert.Equal((0, 3), (run.ExitCode, run.Number("boards")));
        Assert.Equal(CliRun.Of([.. solve, "--on", "sim"]).X, run.X);
    }

    [Fact]
    public void Collect_has_the_exit_code_and_the_advice_of_solve()
    {
        using var lab = new Lab(2).Start();
        lab.Provision("--method", "licd", "--max-rounds", "5");

        CliRun run = lab.Run("collect", "--json");

        Assert.Equal((1, "max-rounds"), (run.ExitCode, run.Status));
        Assert.Contains("--max-rounds", run.Error);
    }

    [Fact]
    public void Job_that_a_board_cannot_hold_is_refused_and_the_old_one_goes_on()
    {
        using var lab = new Lab(2, "--memory", "10000").Start();
        lab.Succeed("provision", CliRun.Example("cycle.mtx"));

        CliRun run = lab.Run("provision", Lab.Grid);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("does not fit board 0", run.Error);
        Assert.Empty(lab.Collect().Error);
        Assert.All(lab.Boards, board => Assert.Equal(1, lab[board].FlashWrites));
    }

    [Fact]
    public void Stop_outlasts_a_reboot_and_leaves_nothing_to_collect()
    {
        using var lab = new Lab(2).Start();
        lab.Provision();

        lab.Succeed("stop");
        lab.Reboot(lab.Boards);

        Assert.All(lab.Boards, board => Assert.Equal("idle", lab.Status(board, "state").GetString()));
        CliRun run = lab.Run("collect");
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("has no job", run.Error);
    }

    [Fact]
    public void Stopping_only_a_board_that_was_left_out_keeps_the_job_of_the_others()
    {
        using var lab = new Lab(3).Start();
        lab.Provision();
        lab.Provision("--without", "2");
        Assert.Contains("Another job than the last one provisioned is on board 2", lab.Status().Error);

        lab.Succeed("stop", "--without", "0,1");

        Assert.Empty(lab.Status().Error);
        Assert.Equal(2, lab.Collect().Number("boards"));
    }

    [Fact]
    public void Board_that_a_smaller_job_does_not_need_drops_its_old_one()
    {
        using var lab = new Lab(3).Start();
        lab.Provision();

        lab.Provision("--boards", "2");

        Assert.Equal("idle", lab.Status(2, "state").GetString());
    }

    [Fact]
    public void Rows_with_sensors_go_to_their_boards_and_the_rest_stay_even()
    {
        var pins = new Dictionary<int, int> { [0] = 7, [1] = 7, [2] = 3, [99] = 5 };

        var layout = Placement.Split(Solver.ReadMatrix(Lab.Grid), [1, 3, 5, 7, 9], count: 4, pins, default);

        Assert.Equal([1, 3, 5, 7], layout.Boards);
        Assert.All(pins, pin => Assert.Equal(pin.Value, layout.Boards[layout.PlaceOfRow[pin.Key]]));
        Assert.All(layout.Rows, rows => Assert.InRange(rows.Length, 21, 29));
    }

    [Fact]
    public void Watch_is_plain_when_piped_and_redraws_on_a_terminal()
    {
        using var lab = new Lab(2).Start();
        string job = lab.Provision();
        string[] options = ["--count", "2", "--interval", "0.01", "--timeout", "60"];

        string piped = lab.Succeed("watch", options).Out;
        string[] lines = lab.Succeed("watch", [.. options, "--json"]).Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        using StringWriter screen = new();
        App.Run(["testbed", "watch", lab.Root, .. options], new Terminal(screen, TextWriter.Null, isOutputFancy: true));

        Assert.Equal(4, piped.Split(job).Length - 1);
        Assert.Matches("State +Job +Round +Residual +Free +Resends +Rejected +Waits for", piped);
        Assert.DoesNotContain('\e', piped);
        Assert.Equal([2, 2], lines.Select(line => JsonSerializer.Deserialize<JsonElement>(line).GetProperty("boards").GetArrayLength()));
        Assert.Contains("Ctrl-C", screen.ToString());
    }

    [UnixFact]
    public void Node_and_watch_end_cleanly_when_interrupted()
    {
        using var lab = new Lab(1);
        ToolProcess node = lab.StartProcess(0);
        using var watch = new ToolProcess(["testbed", "watch", lab.Root]);
        watch.WaitFor("idle");
        string first = lab.Provision(), second = lab.Provision();
        node.WaitFor(second);

        Assert.Equal((0, 0), (watch.Interrupt(), node.Interrupt()));
        Assert.EndsWith($"No job.\nJob {first}.\nJob {second}.\nBoard 0 has stopped.", node.Output);
    }

    [Fact]
    public void Node_refuses_a_folder_or_a_port_that_is_taken_and_a_folder_that_is_no_board()
    {
        using var lab = new Lab(2);
        using var first = new ProcessNode(lab.FolderOf(0));
        using var squatter = new UdpClient(new IPEndPoint(IPAddress.Loopback, lab.FirstPort + 1));

        CliRun[] runs = [CliRun.Of("node", lab.FolderOf(0).Root), CliRun.Of("node", lab.FolderOf(1).Root), CliRun.Of("node", lab.Root)];

        Assert.All(runs, run => Assert.Equal(2, run.ExitCode));
        Assert.Contains("Another node is running", runs[0].Error);
        Assert.Contains($"127.0.0.1:{lab.FirstPort + 1}: another program has that port", runs[1].Error);
        Assert.Contains("not a board's folder", runs[2].Error);
    }
}
