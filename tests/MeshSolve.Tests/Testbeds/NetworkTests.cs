using System.Text.Json;
using System.Text.Json.Nodes;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Testbeds.Records;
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

    [Fact]
    public void Boards_that_move_one_after_another_find_each_other_with_no_broadcast()
    {
        using var lab = new Lab(2);
        Lab.Edit(lab.PathOf("testbed.json"), config => config["broadcast"] = "");
        Array.ForEach(lab.Boards, board => Lab.Edit(lab.FolderOf(board).SettingsPath, settings => settings["broadcast"] = ""));
        lab.Start().Provision();

        foreach (int board in (int[])[0, 1, 0])
        {
            lab.Kill(board);
            Lab.Edit(lab.FolderOf(board).SettingsPath, settings => settings["port"] = Lab.FreePorts(1));
            lab.Start(board);
            Assert.Equal("converged", lab.Collect().Status);
        }
    }

    [Fact]
    public void Datagram_that_the_system_refuses_to_send_is_reported()
    {
        using var lab = new Lab(1);
        Lab.Edit(lab.PathOf("testbed.json"), config => config["broadcast"] = "");
        new StateFolder(lab.PathOf("state")).WriteAddresses([new(0, Addresses.Loopback(0))]);

        CliRun run = lab.Run("status", "--timeout", "0.3");

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("could not send to 127.0.0.1:0", run.Error);
    }

    [Fact]
    public void Healthy_boards_reject_nothing_even_when_frames_are_lost()
    {
        using var lab = new Lab(3).Start();
        var random = new Random(1);
        lab[1].Drops = (_, _) => random.Next(10) == 0;
        for (int job = 0; job < 2; job++)
        {
            lab.Provision("--method", "licd");
            lab.Succeed("set", "50", "3");
            lab.Collect();
        }

        lab.Succeed("stop");

        Assert.All(lab.Boards, board => Assert.Equal(0, lab.Status(board, "rejected").GetInt32()));
    }

    [Theory]
    [InlineData("solve", "grid.mtx")]
    [InlineData("average", "sensors.csv", "--range", "8")]
    [InlineData("smooth", "sensors.csv", "--range", "8", "--alpha", "2")]
    public void A_solve_can_leave_a_dead_board_out(string command, string file, params string[] options)
    {
        using var lab = new Lab(3).Start();
        lab.Kill(1);

        CliRun run = CliRun.Of([command, CliRun.Example(file), .. options, "--testbed", lab.Root, "--without", "1", "--json"]);

        Assert.Equal(("converged", 2), (run.Status, run.Number("boards")));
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
