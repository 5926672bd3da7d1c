using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Node;

public class LockstepTests
{
    private static readonly Faults Storm = new() { Loss = 0.5, Duplicate = 0.2, Reorder = 0.2, Corrupt = 0.1 };

    public static TheoryData<string> Variants => [.. MethodVariant.Iterative.Select(variant => variant.Name)];

    [Theory]
    [MemberData(nameof(Variants))]
    public void Estimates_are_bit_identical_whatever_the_boards_and_the_network(string name)
    {
        var random = new Random(5);
        LinearProblem problem = With(ProblemGenerator.WalkSummable(12, 0.3, random), random);
        SolveOptions options = MethodVariant.All.Single(variant => variant.Name == name).In(Sim with { Rounds = 9 });
        SolveResult alone = problem.Solve(options with { Boards = 1 });

        Assert.Equal((SolveStatus.Completed, 0), (alone.Status, alone.Datagrams));
        SolveOptions[] others =
        [
            options with { Boards = 12 },
            options with { Boards = 12, Faults = Storm },
            options with { Boards = 5, Faults = Storm with { WifiDelays = true } },
            options with { Boards = 12, On = Network.Local },
        ];
        Assert.All(others.Select(problem.Solve), result =>
        {
            Assert.Null(result.Advice);
            Assert.Equal(alone.X, result.X);
        });
    }

    [Fact]
    public void A_board_whose_replies_keep_being_lost_is_not_called_silent()
    {
        SolveOptions options = Sim with { Method = "licd", Rounds = 12, Boards = 9, Faults = new() { Loss = 0.5, Corrupt = 0.1 } };

        Assert.All(
            Enumerable.Range(1, 100), seed => Assert.Equal(SolveStatus.Completed, Grid(3).Solve(options with { Seed = seed }).Status));
    }

    [Fact]
    public void Ten_boards_that_all_talk_to_each_other_finish_although_their_queues_overflow()
    {
        using var job = new SimulatedJob(AllLinked(10), Sim with { Boards = 10, Method = "licd" }).Provision();

        Assert.Equal(SolveStatus.Converged, job.Collect().Status);
        Assert.All(job.Mesh.Boards, board => Assert.True(board.Overflows > 0));
    }

    [Theory]
    [InlineData(Schedule.Lockstep)]
    [InlineData(Schedule.Async)]
    public void A_link_with_more_values_than_fit_a_datagram_is_split(Schedule schedule)
    {
        LinearProblem dense = AllLinked(120, alpha: 0.01);
        SolveOptions options =
            Sim with { Boards = 2, Method = "minsum", Schedule = schedule, Faults = new() { Loss = 0.2, Reorder = 0.2 } };

        SolveResult result = dense.Solve(options);

        // 3,600 edges of two floats are 20 datagrams each way, far more than a queue holds.
        Assert.Equal(SolveStatus.Converged, result.Status);
        Assert.True(result.Datagrams >= 40 * result.Rounds);
    }

    [Fact]
    public void Without_loss_a_round_is_one_frame_of_28_bytes_on_each_directed_link()
    {
        SolveResult result = Grid(4).Solve(Sim with { Boards = 16, Method = "licd", Rounds = 100 });

        Assert.Equal(28 * result.Datagrams, result.Bytes);
        Assert.InRange(result.Datagrams + result.ControlDatagrams, 48 * 100, 48 * 105);
    }

    [Fact]
    public void A_seed_replays_a_simulation_exactly()
    {
        (long, long?) Trace(int seed) =>
            Grid(4).Solve(Sim with { Faults = Storm, Seed = seed }) is var result ? (result.Bytes, result.VirtualMs) : default;

        Assert.Equal(Trace(7), Trace(7));
        Assert.NotEqual(Trace(7), Trace(8));
    }
}
