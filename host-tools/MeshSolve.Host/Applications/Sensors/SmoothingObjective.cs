using MeshSolve.Core.Methods;
using MeshSolve.Numerics;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Applications.Sensors;

/// <summary>
/// What smoothing minimises, over readings y and links (i, j). F is the Fair loss, which is u²/2 where its scale is null.
/// A reading of NaN has no term.
/// <code>
/// Σ [0.01 (x_i − y_i)²/2 + 0.99 F(x_i − y_i; outlier scale)] + α Σ F(x_i − x_j; step scale)
/// </code>
/// </summary>
/// <param name="Alpha">The weight of a link against that of a reading.</param>
/// <param name="StepScale">Differences between neighbours beyond this are pulled together no harder.</param>
/// <param name="OutlierScale">Readings further off than this pull hardly any harder.</param>
internal sealed record SmoothingObjective(double Alpha, double? StepScale = null, double? OutlierScale = null)
{
    /// <summary>The most that α and η may be. Beyond it, float32 messages lose the readings altogether.</summary>
    public const double LargestWeight = 1e9;

    private const double SmallestScale = 1e-100;

    /// <summary>Its minimum solves (I + αL) x = y.</summary>
    public bool IsQuadratic => StepScale is null && OutlierScale is null;

    /// <summary>What <see cref="RowCurvature"/> never falls below, for a row with a reading.</summary>
    public double LeastRowCurvature => OutlierScale is null ? 1 : EdgeObjective.QuadraticShare;

    /// <exception cref="InvalidInputException">A parameter is out of range.</exception>
    public void Check()
    {
        Require(Alpha is > 0 and <= LargestWeight, $"--alpha must be above zero and at most 1e9, not {Alpha}.");
        Require(StepScale is null or >= SmallestScale, $"--step-scale must be above zero, not {StepScale}.");
        Require(OutlierScale is null or >= SmallestScale, $"--outlier-scale must be above zero, not {OutlierScale}.");
    }

    public double[] Gradient(SensorNetwork network, double[] x, double[] readings)
    {
        double[] gradient = [.. x.Select((value, row) => RowSlope(value - readings[row]))];
        foreach (var (a, b) in network.Links)
        {
            double slope = Alpha * (x[a] - x[b]) * Discount(x[a] - x[b], StepScale);
            gradient[a] += slope;
            gradient[b] -= slope;
        }

        return gradient;
    }

    public SparseMatrix Hessian(SensorNetwork network, double[] x, double[] readings)
    {
        var hessian = new SparseMatrixBuilder(x.Length);
        for (int row = 0; row < x.Length; row++)
        {
            hessian.Add(row, row, RowCurvature(x[row] - readings[row]));
        }

        foreach (var (a, b) in network.Links)
        {
            double curvature = Alpha * Math.Pow(Discount(x[a] - x[b], StepScale), 2);
            hessian.AddPair(a, b, -curvature);
            hessian.Add(a, a, curvature);
            hessian.Add(b, b, curvature);
        }

        return hessian.Build();
    }

    /// <summary>The second derivative of a row's term, this far from its reading.</summary>
    public double RowCurvature(double u) =>
        double.IsNaN(u) ? 0 : EdgeObjective.QuadraticShare + (EdgeObjective.FairShare * Math.Pow(Discount(u, OutlierScale), 2));

    /// <summary>F'(u) / u. Its square is F''(u).</summary>
    private static double Discount(double u, double? scale) => 1 / (1 + (Math.Abs(u) / scale ?? 0));

    private double RowSlope(double u) =>
        double.IsNaN(u) ? 0 : u * (EdgeObjective.QuadraticShare + (EdgeObjective.FairShare * Discount(u, OutlierScale)));
}
