using MeshSolve.Core.Wire;
using MeshSolve.Planning;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds;

public sealed class PowerLossTests
{
    public static TheoryData<string> Methods =>
    [
        .. MethodNames.Linear.Select(kind => $"--method {kind.Name}"),
        "--method licd --double-loop",
        "--method licd --schedule async",
    ];

    [Fact]
    public void Processes_killed_in_mid_solve_finish_from_their_own_flash_with_no_host()
    {
        using var lab = new Lab(3);
        lab.StartProcess(0);
        lab.StartProcess(1);
        TappedBoard brake = lab.Start(2, board => board.FreezeAfter(20));
        lab.Provision("--method", "licd");
        brake.WaitUntilItDrops();

        lab.Reboot(1);
        brake.Heal();
        double[] afterOne = lab.Collect().X;

        lab.Kill(0, 1, 2);
        Array.ForEach(lab.Boards, board => lab.StartProcess(board));

        // Status only asks; it gives the boards nothing.
        Lab.WaitUntil(() => lab.Boards.All(board => lab.Status(board, "state").GetString() == "settled"), "the boards settle");
        Assert.Equal(afterOne, lab.Collect().X);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_survives_one_board_and_then_all_losing_power_in_mid_solve(string method)
    {
        int frames = method == "--method tree" ? 1 : 10;
        using var lab = new Lab(3);
        lab.Start(0, brake => brake.FreezeAfter(frames));
        lab.StartProcess(1);
        lab.Start(2);
        lab.Provision([.. method.Split(' '), "--tol", "1e-4"]);
        lab[0].WaitUntilItDrops();

        lab.Reboot(1);
        lab[0].Heal();
        Assert.Equal("converged", lab.Collect().Status);

        lab.Kill(0);
        lab.Start(0, brake => brake.FreezeAfter(frames)).WaitUntilItDrops();
        lab.Reboot(lab.Boards);
        Assert.Equal("converged", lab.Collect().Status);
    }

    [Theory]
    [InlineData("average")]
    [InlineData("smooth --alpha 2")]
    [InlineData("smooth --alpha 2 --outlier-scale 1 --step-scale 0.5 --tol 1e-4")]
    public void Sensor_jobs_survive_power_loss_and_are_collected_by_id(string command)
    {
        using var lab = new Lab(3).Start();
        CliRun first = CliRun.Of([.. command.Split(' '), CliRun.Example("sensors.csv"), "--range", "8", "--testbed", lab.Root, "--json"]);
        Assert.Equal("converged", first.Status);

        lab.Reboot(lab.Boards);
        CliRun again = lab.Collect();
        Assert.Equal(first.X, again.X);
        Assert.Equal("s01", again.Json.GetProperty("ids")[0].GetString());
    }

    [Fact]
    public void Process_killed_in_mid_upload_is_given_its_job_again()
    {
        using var lab = new Lab(2);
        lab.StartProcess(0);
        TappedBoard brake = lab.Start(1, board => board.DropRequests(Verb.Piece));
        using var host = new ToolProcess(["testbed", "provision", lab.Root, Lab.Grid, Lab.GridRhs]);
        brake.WaitUntilItDrops();
        Assert.Equal("uploading", lab.Status(0, "state").GetString());

        lab.Reboot(0);
        brake.Heal();

        Assert.Equal(0, host.WaitForExit());
        Assert.Equal("converged", lab.Collect().Status);
    }

    [Fact]
    public void No_board_commits_while_one_that_rebooted_in_mid_upload_is_still_without_its_job()
    {
        using var lab = new Lab(2).Start();
        string oldJob = lab.Provision();
        lab[1].DropRequests(Verb.Piece);
        using (new ToolProcess(["testbed", "provision", lab.Root, Lab.Grid]))
        {
            lab[1].WaitUntilItDrops();
            lab.Kill(1);
            lab.Start(1, board => board.DropRequests(Verb.Begin)).WaitUntilItDrops();
        }

        Assert.Equal(oldJob, lab.Collect().Json.GetProperty("job").GetString());
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    [InlineData(0.999)]
    public void Torn_write_leaves_the_old_job_which_is_never_mixed_with_the_new(double shareWritten)
    {
        using var lab = new Lab(2).Start();
        string oldJob = lab.Provision(), newJob = lab.Provision("--method", "licd");
        lab.Kill(1);
        byte[] slot = File.ReadAllBytes(lab.FolderOf(1).SlotPath(1));
        File.WriteAllBytes(lab.FolderOf(1).SlotPath(1), slot[..(int)(shareWritten * slot.Length)]);
        lab.Start(1);

        CliRun status = lab.Run("status", "--json", "--timeout", "60");
        Assert.Equal([newJob, oldJob], lab.Boards.Select(board => status.Json.GetProperty("boards")[board].GetProperty("job").GetString()));
        CliRun mixed = lab.Run("collect", "--json");
        Assert.Equal((3, "unreachable"), (mixed.ExitCode, mixed.Status));
        Assert.Contains(shareWritten == 0 ? "board 1 (another job)" : "board 1 (an older job, since a job file is damaged", mixed.Error);

        lab.Provision();
        Assert.Equal("converged", lab.Collect().Status);
    }

    [Fact]
    public void Host_killed_in_mid_upload_leaves_the_old_job_to_collect()
    {
        using var lab = new Lab(3).Start();
        string oldJob = lab.Provision();
        double[] x = lab.Collect().X;

        // Twice, since the second attempt must not push out the record of the job that the boards still hold.
        KillHostAt(lab, Verb.Piece);
        KillHostAt(lab, Verb.Piece);

        CliRun run = lab.Collect();
        Assert.Equal(oldJob, run.Json.GetProperty("job").GetString());
        Assert.Equal(x, run.X);
        Assert.Contains("cut short", run.Error);
        Assert.All(lab.Boards, board => Assert.Equal(1, lab[board].FlashWrites));
    }

    [Fact]
    public void Host_killed_between_commits_leaves_a_mix_that_is_explained_and_never_converged()
    {
        using var lab = new Lab(3).Start();
        lab.Provision();
        KillHostAt(lab, Verb.Commit, once: () => lab[0].FlashWrites == 2);

        CliRun run = lab.Run("collect", "--json", "--timeout", "1000");
        Assert.Equal((3, "unreachable"), (run.ExitCode, run.Status));
        Assert.Contains("board 2 (another job)", run.Error);
        Assert.Contains("provision again", run.Error);
        Assert.Empty(run.X);
    }

    /// <summary>Provisions b = 1 from a process, and kills that while board 2 is deaf to one verb.</summary>
    private static void KillHostAt(Lab lab, Verb verb, Func<bool> once = null)
    {
        lab[2].Dropped.Clear();
        lab[2].DropRequests(verb);
        using (new ToolProcess(["testbed", "provision", lab.Root, Lab.Grid]))
        {
            lab[2].WaitUntilItDrops();
            Lab.WaitUntil(once ?? (() => true), "the moment to kill the host has come");
        }

        // The board answers this only after all that the host had sent.
        lab.Status();
        lab[2].Heal();
    }
}
