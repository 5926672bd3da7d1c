using System.Numerics;
using MeshSolve.Numerics;

namespace MeshSolve.Applications.Estimation;

/// <summary>The QR factor of H, once each row has been divided by a number and then each column scaled to a length of 1.</summary>
internal sealed class ScaledModel
{
    private readonly double[] _scale;
    private readonly Lazy<SelectedInverse> _inverse;

    public ScaledModel(Equation[] equations, Func<Equation, double> divisorOf, int[] order, double leastPivot, CancellationToken cancellation)
    {
        double[] lengths = new double[order.Length];
        foreach (Equation row in equations)
        {
            double divisor = divisorOf(row);
            foreach (var (column, coefficient) in row.Columns.Zip(row.Coefficients))
            {
                lengths[column] = double.Hypot(lengths[column], coefficient.Magnitude / divisor);
            }
        }

        _scale = Array.ConvertAll(lengths, length => length > 0 ? 1 / length : 1);
        Factor = new QrFactor(equations.Select(row => (row.Columns, row.Scaled(divisorOf(row), _scale))), order, leastPivot, cancellation);
        _inverse = new(() => new SelectedInverse(Factor.Ldl, cancellation));
    }

    public QrFactor Factor { get; }

    /// <summary>For each unknown, how many times larger its variance is than if all the others were known.</summary>
    public double[] Inflation => field ??= [.. _scale.Select((_, column) => _inverse.Value[column, column].Real)];

    /// <summary>With the rows divided by their sigmas: the root of the diagonal of (Hᴴ W H)⁻¹.</summary>
    public double[] StandardErrors() => [.. Inflation.Zip(_scale, (inflation, scale) => Math.Sqrt(inflation) * scale)];

    /// <summary>With the rows divided by their sigmas: (Hᴴ W H)⁻¹ g.</summary>
    public Complex[] Solve(Complex[] g) =>
        [.. Factor.Ldl.Solve([.. g.Zip(_scale, (value, scale) => value * scale)]).Zip(_scale, (value, scale) => value * scale)];

    /// <summary>
    /// With the rows divided by their sigmas: the share of a measurement's variance that shows in its residual, which is 0 if no other
    /// measurement checks it. Rounding is added, so that it is never too small.
    /// </summary>
    public double Redundancy(Equation row)
    {
        const double rounding = 1e-12;
        Complex[] scaled = row.Scaled(row.Sigma, _scale);
        double leverage = 0, size = 1;
        for (int i = 0; i < scaled.Length; i++)
        {
            for (int j = 0; j < scaled.Length; j++)
            {
                double term = (scaled[i] * _inverse.Value[row.Columns[i], row.Columns[j]] * Complex.Conjugate(scaled[j])).Real;
                (leverage, size) = (leverage + term, size + Math.Abs(term));
            }
        }

        return Math.Min(1, Math.Max(0, 1 - leverage) + (rounding * size));
    }
}
