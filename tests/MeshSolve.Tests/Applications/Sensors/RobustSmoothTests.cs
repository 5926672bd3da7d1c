using MeshSolve.Applications.Sensors;
using MeshSolve.Planning;
using static MeshSolve.Tests.Applications.Sensors.SensorFixtures;

namespace MeshSolve.Tests.Applications.Sensors;

/// <summary>Nesterov's method, and how auto chooses between it and convex GLiCD.</summary>
public class RobustSmoothTests
{
    private static readonly SmoothingObjective Robust = new(4, 0.1, 1);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Stuck_sensors_cost_at_most_1200_rounds(bool staysOnBoards)
    {
        using var job = new Support.SimulatedJob(Stuck(), staysOnBoards ? Support.Systems.Live : Sim);

        SolveResult result = job.Provision().Collect();

        AssertConverged(result);
        Assert.Equal("nesterov", result.Method);
        Assert.InRange(result.Rounds, 1, 1_200);
    }

    [Fact]
    public void Convex_glicd_is_taken_where_it_stops_sooner()
    {
        var pair = new SmoothingProblem(Grid(2, 1), [1, 2], Robust);

        SolveResult auto = Solver.Solve(pair, Sim), named = Solver.Solve(pair, Sim with { Method = "nesterov" });

        AssertConverged(named);
        Assert.Equal((SolveStatus.Converged, "convex-glicd"), (auto.Status, auto.Method));
        Assert.InRange(auto.Rounds, 1, named.Rounds - 1);
    }

    [Fact]
    public void A_board_with_older_firmware_gets_convex_glicd_and_is_named()
    {
        SmoothingProblem problem = Stuck();
        var site = new Site(Layout.Split(problem.Couplings, 4)) { Limits = new Dictionary<int, BoardLimits> { [2] = new(IsOld: true) } };

        Plan plan = problem.Choose(Sim, site, default);

        Assert.Equal("convex-glicd", plan.Method.Name);
        Assert.Contains("newer firmware on board 2", plan.Reason);
        Assert.Throws<InvalidInputException>(() => problem.Choose(Sim with { Method = "nesterov" }, site, default));
    }

    [Fact]
    public void Rounding_sets_nesterov_no_floor_and_the_boards_do_not_change_its_bits()
    {
        SolveOptions options = Sim with { Method = "nesterov", Rounds = 40, Faults = new Faults { Loss = 0.3 } };

        AssertConverged(Solver.Solve(Stuck(), Sim with { Tolerance = 1e-10, Boards = 2 }));
        Assert.Equal(Solver.Solve(Stuck(), options with { Boards = 1 }).X, Solver.Solve(Stuck(), options with { Boards = 9 }).X);
    }

    private static SmoothingProblem Stuck()
    {
        double[] readings = ExampleValues;
        readings[3] = readings[17] = readings[40] = -127;
        return new SmoothingProblem(Grid(8, 6), readings, Robust);
    }
}
