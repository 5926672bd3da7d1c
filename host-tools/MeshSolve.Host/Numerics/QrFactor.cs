using System.Numerics;
using CSparse;

namespace MeshSolve.Numerics;

/// <summary>
/// The R of A = Q R for a sparse A of any shape, by Givens rotations. Rᴴ R is Aᴴ A, but that product, which squares the condition number,
/// is never formed. CSparse's QR keeps R to itself, and does not find dependent columns.
/// </summary>
/// <remarks>
/// Column by column, the rows that start there are rotated into a dense triangle. Its first row belongs to R, and the others wait at the
/// next column. Where that first row starts with next to nothing, the column depends on those before it, and is left out.
/// </remarks>
internal sealed class QrFactor
{
    private readonly List<int> _dependent = [];

    /// <param name="rows">A, best with columns of length 1.</param>
    /// <param name="order">The columns, in an order that keeps the Cholesky factor of Aᴴ A sparse.</param>
    /// <param name="leastPivot">A column that is no further than this from the span of the earlier ones is dependent.</param>
    /// <param name="cancellation">Stops the work.</param>
    public QrFactor(IEnumerable<(int[] Columns, Complex[] Values)> rows, int[] order, double leastPivot, CancellationToken cancellation)
    {
        List<Tail>?[] waiting = ByFirstPosition(rows, order);
        int[] start = new int[order.Length + 1], slotOf = new int[order.Length];
        double[] inversePivots = new double[order.Length];
        var (positions, values) = (new List<int>(), new List<Complex>());
        for (int k = 0; k < order.Length; k++)
        {
            var front = new Front(k, waiting[k] ?? [], slotOf, cancellation);
            waiting[k] = null;
            Complex[]? first = front.TakeFirst(leastPivot);
            if (first is null)
            {
                _dependent.Add(k);
            }

            inversePivots[k] = first is null ? 0 : Math.Pow(first[0].Magnitude, -2);
            positions.AddRange(front.Positions.AsSpan(1));
            values.AddRange(first?.Skip(1).Select(value => Complex.Conjugate(value / first[0])) ?? new Complex[front.Positions.Length - 1]);
            start[k + 1] = positions.Count;
            if (front.Positions is [_, var parent, ..])
            {
                (waiting[parent] ??= []).AddRange(front.Rest());
            }
        }

        Ldl = new LdlFactor(order, start, [.. positions], [.. values], inversePivots);
    }

    /// <summary>Rᴴ R, as L D Lᴴ.</summary>
    public LdlFactor Ldl { get; }

    /// <summary>How far the rank falls short of the number of columns.</summary>
    public int Deficiency => _dependent.Count;

    /// <summary>By column, the sizes of an x with A x = 0. It is a random one, and so is zero only where all are.</summary>
    public double[] NullVector()
    {
        var random = new Random(1);
        var x = new Complex[Ldl.Size];
        double[] sizes = new double[Ldl.Size];
        _dependent.ForEach(k => x[k] = 1 + random.NextDouble());
        for (int k = Ldl.Size - 1; k >= 0; k--)
        {
            for (int entry = Ldl.ColumnStart[k]; entry < Ldl.ColumnStart[k + 1]; entry++)
            {
                x[k] -= Complex.Conjugate(Ldl.Values[entry]) * x[Ldl.Rows[entry]];
            }

            sizes[Ldl.Order[k]] = x[k].Magnitude;
        }

        return sizes;
    }

    private static List<Tail>?[] ByFirstPosition(IEnumerable<(int[] Columns, Complex[] Values)> rows, int[] order)
    {
        int[] positionOf = Permutation.Invert(order);
        var waiting = new List<Tail>?[order.Length];
        foreach (var row in rows.Where(row => row.Columns.Length > 0))
        {
            int[] positions = Array.ConvertAll(row.Columns, column => positionOf[column]);
            Complex[] values = [.. row.Values];
            Array.Sort(positions, values);
            (waiting[positions[0]] ??= []).Add(new Tail(positions, values));
        }

        return waiting;
    }

    /// <summary>A row whose values stand at the last of some positions. With no values, it hands on the positions alone.</summary>
    private readonly record struct Tail(ReadOnlyMemory<int> Positions, Memory<Complex> Values);

    /// <summary>A dense triangle over some positions. The row in slot t starts at the t-th of them, and may be absent.</summary>
    private sealed class Front
    {
        private readonly Memory<Complex>[] _rows;

        public Front(int first, List<Tail> tails, int[] slotOf, CancellationToken cancellation)
        {
            IEnumerable<int> given = tails.Select(tail => tail.Positions).Distinct().SelectMany(positions => positions.ToArray());
            Positions = [.. given.Append(first).Distinct().Order()];
            _rows = new Memory<Complex>[Positions.Length];
            foreach (var (slot, position) in Positions.Index())
            {
                slotOf[position] = slot;
            }

            foreach (Tail tail in tails.Where(tail => !tail.Values.IsEmpty))
            {
                cancellation.ThrowIfCancellationRequested();
                RotateIn(Spread(tail, slotOf));
            }
        }

        public int[] Positions { get; }

        /// <summary>The row of R, or null if its pivot is too small. What else that row says then goes to the rows below.</summary>
        public Complex[]? TakeFirst(double leastPivot)
        {
            if (_rows[0].Span is [var pivot, ..] && pivot.Magnitude > leastPivot)
            {
                return _rows[0].ToArray();
            }

            RotateIn(_rows[0].IsEmpty ? default : _rows[0][1..]);
            return null;
        }

        public IEnumerable<Tail> Rest() => _rows.Skip(1).Select(row => new Tail(Positions.AsMemory(1), row));

        private static void Rotate(Span<Complex> kept, Span<Complex> row)
        {
            double length = double.Hypot(kept[0].Magnitude, row[0].Magnitude);
            Complex cos = kept[0] / length, sin = row[0] / length;
            Complex cosBar = Complex.Conjugate(cos), sinBar = Complex.Conjugate(sin);
            for (int i = 0; i < row.Length; i++)
            {
                (kept[i], row[i]) = ((cosBar * kept[i]) + (sinBar * row[i]), (cos * row[i]) - (sin * kept[i]));
            }
        }

        /// <summary>A row's values from its first position on, with zeros at the positions that it lacks.</summary>
        private Memory<Complex> Spread(Tail tail, int[] slotOf)
        {
            ReadOnlySpan<int> positions = tail.Positions.Span[^tail.Values.Length..];
            int length = Positions.Length - slotOf[positions[0]];
            if (length == positions.Length)
            {
                return tail.Values;
            }

            var values = new Complex[length];
            ReadOnlySpan<Complex> given = tail.Values.Span;
            for (int i = 0; i < positions.Length; i++)
            {
                values[slotOf[positions[i]] - slotOf[positions[0]]] = given[i];
            }

            return values;
        }

        private void RotateIn(Memory<Complex> row)
        {
            for (; !row.IsEmpty; row = row[1..])
            {
                if (row.Span[0] == Complex.Zero)
                {
                    continue;
                }

                if (_rows[^row.Length].IsEmpty)
                {
                    _rows[^row.Length] = row;
                    return;
                }

                Rotate(_rows[^row.Length].Span, row.Span);
            }
        }
    }
}
