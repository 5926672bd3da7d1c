using MeshSolve.Experiments;
using MeshSolve.Reports.Drawing;

namespace MeshSolve.Reports.Panels;

/// <summary>Error against rounds, with a plain word on where each curve comes from.</summary>
internal static class ErrorPanel
{
    /// <summary>Where one run takes this many times the rounds of another, the rounds go on a log scale too.</summary>
    private const int WideRatio = 10;

    /// <summary>One run, with the boards' own last error beside its curve.</summary>
    public static Html Of(SolveResult result, CancellationToken cancellation)
    {
        var curve = ErrorCurve.Of(result, cancellation: cancellation);
        string label = curve.Source switch
        {
            CurveSource.Watched or CurveSource.Collected => result.Method,
            CurveSource.LockstepInstead => $"{result.Method} in lockstep (not this run)",
            CurveSource.ColdStart => $"{result.Method} as provisioned (not this run)",
            _ => $"{result.Method}, replayed",
        };
        var chart = new LineChart(Figure.OfErrors(CaptionFor([curve]), [curve.ToSeries(label)]))
        {
            Tolerance = ToleranceOf(result),
            Ring = double.IsFinite(result.Error) ? ("collected from the boards", new Point(result.Rounds, result.Error)) : null,
        };
        return chart.ToPanel(Origin(curve.Source, result.Schedule), Breakdown(curve, "The error"));
    }

    /// <summary>Several runs with one tolerance and one schedule.</summary>
    public static Html Of(IReadOnlyList<(string Label, SolveResult Result)> runs, CancellationToken cancellation, string? note = null)
    {
        ErrorCurve[] curves = [.. runs.Select(run => ErrorCurve.Of(run.Result, cancellation: cancellation))];
        int[] lengths = [.. curves.Where(curve => curve.Errors.Count > 0).Select(curve => curve.Errors[^1].Round).DefaultIfEmpty()];
        var figure = Figure.OfErrors(CaptionFor(curves), curves.Zip(runs, (curve, run) => curve.ToSeries(run.Label)));
        var chart = new LineChart(figure with { X = figure.X with { IsLog = lengths.Max() > (long)WideRatio * lengths.Min() } })
        {
            Tolerance = ToleranceOf(runs[0].Result),
        };
        chart = runs.Count > 1 ? chart with { Ceiling = 1e3 } : chart;

        var sources = curves.Zip(runs).ToLookup(pair => pair.First.Source, pair => pair.Second.Label);
        IEnumerable<string> origins = sources.Select(same =>
            (sources.Count > 1 ? $"{string.Join(", ", same)}: " : "") + Origin(same.Key, runs[0].Result.Schedule));
        return chart.ToPanel([.. origins, note, .. curves.Zip(runs, (curve, run) => Breakdown(curve, $"The error of {run.Label}"))]);
    }

    private static double? ToleranceOf(SolveResult result) => result.Deployment.HasFixedRounds ? null : result.Deployment.Tolerance;

    private static string CaptionFor(ErrorCurve[] curves) => "Error against rounds" + (
        curves.Any(curve => curve.Source == CurveSource.LockstepInstead) ? ", if run in lockstep"
        : curves.Any(curve => curve.Source is not (CurveSource.Watched or CurveSource.Collected or CurveSource.None)) ? ", replayed"
        : "");

    private static string Origin(CurveSource source, Schedule schedule) => source switch
    {
        CurveSource.None => "No estimates were collected.",
        CurveSource.Watched => "The error is max|x − x*| / max|x*|, as the simulator saw it." + schedule switch
        {
            Schedule.Async => " Each board counts its own rounds.",
            Schedule.Walk => " A round is one edge of the walk.",
            _ => "",
        },
        CurveSource.Replayed =>
            "Boards cannot know their error, max|x − x*| / max|x*|, so this computer replayed their rounds. " +
            "In lockstep that gives the same numbers.",
        CurveSource.Collected =>
            "The error is max|x − x*| / max|x*|. This method has no estimates until its last pass, which brings the answer.",
        CurveSource.ReplayedInPart => "This computer replayed only the boards' first rounds, since the rest would take too long.",
        CurveSource.ReplayedTogether =>
            "This computer replayed the boards' rounds. Boards that share no link stop at different rounds, " +
            "but the replay runs them all to the last.",
        CurveSource.ColdStart =>
            "This computer replayed the job as it was provisioned. The boards took another path, " +
            "as they do when a reading changes, the power fails or the time runs out.",
        _ => "An asynchronous run depends on timing, so it cannot be replayed. For comparison, this computer ran the same method in " +
            "lockstep. Use --on sim to see an asynchronous curve.",
    };

    private static string? Breakdown(ErrorCurve curve, string subject) =>
        curve.Errors.FirstOrDefault(at => !double.IsFinite(at.Error)) is { Round: > 0 } first
            ? $"{subject} is not finite in round {Numerals.Whole(first.Round)}."
            : null;
}
