using System.Numerics;

namespace MeshSolve.Tests.Applications.Estimation;

/// <summary>Weighted least squares in whole numbers, by Bareiss's elimination. Nothing is rounded until the end.</summary>
/// <param name="X">The estimates.</param>
/// <param name="Variances">Theirs.</param>
/// <param name="ChiSquare">The minimum.</param>
internal sealed record ExactLeastSquares(double[] X, double[] Variances, double ChiSquare)
{
    public const int MostBits = 200;

    /// <summary>Null if x is not determined. Measurement i has the variance 2^bits[i].</summary>
    public static ExactLeastSquares Of(int[][] h, int[] z, int[] bits)
    {
        int n = h[0].Length;
        BigInteger unit = BigInteger.One << MostBits;
        BigInteger Sum(Func<int, BigInteger> term) =>
            bits.Select((variance, row) => term(row) << (MostBits - variance)).Aggregate(BigInteger.Add);

        // Hᵀ W H, Hᵀ W z and the identity, side by side.
        BigInteger[][] a = [.. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, (2 * n) + 1)
            .Select(j => j <= n ? Sum(row => (long)h[row][i] * (j < n ? h[row][j] : z[row])) : j - n - 1 == i ? unit : 0).ToArray())];
        BigInteger last = 1;
        for (int k = 0; k < n; k++)
        {
            BigInteger[] pivot = a[k];
            if (pivot[k].IsZero)
            {
                return null;
            }

            a = [.. a.Select((row, i) => i == k ? row : [.. row.Zip(pivot, (own, its) => ((own * pivot[k]) - (its * row[k])) / last)])];
            last = pivot[k];
        }

        BigInteger Residual(int row) => (z[row] * last) - h[row].Select((value, j) => value * a[j][n]).Aggregate(BigInteger.Add);
        return new ExactLeastSquares(
            [.. a.Select(row => Ratio(row[n], last))],
            [.. a.Select((row, i) => Ratio(row[n + 1 + i], last))],
            Ratio(Sum(row => BigInteger.Pow(Residual(row), 2)), last * last * unit));
    }

    private static double Ratio(BigInteger top, BigInteger bottom)
    {
        int shift = 64 + (int)(bottom.GetBitLength() - top.GetBitLength());
        return Math.ScaleB((double)((top << shift) / bottom), -shift);
    }
}
