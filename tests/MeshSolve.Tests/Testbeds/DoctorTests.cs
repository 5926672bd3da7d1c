using System.Text.Json;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds;

public sealed class DoctorTests
{
    [Fact]
    public void Healthy_boards_pass_and_their_job_is_unharmed()
    {
        using var lab = new Lab(3).Start();
        lab.BindSensors("""[{ "row": 1, "board": 2, "channel": 4 }]""");
        lab.SetInput(2, 4, "700");
        lab.Provision("--method", "licd");
        lab.Succeed("set", "7", "3.5");
        CliRun before = lab.Collect();
        int[] writes = [.. lab.Boards.Select(board => lab[board].FlashWrites)];

        CliRun run = lab.Succeed("doctor", "--json");

        Assert.Equal(["passed", "passed", "passed"], SelfTests(run));
        Assert.Equal([(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)], Links(run).Keys);
        Assert.All(Links(run).Values, link => Assert.InRange(link.GetProperty("roundTripMs").GetDouble(), 0, 4_000));
        JsonElement wired = run.Json.GetProperty("boards")[2];
        Assert.Equal("""[{"channel":4,"counts":700}]""", wired.GetProperty("checks").GetProperty("inputs").ToString());
        Assert.Equal(typeof(Solver).Assembly.GetName().Version.ToString(3), wired.GetProperty("firmware").GetString());
        Assert.True(run.Json.GetProperty("forecast").GetProperty("jobSeconds").GetDouble() > 0);

        CliRun after = lab.Collect();
        Assert.Equal(before.X, after.X);
        Assert.Equal(before.Number("datagrams"), after.Number("datagrams"));
        Assert.Equal(writes, lab.Boards.Select(board => lab[board].FlashWrites));
        Assert.All(lab.Boards, board => Assert.Equal(0, lab.Status(board, "rejected").GetInt32()));
    }

    [Fact]
    public void Each_fault_fails_its_own_board_and_comes_with_advice()
    {
        using var lab = new Lab(5).Start();
        lab[0].Rewrite = FlipInSelfTest(offset: 17);
        lab[1].Rewrite = FlipInSelfTest(offset: 25);
        lab[2].IsFlashBroken = true;
        lab.BindSensors("""[{ "row": 1, "board": 3, "channel": 6 }]""");
        lab[4].RestartCause = RestartCause.Hang;

        CliRun run = lab.Run("doctor");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("Fault: Arithmetic gives other bits than the host's on board 0,", run.Out);
        Assert.Contains("Fault: The tag of a long message is wrong on board 1.", run.Out);
        Assert.Contains("Fault: Flash did not give back what was written on board 2,", run.Out);
        Assert.Contains("Fault: Board 3 cannot read analog input 6.", run.Out);
        Assert.Contains("Note: The last restart of board 4 came because the node had stopped responding.", run.Out);
        Assert.Contains("unhealthy: 1 of 5 boards passed the self-test, and 20 of 20 links answered.", run.Out);
    }

    [Fact]
    public void Client_isolation_is_exposed()
    {
        using var lab = new Lab(2).Start();
        Array.ForEach(lab.Boards, board => lab[board].Drops = (_, from) => from == lab[1 - board].Address);

        CliRun run = lab.Run("doctor", "--json");

        Assert.Equal(1, run.ExitCode);
        Assert.Equal("""{"from":0,"to":1,"roundTripMs":null,"loss":1}""", Links(run)[(0, 1)].ToString());
        Assert.Contains("Turn off client isolation", run.Out);
    }

    [Fact]
    public void Loss_is_measured_on_the_link_that_has_it()
    {
        using var lab = new Lab(2).Start();
        int pings = 0;
        lab[1].Drops = (datagram, from) => from == lab[0].Address && datagram[1] == Frame.Request && ++pings % 2 == 0;

        CliRun run = lab.Succeed("doctor", "--json");

        Assert.InRange(Links(run)[(0, 1)].GetProperty("loss").GetDouble(), 0.4, 0.6);
        Assert.Equal(0, Links(run)[(1, 0)].GetProperty("loss").GetDouble());
        Assert.Contains("pings were lost from board 0 to 1.", run.Out);
    }

    [Fact]
    public void Older_board_has_no_self_test_and_a_silent_one_is_named()
    {
        using var lab = new Lab(3).Start();
        lab[1].PoseAsFirstRelease();
        lab.Kill(2);

        CliRun run = lab.Run("doctor", "--json", "--timeout", "2");

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("from board 2 at", run.Error);
        Assert.Equal(["passed", null, null], SelfTests(run));
        Assert.Equal([(0, 1)], Links(run).Keys);
        Assert.Contains("The firmware on board 1 is older", run.Out);
    }

    private static Func<Verb, byte[], byte[]> FlipInSelfTest(int offset) => (verb, body) =>
        verb == Verb.SelfTest && body.Length > offset ? [.. body[..offset], (byte)(body[offset] ^ 1), .. body[(offset + 1)..]] : body;

    private static IEnumerable<string> SelfTests(CliRun run) =>
        run.Json.GetProperty("boards").EnumerateArray().Select(board => board.GetProperty("selfTest").GetString());

    private static Dictionary<(int, int), JsonElement> Links(CliRun run) => run.Json.GetProperty("links").EnumerateArray()
        .ToDictionary(link => (link.GetProperty("from").GetInt32(), link.GetProperty("to").GetInt32()));
}
