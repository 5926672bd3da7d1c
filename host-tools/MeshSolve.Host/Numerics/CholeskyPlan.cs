using System.Numerics;
using System.Runtime.InteropServices;
using CSparse;
using CSparse.Factorization;
using CSparse.Ordering;
using CSparse.Storage;

namespace MeshSolve.Numerics;

/// <summary>Solves a linear system for one right-hand side, in the vector layout of <see cref="HermitianOperator"/>.</summary>
internal delegate double[] LinearSolve(double[] rightHandSide);

/// <summary>A fill-reducing order for a matrix M, in which ±M − shift · I can be factorised for any shift.</summary>
internal sealed class CholeskyPlan
{
    /// <summary>Up to this size fill costs less than finding an order.</summary>
    private const int NaturalOrderRows = 16;

    /// <summary>Keeps a real factor near 1 GB and a complex one under 2.</summary>
    private const long MaxFactorEntries = 80_000_000;

    private readonly HermitianOperator _matrix;
    private readonly int[] _rowAt;
    private readonly int[] _placeOf;
    private readonly CancellationToken _cancellation;

    private CholeskyPlan(HermitianOperator matrix, CancellationToken cancellation)
    {
        _matrix = matrix;
        _cancellation = cancellation;
        _rowAt = Order(matrix.Couplings);
        _placeOf = Permutation.Invert(_rowAt);
    }

    /// <summary>The row at each place of the order.</summary>
    public int[] RowAt => _rowAt;

    /// <summary>A plan, or null if one factorisation would take more than <paramref name="maxWork"/> multiplications.</summary>
    public static CholeskyPlan? Within(double maxWork, HermitianOperator matrix, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var plan = new CholeskyPlan(matrix, cancellation);
        return plan.Fits(maxWork) ? plan : null;
    }

    /// <summary>Factorises sign · M − shift · I. Null if that is not positive definite.</summary>
    public LinearSolve? Factorise(double shift = 0, int sign = 1)
    {
        if (FactoriseLeading(_matrix.Size, shift, sign) is not { } solveInOrder)
        {
            return null;
        }

        return rightHandSide => Gather(solveInOrder(Gather(rightHandSide, _rowAt)), _placeOf);
    }

    /// <summary>The zero-based row at which the factorisation of M − shift · I breaks down, given that it does.</summary>
    public int BreakdownRow(double shift)
    {
        // CSparse does not say where it stopped, so find the smallest leading block that fails.
        var (good, bad) = (0, _matrix.Size);
        while (bad - good > 1)
        {
            int middle = (good + bad) / 2;
            (good, bad) = FactoriseLeading(middle, shift, sign: 1) is null ? (good, middle) : (middle, bad);
        }

        return _rowAt[bad - 1];
    }

    private static int[] Order(SparseMatrix graph)
    {
        if (graph.Size <= NaturalOrderRows || graph.EntryCount == 0)
        {
            return [.. Enumerable.Range(0, graph.Size)];
        }

        var pattern = new CSparse.Double.SparseMatrix(graph.Size, graph.Size, graph.Real, graph.Columns, graph.RowStart);
        return AMD.Generate(pattern, ColumnOrdering.MinimumDegreeAtPlusA)[..graph.Size];
    }

    /// <summary>Counts the factor's entries and work without storing it.</summary>
    private bool Fits(double maxWork)
    {
        int[] columnLength = new int[_matrix.Size];
        long entries = 0, work = 0;
        foreach (var (_, pattern) in LdlFactor.RowPatterns(_matrix.Couplings, _rowAt, _placeOf))
        {
            _cancellation.ThrowIfCancellationRequested();
            entries += pattern.Count;
            work += pattern.Sum(column => (long)++columnLength[column]);
            if (work > maxWork || entries > MaxFactorEntries)
            {
                return false;
            }
        }

        return true;
    }

    private LinearSolve? FactoriseLeading(int size, double shift, int sign)
    {
        _cancellation.ThrowIfCancellationRequested();
        try
        {
            var progress = new Canceller(_cancellation);
            int room = size + (_matrix.Couplings.EntryCount / 2);
            return _matrix.Couplings.IsComplex
                ? SolveWith(CSparse.Complex.Factorization.SparseCholesky.Create(
                    Fill(new CSparse.Complex.SparseMatrix(size, size, room), shift, sign, z => z), ColumnOrdering.Natural, progress))
                : SolveWith(CSparse.Double.Factorization.SparseCholesky.Create(
                    Fill(new CSparse.Double.SparseMatrix(size, size, room), shift, sign, z => z.Real), ColumnOrdering.Natural, progress));
        }
        catch (Exception exception) when (exception.GetType() == typeof(Exception))
        {
            // A bare Exception is how CSparse reports a pivot that is not positive.
            return null;
        }
    }

    private static LinearSolve SolveWith<T>(ISolver<T> factor) where T : struct, IEquatable<T>, IFormattable => rightHandSide =>
    {
        double[] x = new double[rightHandSide.Length];
        factor.Solve(MemoryMarshal.Cast<double, T>(rightHandSide.AsSpan()), MemoryMarshal.Cast<double, T>(x.AsSpan()));
        return x;
    };

    /// <summary>Gives it the upper triangle of the reordered matrix's leading block. A column is the conjugate of its row.</summary>
    private CompressedColumnStorage<T> Fill<T>(CompressedColumnStorage<T> block, double shift, int sign, Func<Complex, T> convert)
        where T : struct, IEquatable<T>, IFormattable
    {
        SparseMatrix couplings = _matrix.Couplings;
        var (values, rows, columnStart) = (block.Values, block.RowIndices, block.ColumnPointers);
        int count = 0;
        for (int k = 0; k < block.ColumnCount; k++)
        {
            int row = _rowAt[k];
            for (int entry = couplings.RowStart[row]; entry < couplings.RowStart[row + 1]; entry++)
            {
                if (_placeOf[couplings.Columns[entry]] is var place && place < k)
                {
                    rows[count] = place;
                    values[count++] = convert(sign * Complex.Conjugate(couplings.ValueAt(entry)));
                }
            }

            rows[count] = k;
            values[count++] = convert((sign * _matrix.Diagonal[row]) - shift);
            columnStart[k + 1] = count;
        }

        return block;
    }

    private double[] Gather(double[] vector, int[] sources) =>
        [.. Enumerable.Range(0, vector.Length).Select(i => vector[(sources[i / _matrix.Width] * _matrix.Width) + (i % _matrix.Width)])];

    /// <summary>CSparse takes no cancellation token, but it does report progress.</summary>
    private sealed class Canceller(CancellationToken cancellation) : IProgress<double>
    {
        public void Report(double value) => cancellation.ThrowIfCancellationRequested();
    }
}
