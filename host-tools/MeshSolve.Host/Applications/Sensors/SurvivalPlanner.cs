using MeshSolve.Core;
using MeshSolve.Core.Methods;
using MeshSolve.Networks;
using MeshSolve.Numerics;
using MeshSolve.Planning;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Applications.Sensors;

/// <summary>Plans for --survive. No laptop is there when a board dies, so the method and its numbers must hold on every subgraph.</summary>
internal sealed class SurvivalPlanner(SolveOptions options, Site site, CancellationToken cancellation)
{
    /// <exception cref="InvalidInputException">The options or the boards do not allow it.</exception>
    public Plan ForMean(AverageProblem problem)
    {
        Check(Echo.Kind());
        var cutter = new ClusterCutter(problem, site.Layout);
        return new Plan(Echo.Kind())
        {
            Cutter = cutter,
            ExpectedRounds = (3 * cutter.Radius) + 1,
            Reason = "echo: exact, up and down a tree that the boards grow among those that are there",
        };
    }

    /// <inheritdoc cref="ForMean"/>
    public Plan ForField(SmoothingProblem problem)
    {
        const string Why = ", whose bounds hold for any boards that are left";
        if (!problem.IsLinear)
        {
            // Taking links away only flattens the objective, and no row's own term depends on them.
            Check(Nesterov.Kind());
            Plan nesterov = new NesterovPlanner(problem, options, cancellation).Choose(ConvexPlanner.TrialRoundsFor(problem));
            return nesterov with { Reason = nesterov.Reason + Why };
        }

        // J = S (I + αL) S keeps its S. Taking links away lowers L, so J stays between S² and what it was.
        Check(Chebyshev.Kind());
        double low = problem.Scale.Min(scale => scale * scale);
        double high = Math.Max(Spectrum.Of(new ScaledMatrix(problem.Couplings, problem.Scale), cancellation).High, low);
        int window = Windows.ForRate(Windows.ChebyshevRate(low, high));
        var plan = new Plan(Chebyshev.Kind(), low, high);
        return plan with
        {
            LinkEntry = -problem.Objective.Alpha,
            WindowRounds = Windows.ForSpread(window, problem.Scale.Max() / problem.Scale.Min()),
            ExpectedRounds = Windows.RoundsTo(options.Tolerance, window),
            Reason = plan.Label + Why,
        };
    }

    private void Check(MethodKind method)
    {
        Require(
            MethodNames.Parse(options.Method) is not { } named || named.Is(method),
            $"With --survive the method here is {method.Name}, which holds for any boards that are left. Leave --method out.");
        Require(options.Schedule == Schedule.Lockstep, $"--survive works in lockstep only. Leave --schedule out.");
        Require(
            (options.S ?? options.Eta ?? options.Low ?? options.High ?? options.Rounds) is null
                && !options.DoubleLoop && !options.Variances,
            $"--survive takes none of --s, --eta, --low, --high, --rounds, --double-loop and --variances.");
        if (site.OldBoards.ToArray() is [_, ..] old)
        {
            throw new InvalidInputException(
                $"--survive needs newer firmware on {BoardsUnreachableException.Name(old)}. Flash again, or leave --survive out. "
                + "No board has been changed.");
        }

        Layout layout = site.Layout;
        int busiest = Enumerable.Range(0, layout.Boards.Count).MaxBy(layout.Links.Degree);
        Require(
            layout.Links.Degree(busiest) <= Limits.MaxSurvivingLinks,
            $"With --survive a board may have {Limits.MaxSurvivingLinks} neighbours, and board {layout.Boards[busiest]} has more.");
    }
}
