using MeshSolve.Planning;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Planning;

/// <summary>Advice names a cause only where it has been checked, and suggests nothing that is in use.</summary>
public class AdviceTests
{
    [Fact]
    public void Boards_that_stop_too_soon_are_no_fault_of_float32()
    {
        using var job = new SimulatedJob(Grid(5), Sim with { Method = "licd" });
        Deployment honest = job.Deployment;
        job.Deployment = honest with { Tolerance = 0.1 };
        job.Provision().Deployment = honest;

        string advice = job.Collect().Advice;

        Assert.Contains($"too soon, since a dry run reaches it in round {honest.Plan.ExpectedRounds}", advice);
        Assert.DoesNotContain("float32", advice);
    }

    [Fact]
    public void A_plan_that_suited_only_its_first_b_is_not_told_to_try_auto()
    {
        using var job = new SimulatedJob(Frustrated(), Sim);
        job.Deployment = job.Deployment with { Plan = new Plan(Core.Methods.Licd.Kind()) { WindowRounds = 10 } };

        Assert.EndsWith("Try --method chebyshev, which converges for any readings.", job.Provision().Collect().Advice);
    }

    [Fact]
    public void A_reading_beyond_the_range_of_the_messages_is_named()
    {
        using var job = new SimulatedJob(Grid(3), Live with { Method = "chebyshev" }).Provision();

        job.Set(4, 1e60);

        Assert.Contains("The largest reading, 1e60 in size at row 5, is too far", job.Collect().Advice);
    }

    [Fact]
    public void An_answer_that_a_fresh_start_would_mend_is_put_down_to_earlier_readings()
    {
        using var job = new SimulatedJob(Grid(5), Live with { Method = "chebyshev", Tolerance = 0.1 }).Provision();
        job.Collect();
        job.Set(0, 1.5);
        job.Deployment = job.Deployment with { Tolerance = 1e-9 };

        string advice = job.Collect().Advice;

        Assert.Contains("went on from earlier readings", advice);
        Assert.DoesNotContain("firmware", advice);
    }

    [Fact]
    public void A_sensor_without_a_reading_that_its_links_cannot_carry_is_named()
    {
        SolveResult result = Solver.Smooth(
            [20, 21, 20, double.NaN, 1e12], [(0, 1), (1, 2), (2, 3), (3, 4)], alpha: 4, stepScale: 0.1, options: Sim with { Boards = 1 });

        Assert.Contains("The worst is sensor 3, which has no reading and is 5e12 step scales from its answer", result.Advice);
    }

    [Theory]
    [InlineData("minsum", Schedule.Lockstep, true, "Try --method auto.")]
    [InlineData("licd", Schedule.Async, false, "Try --schedule lockstep with --method auto.")]
    public void What_a_divergence_suggests_works(string method, Schedule schedule, bool variances, string suggestion)
    {
        SolveOptions options = Sim with { Method = method, Schedule = schedule, Variances = variances };

        Assert.EndsWith(suggestion, Frustrated().Solve(options).Advice);
        Assert.Equal(SolveStatus.Converged, Frustrated().Solve(options with { Method = "auto", Schedule = Schedule.Lockstep }).Status);
    }
}
