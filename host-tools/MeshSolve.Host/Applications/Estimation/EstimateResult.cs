using MathNet.Numerics;
using MeshSolve.Applications.Estimation;
using static System.FormattableString;

namespace MeshSolve;

/// <summary>
/// The boards' estimates, and how well the measurements determine and fit them. The statistics are those of the exact least-squares
/// solution, so they do not depend on the tolerance.
/// </summary>
public sealed class EstimateResult
{
    /// <summary>A fit that chance would give less often than this draws a warning.</summary>
    private const double Unlikely = 1e-3;

    /// <summary>A standard error this many times the largest estimate says that nothing is known.</summary>
    private const double Boundless = 1e6;

    private const double Rounding = 1e-16;

    internal EstimateResult(SolveResult result)
    {
        Problem = (EstimationProblem)result.Deployment.Problem;
        var (model, best, weighted) = (Problem.Model, Problem.Best, Problem.Weighted);
        StandardErrors =
            [.. Enumerable.Range(0, model.Unknowns).Zip(weighted?.StandardErrors() ?? new double[model.Unknowns], (column, error) =>
                model.Grounded.Contains(column) ? 0 : weighted is null ? double.NaN : error)];
        NormalizedResiduals = [.. model.Measurements.Select((row, index) => row.IsMissing
            ? double.NaN
            : best.Residuals[index].Magnitude / row.Sigma / Math.Sqrt(weighted?.Redundancy(Problem.Equations[index]) ?? 1))];
        DegreesOfFreedom = model.Measurements.Count(row => !row.IsMissing) - (model.Unknowns - model.Grounded.Length);
        ChiSquare = best.ChiSquare;

        // A complex measurement has two parts, each with half its variance.
        double half = Problem.HasComplexMeasurements ? 1 : 0.5;
        PValue = DegreesOfFreedom == 0 || !model.HasVariances ? double.NaN
            : double.IsFinite(ChiSquare) ? SpecialFunctions.GammaUpperRegularized(half * DegreesOfFreedom, half * ChiSquare)
            : 0;
        Solve = result with { Advice = AdviceOn(result), Warnings = [.. result.Warnings, .. WarningsOn(result)] };
    }

    /// <summary>The estimates, the verdict and what the solve cost.</summary>
    public SolveResult Solve { get; }

    /// <summary>For each unknown, by the variances that were given. NaN if the model is too large to factorise.</summary>
    public IReadOnlyList<double> StandardErrors { get; }

    /// <summary>The sum of the squared residuals over their variances. If those are right, it is near the degrees of freedom.</summary>
    public double ChiSquare { get; }

    /// <summary>The measurements that have a value, less the unknowns.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>The chance of so large a <see cref="ChiSquare"/>. NaN without variances or degrees of freedom.</summary>
    public double PValue { get; }

    /// <summary>
    /// For each measurement, the size of its residual over that residual's own standard deviation; NaN if it is missing.
    /// A single bad measurement has the largest.
    /// </summary>
    public IReadOnlyList<double> NormalizedResiduals { get; }

    internal EstimationProblem Problem { get; }

    /// <summary>The measurements, the worst fit first. Without degrees of freedom all fit exactly, and there are none.</summary>
    internal IEnumerable<int> WorstFirst => Enumerable.Range(0, DegreesOfFreedom > 0 ? NormalizedResiduals.Count : 0)
        .Where(row => !double.IsNaN(NormalizedResiduals[row]))
        .OrderByDescending(row => NormalizedResiduals[row]);

    /// <summary>The boards round the normal equations once more, which can cost what the host's rounding happened to spare.</summary>
    private string? AdviceOn(SolveResult result) =>
        result.Status == SolveStatus.Stalled
        && Math.Max(Problem.Gap, Rounding * Problem.Weighted?.Inflation.Sum() ?? 0) > result.Deployment.Tolerance / 2
            ? $"{result.Advice} {Diagnosis.Lost} at about this level. {Problem.Cause}"
            : result.Advice;

    private IEnumerable<string> WarningsOn(SolveResult result)
    {
        MeasurementModel model = Problem.Model;
        if (PValue < Unlikely)
        {
            int worst = WorstFirst.First();
            yield return Invariant($"The fit is worse than the variances allow: χ² is {ChiSquare:g6}, where about {DegreesOfFreedom} ") +
                $"is expected. Check {model.MeasurementName(worst)}, which fits worst, or the variances may be too small.";
        }

        if (Problem.Weighted is null)
        {
            yield return "The model is too large to factorise, so there are no standard errors, and residuals are in plain sigmas.";
        }

        double[] known = [.. StandardErrors.Where(error => error > 0).Order()];
        if (!model.HasVariances || known.Length == 0)
        {
            yield break;
        }

        double largest = Problem.Best.X.Max(x => x.Magnitude), typical = known[known.Length / 2];
        int[] open = [.. Enumerable.Range(0, model.Unknowns).Where(column => largest > 0 && StandardErrors[column] > Boundless * largest)];
        if (open.Length > 0)
        {
            yield return $"In effect, the measurements do not determine {model.UnknownNames(open)}: " +
                Invariant($"the standard error is {open.Min(column => StandardErrors[column]):0.#e0} or more.");
        }

        if (result.Status == SolveStatus.Converged && result.Error * largest > typical)
        {
            yield return Invariant($"The estimates are within the tolerance, but off by up to {result.Error * largest:0.#e0}, which is ") +
                Invariant($"more than the median standard error of {typical:0.#e0}. Lower --tol to {typical / largest / 10:0e0}.");
        }
    }
}
