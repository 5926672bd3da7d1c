using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Testbeds;
using MeshSolve.Testbeds.Setup;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds;

/// <summary>A second laptop with a copy of the folder gets in at the worst moment.</summary>
public sealed class TwoHostsTests : IDisposable
{
    private static readonly string[] Solve = ["solve", Lab.Grid, Lab.GridRhs, "--method", "licd", "--json"];

    private readonly Lab _lab = new Lab(1).Start();
    private readonly TestbedLink _other;

    public TwoHostsTests() => _other = new TestbedLink(new TestbedFolder(_lab.Root), default);

    private TappedBoard Board => _lab[0];

    [Theory]
    [InlineData("told apart", 2)]
    [InlineData("one address", 2)]
    [InlineData("first release", 1)]
    [InlineData("first release", 2)]
    public async Task Pieces_of_another_hosts_b_never_become_part_of_the_answer(string kind, int pieces)
    {
        _lab.Succeed("provision", Lab.Grid, "--method", "licd");
        byte[] lastPiece = Board.Received.Last(frame => TappedBoard.IsRequest(frame, Verb.Piece))[TappedBoard.BodyOffset..^Frame.TagBytes];
        (kind switch { "one address" => Board.ConfuseHosts, "first release" => Board.PoseAsFirstRelease, _ => (Action)null })?.Invoke();

        CliRun run = await SolveInterrupted(Verb.Commit, () =>
        {
            for (int i = 0; i < pieces; i++)
            {
                Outcome outcome = Command(Verb.Piece, body => body.Bytes(lastPiece, 0, lastPiece.Length));
                Assert.Equal(kind == "told apart" ? Outcome.NoUpload : Outcome.Done, outcome);
            }
        });

        Assert.Equal("converged", run.Status);
        Assert.Equal(CliRun.Of([.. Solve, "--on", "sim", "--boards", "1"]).X, run.X);
    }

    [Fact]
    public async Task Solve_fails_on_a_reading_that_nobody_here_has_set()
    {
        CliRun run = await SolveInterrupted(Verb.Results, () =>
        {
            long job = _other.Client.Statuses([0], 60_000)[0].JobId;
            Assert.Equal(Outcome.Done, Command(Verb.Set, body => body.Int64(job).Int32(4).Double(77).Double(0)));
        });

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("board 0 has 77 for row 5", run.Error);
        Assert.Contains("not set from this folder: board 0 has 77 for row 5", _lab.Collect().Error);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Stop_in_mid_collection_verifies_no_zeros(bool isFirstRelease)
    {
        (isFirstRelease ? Board.PoseAsFirstRelease : (Action)null)?.Invoke();
        _lab.Provision();

        CliRun run = await Interrupted(() => _lab.Run("collect", "--json"), Verb.Results, () => Command(Verb.Stop));

        Assert.Equal((3, "unreachable"), (run.ExitCode, run.Status));
        Assert.Contains("board 0 (no job)", run.Error);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Commands_that_only_read_leave_another_hosts_upload_alone(bool isFirstRelease)
    {
        (isFirstRelease ? Board.PoseAsFirstRelease : (Action)null)?.Invoke();
        _lab.Provision();
        Command(Verb.Begin, body => body.Int32(5_000));

        Assert.Equal(3, _lab.Run("collect", "--timeout", "0.5").ExitCode);
        Array.ForEach(["status", "discover", "doctor"], verb => _lab.Succeed(verb));

        Assert.Equal(Outcome.Done, Command(Verb.Piece, body => body.Int32(0).Int64(0)));
    }

    public void Dispose()
    {
        _other.Dispose();
        _lab.Dispose();
    }

    private Outcome Command(Verb verb, Action<ByteWriter> body = null) => _other.Client.Demand([new Request(0, verb, body)], 60_000)[0].Outcome;

    private Task<CliRun> SolveInterrupted(Verb verb, Action interfere) =>
        Interrupted(() => CliRun.Of([.. Solve, "--testbed", _lab.Root]), verb, interfere);

    /// <summary>Holds a command up at its first request with this verb, while the other host acts.</summary>
    private async Task<CliRun> Interrupted(Func<CliRun> command, Verb verb, Action interfere)
    {
        Board.DropRequests(verb);
        Task<CliRun> running = Task.Factory.StartNew(command, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Board.WaitUntilItDrops();
        interfere();
        Board.Heal();
        return await running;
    }
}
