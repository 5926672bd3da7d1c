using MeshSolve.Core.Methods;
using MeshSolve.Experiments;
using MeshSolve.Networks;
using MeshSolve.Numerics;
using MeshSolve.Planning;

namespace MeshSolve.Reports;

internal enum CurveSource
{
    /// <summary>The boards were unreachable.</summary>
    None,

    /// <summary>The simulator watched the boards.</summary>
    Watched,

    /// <summary>The host ran the same rounds again, and came to the boards' error.</summary>
    Replayed,

    /// <summary>The same, but the replay stops early, since the rest would take too long.</summary>
    ReplayedInPart,

    /// <summary>The same, but boards that share no link stopped at different rounds, and the replay ran all to the last.</summary>
    ReplayedTogether,

    /// <summary>The boards did not take the replay's path: a reading changed, they lost power or the time ran out.</summary>
    ColdStart,

    /// <summary>An asynchronous run cannot be replayed, so lockstep stands in for it.</summary>
    LockstepInstead,

    /// <summary>A direct method has no estimates before its answer, so the boards' last error is all that there is.</summary>
    Collected,
}

/// <summary>The error after each round of a solve. Boards never see the solution, so outside the simulator it must be replayed.</summary>
/// <param name="Source">Where it comes from.</param>
/// <param name="Errors">They need not be finite.</param>
internal sealed record ErrorCurve(CurveSource Source, IReadOnlyList<ErrorPoint> Errors)
{
    /// <summary>The rows and edges that a replay may visit, which takes some seconds.</summary>
    private const double ReplayVisits = 2e9;

    public static ErrorCurve Of(SolveResult result, double visits = ReplayVisits, CancellationToken cancellation = default)
    {
        if (result.Status == SolveStatus.Unreachable)
        {
            return new ErrorCurve(CurveSource.None, []);
        }

        if (result.Curve is { } watched)
        {
            return new ErrorCurve(CurveSource.Watched, watched);
        }

        Deployment job = result.Deployment;
        if (job.Plan.Method.Has(MethodTraits.Direct | MethodTraits.Clustered))
        {
            return new ErrorCurve(CurveSource.Collected, [new ErrorPoint(result.Rounds, result.Error)]);
        }

        int affordable = Math.Max(1, DryRun.RoundsFor(job.Problem, visits));
        if (job.Schedule == Schedule.Lockstep && result.Readings.SequenceEqual(job.Problem.Readings))
        {
            List<ErrorPoint> replay = Replay(job, Math.Min(result.Rounds, affordable), cancellation);
            CurveSource source = result.Rounds > affordable ? CurveSource.ReplayedInPart
                : EndsAlike(replay, result) ? CurveSource.Replayed
                : GraphFacts.Components(job.Layout.Links).Count > 1 ? CurveSource.ReplayedTogether
                : CurveSource.ColdStart;
            return new ErrorCurve(source, replay);
        }

        Trial trial = DryRun.Try(job.Problem, job.Plan, job.Tolerance, Math.Min(job.MaxRounds, affordable), cancellation);
        return new ErrorCurve(
            job.Schedule == Schedule.Lockstep ? CurveSource.ColdStart : CurveSource.LockstepInstead,
            [.. trial.Errors.Select((error, index) => new ErrorPoint(index + 1, error))]);
    }

    /// <summary>The part that can be drawn.</summary>
    public Series ToSeries(string label) =>
        new(label, [.. Errors.Where(at => double.IsFinite(at.Error)).Select(at => new Point(at.Round, at.Error))]);

    private static List<ErrorPoint> Replay(Deployment job, int rounds, CancellationToken cancellation)
    {
        // Boards go on for a while after an ill-posed update, so this measures their estimates where a dry run would give up.
        var run = new DryRun(job.Problem, job.Plan);
        BlockError error = BlockError.ForBoards(job.Problem, Layout.OneBoard(job.Problem.Couplings))[0];
        var errors = new List<ErrorPoint>(rounds);
        while (errors.Count < rounds)
        {
            cancellation.ThrowIfCancellationRequested();
            run.Round();
            errors.Add(new ErrorPoint(errors.Count + 1, error.Of(run.Block.Method.Estimates)));
        }

        return errors;
    }

    /// <summary>
    /// The two errors are measured in different units, so their last digits may differ. Diverged boards may hold numbers that are not
    /// finite, which cannot be compared.
    /// </summary>
    private static bool EndsAlike(List<ErrorPoint> replay, SolveResult result) => result.Status == SolveStatus.Diverged
        || (replay is [.., var last] && Math.Abs(last.Error - result.Error) <= (1e-6 * result.Error) + 1e-15);
}
