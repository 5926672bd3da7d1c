using System.Numerics;
using CSparse;

namespace MeshSolve.Numerics;

/// <summary>
/// Z = (L D Lᴴ)⁻¹ on the diagonal and wherever L has entries. Takahashi's recurrence needs no others, so it costs about two factorisations.
/// <code>
/// Z_ik = −Σ_j Z_ij L_jk        Z_kk = 1 / D_k − Σ_j conj(L_jk) Z_jk        over the rows i and j of column k, last column first
/// </code>
/// </summary>
internal sealed class SelectedInverse
{
    private readonly LdlFactor _factor;
    private readonly int[] _positionOf;
    private readonly double[] _diagonal;
    private readonly Complex[] _below;

    public SelectedInverse(LdlFactor factor, CancellationToken cancellation)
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

        (_factor, _positionOf, _diagonal, _below) = (factor, Permutation.Invert(factor.Order), diagonal, z);
    }

    /// <summary>By the rows of the matrix that was factorised, which must have an entry there.</summary>
    public Complex this[int row, int column] => (_positionOf[row], _positionOf[column]) switch
    {
        var (i, k) when i == k => _diagonal[k],
        var (i, k) => i > k ? Below(i, k) : Complex.Conjugate(Below(k, i)),
    };

    private Complex Below(int i, int k) =>
        _below[Array.BinarySearch(_factor.Rows, _factor.ColumnStart[k], _factor.ColumnStart[k + 1] - _factor.ColumnStart[k], i)];
}
