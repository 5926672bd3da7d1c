using System.Numerics;
using CSparse;

namespace MeshSolve.Numerics;

/// <summary>
/// J = L D Lᴴ for a J with unit diagonal, in a given order. CSparse factorises too, but keeps its columns to itself.
/// Rows and columns here are <em>positions</em> in that order, and L's diagonal of ones is not stored.
/// </summary>
/// <param name="Order">The row of J at each position.</param>
/// <param name="ColumnStart">Column k owns the entries from <c>ColumnStart[k]</c> up to <c>ColumnStart[k + 1]</c>.</param>
/// <param name="Rows">Each entry's position, rising within a column.</param>
/// <param name="Values">The entries of L.</param>
/// <param name="InversePivots">1 / D.</param>
internal sealed record LdlFactor(int[] Order, int[] ColumnStart, int[] Rows, Complex[] Values, double[] InversePivots)
{
    public int Size => Order.Length;

    /// <summary>Row by row: row k of L solves a triangular system in the columns before it.</summary>
    /// <exception cref="InvalidInputException">A pivot is not positive.</exception>
    public static LdlFactor Of(SparseMatrix couplings, int[] order, CancellationToken cancellation)
    {
        int[] positionOf = Permutation.Invert(order);
        int[] start = new int[order.Length + 1];
        foreach (var (_, pattern) in RowPatterns(couplings, order, positionOf))
        {
            pattern.ForEach(column => start[column + 1]++);
        }

        for (int k = 0; k < order.Length; k++)
        {
            start[k + 1] += start[k];
        }

        int[] end = start[..^1], rows = new int[start[^1]];
        Complex[] values = new Complex[rows.Length], work = new Complex[order.Length];
        double[] inversePivots = new double[order.Length];
        foreach (var (k, pattern) in RowPatterns(couplings, order, positionOf))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int entry = couplings.RowStart[order[k]]; entry < couplings.RowStart[order[k] + 1]; entry++)
            {
                int column = positionOf[couplings.Columns[entry]];
                work[column] = column < k ? couplings.ValueAt(entry) : 0;
            }

            double pivot = 1;
            pattern.Sort();
            foreach (int column in pattern)
            {
                (Complex scaled, work[column]) = (work[column], 0);
                for (int entry = start[column]; entry < end[column]; entry++)
                {
                    work[rows[entry]] -= scaled * Complex.Conjugate(values[entry]);
                }

                Complex value = scaled * inversePivots[column];
                pivot -= (scaled * Complex.Conjugate(value)).Real;
                (rows[end[column]], values[end[column]++]) = (k, value);
            }

            inversePivots[k] = pivot > 0 ? 1 / pivot : throw Definiteness.Refusal($"its factorisation breaks down at row {order[k] + 1}");
        }

        return new LdlFactor(order, start, rows, values, inversePivots);
    }

    /// <summary>The same with every number rounded to float32.</summary>
    public LdlFactor Rounded() => this with
    {
        Values = Array.ConvertAll(Values, value => new Complex((float)value.Real, (float)value.Imaginary)),
        InversePivots = Array.ConvertAll(InversePivots, value => (double)(float)value),
    };

    /// <summary>The x of L D Lᴴ x = h, both by the rows of J.</summary>
    public Complex[] Solve(Complex[] h)
    {
        Complex[] v = Array.ConvertAll(Order, row => h[row]), x = new Complex[Size];
        for (int k = 0; k < Size; k++)
        {
            for (int entry = ColumnStart[k]; entry < ColumnStart[k + 1]; entry++)
            {
                v[Rows[entry]] -= Values[entry] * v[k];
            }
        }

        for (int k = Size - 1; k >= 0; k--)
        {
            v[k] *= InversePivots[k];
            for (int entry = ColumnStart[k]; entry < ColumnStart[k + 1]; entry++)
            {
                v[k] -= Complex.Conjugate(Values[entry]) * v[Rows[entry]];
            }

            x[Order[k]] = v[k];
        }

        return x;
    }

    /// <summary>Each row's columns in L: the paths up the elimination tree from its entries in J. The list is used again.</summary>
    public static IEnumerable<(int Row, List<int> Columns)> RowPatterns(SparseMatrix couplings, int[] order, int[] positionOf)
    {
        int[] parent = new int[order.Length], lastRow = new int[order.Length];
        var pattern = new List<int>();
        for (int k = 0; k < order.Length; k++)
        {
            pattern.Clear();
            foreach (int neighbour in couplings.ColumnsOf(order[k]))
            {
                for (int column = positionOf[neighbour]; column < k && lastRow[column] != k; column = parent[column])
                {
                    parent[column] = parent[column] == 0 ? k : parent[column];
                    lastRow[column] = k;
                    pattern.Add(column);
                }
            }

            yield return (k, pattern);
        }
    }
}
