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

    private const double NegligibleSum = 1e-15;

    public static FloatingPart[] FloatingParts(SparseMatrix matrix)
    {
        var (sums, sizes) = (new Complex[matrix.Size], new double[matrix.Size]);
        foreach (var (row, _, value) in matrix.Entries())
        {
            (sums[row], sizes[row]) = (sums[row] + value, sizes[row] + value.Magnitude);
        }

        GraphComponents parts = GraphFacts.Components(matrix);
        var (isTied, hasTightRow) = (new bool[parts.Count], new bool[parts.Count]);
        foreach (var (row, part) in parts.OfRow.Index())
        {
            isTied[part] |= !(sums[row].Magnitude <= RoundedSum * sizes[row]);
            hasTightRow[part] |= sums[row].Real <= NegligibleSum * sizes[row];
        }

        return [.. Enumerable.Range(0, parts.Count).Where(part => !isTied[part])
            .Select(part => new FloatingPart(parts.FirstRows[part], parts.Sizes[part], Leaks: !hasTightRow[part]))];
    }
}
