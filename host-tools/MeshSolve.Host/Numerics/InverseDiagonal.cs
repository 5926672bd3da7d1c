using System.Numerics;

namespace MeshSolve.Numerics;

/// <summary>
/// The exact diagonal of A⁻¹, by Takahashi's recurrence. It needs Z = J⁻¹ only where L has entries, so it costs about two factorisations.
/// <code>
/// Z_ik = −Σ_j Z_ij L_jk        Z_kk = 1 / D_k − Σ_j conj(L_jk) Z_jk        over the rows i and j of column k, last column first
/// </code>
/// </summary>
internal static class InverseDiagonal
{
    /// <summary>In the user's units, or null if factorising would take more than some seconds.</summary>
    public static double[]? Of(ScaledMatrix matrix, CancellationToken cancellation)
    {
        var j = HermitianOperator.WithUnitDiagonal(matrix.Couplings);
        if (CholeskyPlan.Within(Definiteness.AffordableWork, j, cancellation) is not { } plan)
        {
            return null;
        }

        var factor = LdlFactor.Of(matrix.Couplings, plan.RowAt, cancellation);
        double[] diagonal = ByPosition(factor, cancellation), variances = new double[matrix.Size];
        foreach (var (position, row) in factor.Order.Index())
        {
            variances[row] = diagonal[position] * matrix.Scale[row] * matrix.Scale[row];
        }

        return variances;
    }

    private static double[] ByPosition(LdlFactor factor, CancellationToken cancellation)
    {
        var (start, rows, l) = (factor.ColumnStart, factor.Rows, factor.Values);
        double[] diagonal = [.. factor.InversePivots];
        var z = new Complex[l.Length];
        for (int k = factor.Size - 1; k >= 0; k--)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int at = start[k]; at < start[k + 1]; at++)
            {
                // The later rows of column k are all in column j too, and both rise.
                int j = rows[at];
                z[at] -= diagonal[j] * l[at];
                for (int below = at + 1, entry = start[j]; below < start[k + 1]; entry++)
                {
                    if (rows[entry] == rows[below])
                    {
                        z[below] -= z[entry] * l[at];
                        z[at] -= Complex.Conjugate(z[entry]) * l[below++];
                    }
                }

                diagonal[k] -= (Complex.Conjugate(l[at]) * z[at]).Real;
            }
        }

        return diagonal;
    }
}
