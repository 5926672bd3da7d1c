using System.Numerics;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;
using static System.FormattableString;

namespace MeshSolve.Solving;

/// <summary>
/// Gives the verdict. Whatever the boards believe, only the reference solution can make it <see cref="SolveStatus.Converged"/>.
/// </summary>
internal static class Verifier
{
    public static SolveResult Judge(Deployment deployment, Harvest harvest)
    {
        Problem problem = deployment.Problem;
        Remnant? remnant = deployment.Survives ? new Remnant(deployment, harvest.Attendance) : null;
        var (x, solution, error, residual) = remnant?.Measure(harvest.X, harvest.Readings) ?? Measure(problem, harvest);
        int rounds = harvest.Statuses.Max(status => status.Rounds);
        var (verdict, advice) = Decide(
            deployment, [.. harvest.Statuses.Select(status => status.State)], error, rounds, new Advice(deployment, harvest, solution));
        var (answer, variances) = problem.Answer(x, deployment.Plan.Variances ?? harvest.Variances);
        return new SolveResult(deployment)
        {
            Status = verdict,
            Advice = advice,
            Warnings =
                [.. deployment.Plan.Warnings, .. remnant?.Warnings ?? [], .. problem.WarningsOn(harvest.Readings), .. harvest.Warnings],
            Rounds = rounds,
            RoundsToTolerance = harvest.RoundsToTolerance,
            Curve = harvest.Curve,
            VirtualMs = harvest.VirtualMs,
            Error = error,
            Residual = residual,
            X = answer,
            Attendance = harvest.Attendance,
            Parts = remnant?.Parts ?? [],
            Variances = variances,
            Readings = harvest.Readings,
            Traffic = harvest.Traffic,
            Resends = harvest.Statuses.Sum(status => (long)status.Resends),
            ControlDatagrams = harvest.Statuses.Sum(status => (long)status.ControlDatagrams),
        };
    }

    public static SolveResult Unreachable(Deployment deployment, BoardsUnreachableException failure) => new(deployment)
    {
        Status = SolveStatus.Unreachable,
        Advice = failure.Message,
        Warnings = deployment.Plan.Warnings,
        MissingBoards = failure.Boards,
    };

    private static Measurement Measure(Problem problem, Harvest harvest)
    {
        Complex[] solution = harvest.Readings.AsSpan().SequenceEqual(problem.Readings)
            ? problem.Solution
            : problem.Reference(harvest.Readings);
        return new Measurement(harvest.X, solution, ErrorNorm.Of(harvest.X, solution), problem.Residual(harvest.X, harvest.Readings));
    }

    private static (SolveStatus, string?) Decide(Deployment deployment, HashSet<BoardState> states, double error, int rounds, Advice advice)
    {
        Plan plan = deployment.Plan;
        if (states.Contains(BoardState.IllPosed))
        {
            return (
                SolveStatus.Diverged,
                $"An update of {plan.Method.Name} was ill-posed: a precision was not positive. {advice.IfDiverged()}");
        }

        if (states.Contains(BoardState.Diverged) || (!(error <= DryRun.DivergedError) && !states.Contains(BoardState.Settled)))
        {
            return (SolveStatus.Diverged, $"The estimates grew without bound. {advice.IfDiverged()}");
        }

        if (states.Any(state => state < BoardState.Settled))
        {
            return (SolveStatus.MaxRounds, $"The time ran out at round {rounds}, while the boards were still at work. Raise --timeout.");
        }

        if (deployment.HasFixedRounds || error <= deployment.Tolerance)
        {
            return (deployment.HasFixedRounds ? SolveStatus.Completed : SolveStatus.Converged, null);
        }

        string shortfall = Invariant($"The error levelled off at {error:0.0e0}, above the tolerance of {deployment.Tolerance:0.##e0}.");
        return states.Contains(BoardState.OutOfRounds)
            ? (SolveStatus.MaxRounds, $"The tolerance was not reached in {Plural.Of(rounds, "round")}. {advice.IfOutOfRounds()}")
            : (SolveStatus.Stalled, $"{shortfall} {advice.IfStalled()}");
    }
}
