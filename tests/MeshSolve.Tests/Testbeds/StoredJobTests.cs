using MeshSolve.Core;
using MeshSolve.Testbeds.Setup;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds;

/// <summary>A board takes only a job that it can keep, and has it after every boot or says why not.</summary>
public sealed class StoredJobTests
{
    [Fact]
    public void Job_that_filled_a_board_loads_when_the_budget_has_slipped_and_is_explained_when_it_has_fallen()
    {
        using var lab = new Lab(1).Start();
        long neededBytes = lab.Succeed("provision", Lab.Grid, "--json").Json.GetProperty("boards")[0].GetProperty("memoryBytes").GetInt64();

        Lab.Edit(lab.FolderOf(0).SettingsPath, settings => settings["memoryBytes"] = neededBytes - Limits.StoredJobGraceBytes);
        lab.Reboot(0);
        Assert.Equal("converged", lab.Collect().Status);

        Lab.Edit(lab.FolderOf(0).SettingsPath, settings => settings["memoryBytes"] = neededBytes - Limits.StoredJobGraceBytes - 1);
        lab.Kill(0);
        const string Cause = "the stored job needs more memory than the board now has";
        lab.StartProcess(0).WaitFor(Cause);
        Assert.All([lab.Run("status"), lab.Run("collect", "--json")], run => AssertUnreachable($"board 0 ({Cause})", run));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(20_000)]
    [InlineData(5_000_000)]
    public void Damaged_job_file_is_named_and_mended_by_provisioning(int length)
    {
        using var lab = new Lab(1).Start();
        lab.Provision();
        lab.Kill(0);
        string slot = lab.FolderOf(0).SlotPath(0);
        File.WriteAllBytes(slot, [.. File.ReadAllBytes(slot).Take(100).Concat(new byte[length]).Take(length)]);
        lab.Start(0);
        AssertUnreachable("board 0 (a job file is damaged", lab.Run("status"));

        lab.Provision();
        lab.Reboot(0);

        Assert.Empty(lab.Collect().Error + lab.Status().Error);
    }

    [Fact]
    public void Blank_replacement_is_named_by_status_and_set()
    {
        using var lab = new Lab(2).Start();
        lab.Provision();
        lab.Kill(1);
        File.Delete(lab.FolderOf(1).SlotPath(0));
        lab.Start(1);

        CliRun[] runs = [lab.Run("status"), lab.Run("set", "1", "5"), lab.Run("set", "100", "5")];

        Assert.All(runs, run => AssertUnreachable("board 1 (no job)", run));
    }

    [Fact]
    public void Job_that_flash_cannot_hold_is_refused_before_any_board_changes()
    {
        using var lab = new Lab(2).Start();
        lab[1].MaxRecordBytes = 1_000;

        CliRun run = lab.Run("provision", Lab.Grid);

        Assert.Equal(2, run.ExitCode);
        Assert.Matches("does not fit board 1: .* bytes of flash, and it has room for 1000", run.Error);
        Assert.All(lab.Boards, board => Assert.Equal(0, lab[board].FlashWrites));
    }

    [Theory]
    [InlineData(9, false)]
    [InlineData(10, true)]
    public void Board_with_more_than_8_neighbours_draws_a_warning(int boards, bool isWarned)
    {
        using var lab = new Lab(boards).Start();
        IEnumerable<string> rows = lab.Boards.Select(row => string.Join(' ', lab.Boards.Select(column => column == row ? 20 : 1)));

        CliRun run = lab.Succeed("provision", lab.Scratch.Write("a.txt", string.Join('\n', rows)));

        Assert.Equal(isWarned, run.Error.Contains("more than 8 neighbours"));
    }

    [Fact]
    public void Older_board_is_given_a_method_that_it_has()
    {
        using var lab = new Lab(2).Start();
        string MethodOf() => lab.Succeed("provision", Lab.Grid, "--json").Json.GetProperty("method").GetString();
        Assert.Equal("tree", MethodOf());

        lab[1].PoseAsFirstRelease();

        Assert.NotEqual("tree", MethodOf());
        Assert.Equal("converged", lab.Collect().Status);
    }

    [Fact]
    public void No_error_quotes_the_key()
    {
        using var lab = new Lab(1);
        var folder = new TestbedFolder(lab.Root);
        string key = Convert.ToHexStringLower(folder.Secrets.Key), copy = lab.Scratch.Write("copy.txt", key);

        CliRun[] runs =
        [
            .. from file in new[] { folder.SecretsPath, folder.Board(0).KeyPath, copy, key }
               from command in new string[][] { ["solve", file], ["solve", Lab.Grid, file], ["average", file, "--range", "1"] }
               select CliRun.Of(command),
            lab.Run("set", "1", key),
            lab.Run("status", key),
            lab.Run("stop", "--without", key),
        ];

        Assert.All(runs, run => Assert.Equal(2, run.ExitCode));
        Assert.All(runs, run => Assert.DoesNotContain(key[..16], run.Out + run.Error));
    }

    private static void AssertUnreachable(string cause, CliRun run)
    {
        Assert.Equal(3, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }
}
