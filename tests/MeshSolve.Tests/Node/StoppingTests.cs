using MeshSolve.Core.Wire;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Node;

public class StoppingTests
{
    [Theory]
    [InlineData(Schedule.Lockstep)]
    [InlineData(Schedule.Async)]
    public void Boards_stop_together_with_no_host_and_then_keep_the_radio_nearly_silent(Schedule schedule)
    {
        SolveOptions options = Sim with { Boards = 16, Method = "licd", Schedule = schedule, Faults = new() { Loss = 0.2 } };
        using var job = new SimulatedJob(Grid(4), options).Provision();
        job.Mesh.RunFor(120_000);
        var lastHeardMs = new Dictionary<(long, long), long>();
        long shortestGapMs = long.MaxValue;
        job.Mesh.Delivered += (_, from, to) =>
        {
            (long, long) link = (Math.Min(from, to), Math.Max(from, to));
            shortestGapMs = Math.Min(shortestGapMs, job.Mesh.NowMs - lastHeardMs.GetValueOrDefault(link));
            lastHeardMs[link] = job.Mesh.NowMs;
        };

        job.Mesh.RunFor(300_000);

        Assert.Equal(BoardState.Settled, Assert.Single(job.Statuses.DistinctBy(status => (status.State, status.Step))).State);
        Assert.InRange(shortestGapMs, 10_000, 60_000);
        Assert.Equal(SolveStatus.Converged, job.Collect().Status);
    }

    [Fact]
    public void A_tolerance_below_the_float32_floor_stalls()
    {
        SolveResult result = Grid(5).Solve(Sim with { Method = "licd", Tolerance = 1e-10 });

        Assert.Equal(SolveStatus.Stalled, result.Status);
        Assert.Contains("float32", result.Advice);
        Assert.InRange(result.Rounds, 100, 1_000);
    }

    [Fact]
    public void Running_out_of_rounds_is_not_called_converged()
    {
        SolveResult result = Grid(5).Solve(Sim with { MaxRounds = 5, KeepsToIterative = true });

        Assert.Equal((SolveStatus.MaxRounds, 5, null), (result.Status, result.Rounds, result.RoundsToTolerance));
    }

    [Fact]
    public void Overflow_ends_even_a_fixed_number_of_rounds()
    {
        SolveResult result = Frustrated().Solve(Sim with { Method = "licd", Rounds = 1_000_000 });

        Assert.Equal(SolveStatus.Diverged, result.Status);
        Assert.InRange(result.Rounds, 10, 1_000);
    }

    [Fact]
    public void Boards_that_settle_too_early_are_found_out()
    {
        using var job = new SimulatedJob(Grid(5), Sim with { KeepsToIterative = true });
        var honest = job.Deployment;
        job.Deployment = honest with { Tolerance = 0.1 };
        job.Provision().Deployment = honest;

        Assert.Equal(SolveStatus.Stalled, job.Collect().Status);
        Assert.All(job.Statuses, status => Assert.Equal(BoardState.Settled, status.State));
    }

    [Fact]
    public void A_window_that_is_far_too_short_does_not_stop_the_boards_early()
    {
        using var job = new SimulatedJob(Grid(5, alpha: 20), Sim with { Method = "licd", Tolerance = 1e-4 });
        job.Deployment = job.Deployment with { Plan = job.Deployment.Plan with { WindowRounds = job.Deployment.Plan.WindowRounds / 8 } };

        Assert.Equal(SolveStatus.Converged, job.Provision().Collect().Status);
    }
}
