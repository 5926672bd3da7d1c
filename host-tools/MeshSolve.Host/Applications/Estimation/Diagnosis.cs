using MeshSolve.Numerics;
using static System.FormattableString;

namespace MeshSolve.Applications.Estimation;

/// <summary>Says why a model has no answer, or has one that the normal equations cannot hold.</summary>
/// <param name="model">For the names.</param>
/// <param name="equations">What is solved.</param>
/// <param name="order">The order in which to factorise, if that is affordable.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Diagnosis(MeasurementModel model, Equation[] equations, int[]? order, CancellationToken cancellation)
{
    public const string Lost = "The normal equations, which the boards solve, lose the answer";

    /// <summary>A column this near to the others' span is in it, but for rounding.</summary>
    private const double DependentPivot = 1e-10;

    /// <summary>Beside the largest entry of a null vector, one this small is rounding.</summary>
    private const double NegligibleEntry = 1e-9;

    /// <summary>The unknowns at fault are those within this factor of the worst.</summary>
    private const double WeakShare = 1e-2;

    /// <summary>Weights that differ by less than this are not the cause.</summary>
    private const double WideRatio = 1e6;

    /// <summary>Names the unknowns that are not determined, if any are.</summary>
    public string? Undetermined()
    {
        // Whether x is determined depends on H alone, so every row gets the same weight.
        QrFactor? factor = order is null ? null : new ScaledModel(equations, LargestCoefficient, order, DependentPivot, cancellation).Factor;
        int[] unmeasured = [.. Enumerable.Range(0, model.Unknowns).Except(equations.SelectMany(row => row.Columns))];
        int[] free = [.. unmeasured.Union(factor is null ? [] : Largest(factor.NullVector(), NegligibleEntry)).Order()];
        if (free.Length == 0)
        {
            return null;
        }

        int lacking = factor?.Deficiency ?? unmeasured.Length;
        string absent = unmeasured.Length == 0 ? ""
            : $" No measurement with a value has {(unmeasured.Length < free.Length ? model.UnknownNames(unmeasured) : free.Length == 1 ? "it" : "them")} in it.";
        string floating = unmeasured.Length == free.Length ? ""
            : " Where only differences are measured, one unknown of each group can be held at 0 instead: --ground UNKNOWN.";
        return $"The measurements do not determine {model.UnknownNames(free)}.{absent} " +
            $"That takes at least {Plural.Of(lacking, "more measurement")}.{floating}";
    }

    /// <summary>Which unknowns rounding hurts, the likely reason and what to do.</summary>
    /// <param name="weighted">The factor of H over its sigmas, if there is one.</param>
    public string Cause(ScaledModel? weighted)
    {
        if (weighted is null)
        {
            return "The model is too large to find the cause. Look for unknowns that the measurements leave open, and for variances that " +
                "are many powers of ten apart.";
        }

        int[] weak = Largest(weighted.Factor.Deficiency > 0 ? weighted.Factor.NullVector() : weighted.Inflation, WeakShare);
        HashSet<int> weakSet = [.. weak];
        int[] rows = [.. Enumerable.Range(0, model.Measurements.Length).Where(row => equations[row].Columns.Any(weakSet.Contains))];
        double Precision(int row) => LargestCoefficient(equations[row]) / equations[row].Sigma;
        string Describe(int row) => Invariant($"{model.MeasurementName(row)} (variance {equations[row].Variance:0.##e0})");
        var (heaviest, lightest) = (rows.MaxBy(Precision), rows.MinBy(Precision));
        return Precision(heaviest) / Precision(lightest) > Math.Sqrt(WideRatio)
            ? $"For {model.UnknownNames(weak)}, {Describe(heaviest)} drowns others, such as {Describe(lightest)}. " +
                "Raise the smallest variances or lower the largest, until they are within about 1e8 of each other."
            : $"The model's columns for {model.UnknownNames(weak)} are nearly dependent. Centre them, or add a measurement that tells " +
                "them apart.";
    }

    private static double LargestCoefficient(Equation row) => row.Coefficients.Select(value => value.Magnitude).DefaultIfEmpty(1).Max();

    private static int[] Largest(double[] sizes, double share)
    {
        double least = share * sizes.Max();
        return [.. Enumerable.Range(0, sizes.Length).Where(column => sizes[column] > least)];
    }
}
