using System.Numerics;
using MeshSolve.Numerics;
using MeshSolve.Problems;

namespace MeshSolve.Applications.Estimation;

/// <summary>
/// The reference: the x that minimises χ² = Σ |z − H x|² / variance. It is refined until the gradient Hᴴ W (z − H x) vanishes, which is
/// worked out from the measurements themselves in twice the precision. So it owes nothing to the rounded normal equations.
/// </summary>
/// <param name="X">The estimates.</param>
/// <param name="Residuals">z − H x for the exact x. That of a very precise measurement is far below the rounding of x.</param>
/// <param name="ChiSquare">The minimum.</param>
internal sealed record LeastSquares(Complex[] X, Complex[] Residuals, double ChiSquare)
{
    private const double NegligibleStep = 1e-15;
    private const double NegligibleGain = 1e-18;

    /// <summary>A pass gains three digits or more, and a sigma may be 150 digits below its value.</summary>
    private const int MaxPasses = 100;

    /// <summary>Hᴴ W z.</summary>
    public static Complex[] RightHandSide(Equation[] equations, int unknowns) => Gradient(equations, unknowns, Start(equations));

    /// <summary>Null if x does not settle.</summary>
    /// <param name="equations">The measurements.</param>
    /// <param name="unknowns">The length of x.</param>
    /// <param name="stepFor">Roughly (Hᴴ W H)⁻¹ times a gradient. Its errors cost passes, and leave no trace in x.</param>
    public static LeastSquares? Of(Equation[] equations, int unknowns, Func<Complex[], Complex[]> stepFor)
    {
        CompensatedSum[] residuals = Start(equations);
        var x = new Complex[unknowns];
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            Complex[] step = stepFor(Gradient(equations, unknowns, residuals));
            double gain = 0, chiSquare = 0;
            foreach (var (index, row) in equations.Index())
            {
                CompensatedSum residual = residuals[index];
                for (int at = 0; at < row.Columns.Length; at++)
                {
                    residual.AddProduct(-row.Coefficients[at], step[row.Columns[at]]);
                }

                gain += Math.Pow((residual.Value - residuals[index].Value).Magnitude / row.Sigma, 2);
                chiSquare += Math.Pow(residual.Value.Magnitude / row.Sigma, 2);
                residuals[index] = residual.Renewed();
            }

            x = [.. x.Zip(step, Complex.Add)];
            double stepSize = step.Max(value => value.Magnitude);
            if (stepSize <= NegligibleStep * ErrorNorm.Denominator(x) && gain <= NegligibleGain * Math.Max(1, chiSquare))
            {
                return new LeastSquares(x, Array.ConvertAll(residuals, residual => residual.Value), chiSquare);
            }
        }

        return null;
    }

    private static CompensatedSum[] Start(Equation[] equations) => Array.ConvertAll(equations, row => new CompensatedSum(row.Value));

    private static Complex[] Gradient(Equation[] equations, int unknowns, CompensatedSum[] residuals)
    {
        var sums = new CompensatedSum[unknowns];
        foreach (var (row, residual) in equations.Zip(residuals))
        {
            CompensatedSum weighted = default;
            weighted.AddProduct(1 / row.Variance, residual);
            for (int at = 0; at < row.Columns.Length; at++)
            {
                sums[row.Columns[at]].AddProduct(Complex.Conjugate(row.Coefficients[at]), weighted);
            }
        }

        return Array.ConvertAll(sums, sum => sum.Value);
    }
}
