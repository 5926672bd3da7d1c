using System.Numerics;

namespace MeshSolve.Numerics;

/// <summary>A connected part of a matrix whose rows sum to zero, so that adding a constant to its x changes nothing.</summary>
/// <param name="FirstRow">Counted from 0.</param>
/// <param name="Size">Its rows.</param>
/// <param name="Leaks">Every row sums to a little above zero. That is a small term on the diagonal, and no rounding.</param>
internal sealed record FloatingPart(int FirstRow, int Size, bool Leaks);

internal static class Laplacians
{
    /// <summary>What six printed digits leave of a zero sum, relative to the sum of the magnitudes.</summary>
    private const double RoundedSum = 5e-6;

    /// <summary>What three leave. A small term on the diagonal looks the same, but makes no sum negative.</summary>
    private const double RoughSum = 2e-3;

    private const double NegligibleSum = 1e-15;

    public static FloatingPart[] FloatingParts(SparseMatrix matrix)
    {
        var (sums, sizes) = (new Complex[matrix.Size], new double[matrix.Size]);
        foreach (var (row, _, value) in matrix.Entries())
        {
            (sums[row], sizes[row]) = (sums[row] + value, sizes[row] + value.Magnitude);
        }

        GraphComponents parts = GraphFacts.Components(matrix);
        double[] largest = new double[parts.Count], lowest = [.. Enumerable.Repeat(1.0, parts.Count)];
        foreach (var (row, part) in parts.OfRow.Index())
        {
            Complex share = sizes[row] > 0 ? sums[row] / sizes[row] : 0;
            (largest[part], lowest[part]) = (Math.Max(largest[part], share.Magnitude), Math.Min(lowest[part], share.Real));
        }

        return
        [
            .. Enumerable.Range(0, parts.Count)
                .Where(part => largest[part] <= (lowest[part] < -largest[part] / 100 ? RoughSum : RoundedSum))
                .Select(part => new FloatingPart(parts.FirstRows[part], parts.Sizes[part], Leaks: lowest[part] > NegligibleSum)),
        ];
    }
}
