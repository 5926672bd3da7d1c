using MeshSolve.Problems;
using MeshSolve.Reports;
using MeshSolve.Reports.Panels;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Reports;

public sealed class ErrorCurveTests
{
    private static readonly SolveOptions Iterative = Systems.Sim with { KeepsToIterative = true };

    [Theory]
    [InlineData("licd", false, false)]
    [InlineData("chebyshev", false, false)]
    [InlineData("minsummin", false, false)]
    [InlineData("jacobi", true, false)]
    [InlineData("minsum", false, true)]
    public void The_replay_of_real_sockets_is_the_curve_that_the_simulator_sees(string method, bool doubleLoop, bool diverges)
    {
        LinearProblem problem = diverges ? Systems.Frustrated() : Systems.Grid(5);
        var options = new SolveOptions { Method = method, DoubleLoop = doubleLoop, Boards = 4 };

        var replayed = ErrorCurve.Of(problem.Solve(options));
        var watched = ErrorCurve.Of(problem.Solve(options with { On = Network.Sim }));

        Assert.Equal((CurveSource.Replayed, CurveSource.Watched), (replayed.Source, watched.Source));
        Assert.NotEmpty(replayed.Errors);
        Assert.Equal(watched.Errors, replayed.Errors);
    }

    [Fact]
    public void An_asynchronous_run_on_sockets_is_not_passed_off_as_a_replay()
    {
        SolveResult result = Systems.Grid(4).Solve(new SolveOptions { Method = "licd", Schedule = Schedule.Async, Boards = 2 });

        string text = Pages.TextOf(ErrorPanel.Of(result, default));

        Assert.StartsWith("Error against rounds, if run in lockstep", text, StringComparison.Ordinal);
        Assert.Contains("licd in lockstep (not this run)", text, StringComparison.Ordinal);
    }

    [Fact]
    public void The_tree_method_is_not_replayed()
    {
        SolveResult result = Systems.Grid(4).Solve(Systems.Sim) with { Curve = null };

        Assert.Equal([(result.Rounds, result.Error)], ErrorCurve.Of(result).Errors.Select(at => (at.Round, at.Error)));
        Assert.Contains("no estimates until its last pass", Pages.TextOf(ErrorPanel.Of(result, default)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_replay_that_misses_the_boards_error_is_not_called_their_path()
    {
        SolveResult result = Systems.Grid(4).Solve(Iterative) with { Curve = null };

        Assert.Equal(CurveSource.Replayed, ErrorCurve.Of(result).Source);
        Assert.Equal(CurveSource.ColdStart, ErrorCurve.Of(result with { Error = 1.01 * result.Error }).Source);
    }

    [Fact]
    public void Boards_that_share_no_link_and_stop_apart_are_not_blamed_on_a_power_cut()
    {
        SolveResult result = Systems.Sensors(4, [(0, 1), (2, 3)], alpha: 1).Solve(Iterative) with { Curve = null };

        Assert.Equal(CurveSource.ReplayedTogether, ErrorCurve.Of(result with { Error = result.Error + 1e-7 }).Source);
    }

    [Fact]
    public void A_replay_that_would_take_too_long_stops_early_and_says_so()
    {
        LinearProblem problem = Systems.Grid(4);
        SolveResult result = problem.Solve(Iterative) with { Curve = null };

        var curve = ErrorCurve.Of(result, visits: 10 * (problem.Size + problem.Couplings.EntryCount));

        Assert.Equal((CurveSource.ReplayedInPart, 10), (curve.Source, curve.Errors.Count));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Errors_that_are_not_finite_are_named_and_not_drawn(double error)
    {
        SolveResult result = Systems.Grid(2).Solve(Systems.Sim) with
        {
            Status = SolveStatus.Diverged,
            Error = error,
            Curve = [new(1, 1), new(2, 1e300), new(3, error), new(4, error)],
        };

        string panel = $"{ErrorPanel.Of(result, default)}";

        Assert.Contains("The error is not finite in round 3. Values above 1e", panel, StringComparison.Ordinal);
        Assert.DoesNotMatch("NaN|Infinity|collected from the boards", panel);
    }
}
