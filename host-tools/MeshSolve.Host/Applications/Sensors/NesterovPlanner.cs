using MeshSolve.Core.Methods;
using MeshSolve.Numerics;
using MeshSolve.Planning;
using MeshSolve.Problems;
using static System.FormattableString;

namespace MeshSolve.Applications.Sensors;

/// <summary>
/// Plans Nesterov's method. Whatever the readings are, the objective's curvature is at least that of a row's quadratic share, and at most
/// <c>high</c> times 1 + α · degree.
/// </summary>
internal sealed class NesterovPlanner(SmoothingProblem problem, SolveOptions options, CancellationToken cancellation)
{
    /// <summary>Readings that will not change may leave more curvature than the least, and then less momentum is faster.</summary>
    private static readonly double[] Firmer = [2, 8, 32];

    /// <summary>A row without a reading has no curvature of its own, so the least is no bound.</summary>
    private static readonly double[] Softer = [1 / 4.0, 1 / 16.0, 1 / 256.0];

    /// <summary>For the same reason, later readings may slow such a row down more than any dry run shows.</summary>
    private const double ToleranceShareWithGaps = 0.01;

    /// <summary>It holds however the links are weighted, as they are at a row without a reading.</summary>
    private const double HighOnAnyGraph = 2;

    private readonly SmoothingObjective _objective = problem.Objective;
    private readonly SensorNetwork _network = problem.Network;

    public Plan Choose(int trialRounds)
    {
        var quadratic = ScaledMatrix.Of(ProblemGenerator.Averaging(problem.Size, _network.Links, _objective.Alpha));
        bool hasGaps = problem.Missing.Count > 0;
        double high = hasGaps ? HighOnAnyGraph : Spectrum.Of(quadratic, cancellation).High;
        double least = _objective.LeastRowCurvature;
        Plan best = Rated(least, high, trialRounds);
        bool canCompare = best.Trial?.RoundsToTolerance is not null;
        double[] factors = [.. hasGaps ? Softer : [], .. canCompare && !options.StaysOnBoards ? Firmer : []];
        foreach (double factor in factors.Where(factor => factor * least < high))
        {
            Plan rival = Rated(factor * least, high, Math.Min(trialRounds, best.ExpectedRounds ?? trialRounds));
            best = rival.Trial?.RoundsToTolerance is not null && Windows.RoundsToStop(rival) < Windows.RoundsToStop(best) ? rival : best;
        }

        return hasGaps && options.StaysOnBoards ? best with { ToleranceShare = ToleranceShareWithGaps } : best;
    }

    private Plan Rated(double curvature, double high, int trialRounds)
    {
        double rate = Math.Sqrt(curvature / (high * (1 + (_objective.Alpha * _network.MaxDegree)))), unit = problem.Unit;
        var plan = new Plan(
            Nesterov.Kind(), _objective.Alpha, curvature, high, unit / _objective.StepScale ?? 0, unit / _objective.OutlierScale ?? 0,
            problem.Fill(problem.Readings) / unit)
        {
            EdgeConstants = [.. Enumerable.Range(0, problem.Size)
                .SelectMany(row => Enumerable.Repeat(problem.HasReading(row) ? 1f : 0f, _network.Graph.Degree(row)))],
            Reason = Invariant($"nesterov (curvature = {curvature:g4})"),
        };
        Trial trial = DryRun.Try(problem, plan, options.Tolerance, trialRounds, cancellation);

        // Where the curvature is a bound, so is the rate. The dry run's last decade would only add the chance of its swings.
        bool isBound = problem.Missing.Count == 0 && curvature <= _objective.LeastRowCurvature;
        int window = Windows.PastPlateaus(trial, Math.Max(Windows.ForRate(rate), isBound ? 0 : Windows.ForTrial(trial, () => rate)));
        return plan with
        {
            Trial = trial,
            WindowRounds = window,
            ExpectedRounds = trial.RoundsToTolerance ?? Windows.RoundsTo(options.Tolerance, window),
        };
    }
}
