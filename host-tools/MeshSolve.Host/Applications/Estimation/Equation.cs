using System.Numerics;

namespace MeshSolve.Applications.Estimation;

/// <summary>One measurement: Σ Coefficients · x[Columns] = Value + noise.</summary>
/// <param name="Columns">The unknowns in it, in rising order.</param>
/// <param name="Coefficients">None is zero.</param>
/// <param name="Value">NaN if it is missing.</param>
/// <param name="Variance">That of the noise.</param>
internal sealed record Equation(int[] Columns, Complex[] Coefficients, Complex Value, double Variance)
{
    public bool IsMissing => double.IsNaN(Value.Real) || double.IsNaN(Value.Imaginary);

    public bool IsComplex => Value.Imaginary != 0 || Array.Exists(Coefficients, value => value.Imaginary != 0);

    public double Sigma => Math.Sqrt(Variance);

    /// <summary>Terms of the same unknown add up.</summary>
    public static Equation Of(IEnumerable<(int Column, Complex Coefficient)> terms, Complex value, double variance)
    {
        KeyValuePair<int, Complex>[] sums = [.. terms
            .AggregateBy(term => term.Column, Complex.Zero, (sum, term) => sum + term.Coefficient)
            .Where(sum => sum.Value != Complex.Zero)
            .OrderBy(sum => sum.Key)];
        return new Equation(Array.ConvertAll(sums, sum => sum.Key), Array.ConvertAll(sums, sum => sum.Value), value, variance);
    }

    /// <summary>The coefficients over a divisor, each times its column's scale.</summary>
    public Complex[] Scaled(double divisor, double[] scale) => [.. Coefficients.Select((value, at) => value / divisor * scale[Columns[at]])];
}
