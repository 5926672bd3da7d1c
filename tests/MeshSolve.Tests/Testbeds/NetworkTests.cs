using System.Text.Json;
using System.Text.Json.Nodes;
using MeshSolve.Core.Wire;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds;

public sealed class NetworkTests
{
    [Fact]
    public void Partition_is_named_and_needs_no_action_once_healed()
    {
        using var lab = new Lab(2).Start();
        Array.ForEach(lab.Boards, board => lab[board].FreezeAfter(10));
        lab.Provision("--method", "chebyshev");
        Array.ForEach(lab.Boards, board => lab[board].WaitUntilItDrops());
        Array.ForEach(lab.Boards, board => lab[board].Drops = (datagram, _) => datagram[1] != Frame.Request);

        Assert.Equal(1, lab.Status(0, "waitingFor").GetInt32());
        CliRun cutOff = lab.Run("collect", "--timeout", "3");
        Assert.Equal(3, cutOff.ExitCode);
        Assert.Contains("board 0 waits for board 1", cutOff.Out);

        Array.ForEach(lab.Boards, board => lab[board].Heal());
        Assert.Equal("converged", lab.Collect().Status);
    }

    [Fact]
    public void Board_that_returns_on_another_port_is_found_through_its_neighbours_and_remembered()
    {
        using var lab = new Lab(3).Start();
        lab.Provision();
        lab.Kill(1);
        int port = Lab.FreePorts(1);
        lab.StartProcess(1, "--port", $"{port}");

        Assert.Equal("converged", lab.Collect().Status);

        lab.Kill(0, 2);
        JsonElement moved = lab.Run("status", "--json", "--timeout", "0.1").Json.GetProperty("boards")[1];
        Assert.Equal($"127.0.0.1:{port}", moved.GetProperty("address").GetString());
    }

    [LinuxFact]
    public void Boards_of_unknown_address_are_discovered_by_broadcast_and_find_each_other_when_all_have_moved()
    {
        using var lab = new Lab(2);
        string port = $"{lab.FirstPort}";
        Lab.Edit(lab.PathOf("testbed.json"), config => config["boards"] = JsonNode.Parse("""[{ "id": 0 }, { "id": 1 }]"""));
        Array.ForEach(lab.Boards, board => lab.StartProcess(board, "--address", $"127.0.0.{10 + board}", "--port", port));

        JsonElement found = lab.Succeed("discover", "--json", "--timeout", "60").Json.GetProperty("boards");
        Assert.Equal(
            [$"127.0.0.10:{port}", $"127.0.0.11:{port}"],
            found.EnumerateArray().Select(board => board.GetProperty("address").GetString()));

        lab.Provision();
        lab.Kill(lab.Boards);
        Array.ForEach(lab.Boards, board => lab.StartProcess(board, "--address", $"127.0.0.{20 + board}", "--port", port));
        Assert.Equal("converged", lab.Collect().Status);
        Assert.Equal($"127.0.0.21:{port}", lab.Status(1, "address").GetString());
    }

    [LinuxFact]
    public void Discover_tells_of_two_boards_with_one_id()
    {
        using var lab = new Lab(2);
        Lab.Edit(lab.FolderOf(1).SettingsPath, settings => settings["board"] = 0);
        Lab.Edit(lab.PathOf("testbed.json"), config => config["boards"].AsArray().RemoveAt(1));
        lab.StartProcess(0);
        lab.StartProcess(1, "--address", "127.0.0.2", "--port", $"{lab.FirstPort}");

        string warning = $"Board 0 answers from 127.0.0.1:{lab.FirstPort} and 127.0.0.2:{lab.FirstPort}";
        Lab.WaitUntil(() => lab.Run("discover").Error.Contains(warning), "discover hears both");
    }

    [Fact]
    public void Dead_board_is_named_by_every_command_and_can_be_left_out()
    {
        using var lab = new Lab(4).Start();
        lab.Provision();
        lab.Kill(2);

        CliRun collect = lab.Run("collect", "--json", "--timeout", "2"), status = lab.Run("status", "--timeout", "2");
        CliRun[] runs = [collect, status, lab.Run("provision", Lab.Grid, "--timeout", "2")];
        Assert.All(runs, run => Assert.Equal(3, run.ExitCode));
        Assert.All(runs, run => Assert.Contains($"from board 2 at 127.0.0.1:{lab.FirstPort + 2}.", run.Error));
        Assert.Equal("[2]", collect.Json.GetProperty("missingBoards").ToString());
        Assert.Matches(@"2 +\S+ +silent", status.Out);
        Assert.Matches(@"3 +\S+ +(settled|running|linking)", status.Out);

        lab.Provision("--without", "2", "--without", "0");
        Assert.Equal(2, lab.Collect().Number("boards"));
    }
}
