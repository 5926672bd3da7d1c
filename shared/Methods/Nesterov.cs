using System;

namespace MeshSolve.Core.Methods;

/// <summary>
/// Nesterov's accelerated gradient on the smoothing objective: one number per row, in lockstep only. With g the gradient,
/// m = high · (1 + α · degree) and k = √(curvature / m):
/// <code>
/// x₊ = v − g(v) / m        v += float32(x₊ + (1 − k) / (1 + k) · (x₊ − x) − v)
/// </code>
/// Only the change in v travels. Its sender uses the rounded value too, and each edge adds up the changes at its two ends, so rounding
/// sets no floor. The first changes take v from zero to the readings.
/// </summary>
/// <remarks>
/// No readings can bend the objective by more than m. So the objective plus Σ m (x₊ − x)² / 2 falls in every round, and the method
/// converges with any momentum below 1. Each row takes the one that suits its own m, which spares a row with few links the long swings
/// that the best linked one needs.
/// <para>
/// An edge's constant is 0 if its row has no reading. Such a row starts at <c>fill</c>. Stretched links hardly bend its part of the
/// objective, and the usual m would have it crawl, so it takes m = high · α · Σ F′(u) / u. The proof does not cover an m that changes.
/// </para>
/// </remarks>
internal sealed class Nesterov : Method
{
    public const string InverseStepScale = "inverseStepScale";

    private readonly double[] _readings;
    private readonly double[] _v;
    private readonly float[] _momentum;

    /// <summary>For each edge, the row's v minus the neighbour's.</summary>
    private readonly double[] _gap;

    private Nesterov(Block block, HeapBudget heap)
        : base(block, heap.Doubles(block.Rows), 1)
    {
        double[] p = block.Parameters;
        JobRefusedException.Unless(0 < p[0] && 0 <= p[3] && 0 <= p[4], "alpha and the scales must be positive");
        JobRefusedException.Unless(1e-30 < p[1] && p[1] <= p[2] && p[2] < 1e30, "the bounds must satisfy 0 < curvature <= high");
        _readings = heap.Doubles(block.Rows);
        _v = heap.Doubles(block.Rows);
        _gap = heap.Doubles(block.Edges);
        _momentum = heap.Floats(block.Rows);
        for (int row = 0; row < _momentum.Length; row++)
        {
            double k = RootOfShare(p[1] / (p[2] * (1 + (p[0] * (block.RowStart[row + 1] - block.RowStart[row])))));
            _momentum[row] = (float)((1 - k) / (1 + k));
        }
    }

    public static MethodKind Kind() => new(
        11, "nesterov", (block, heap) => new Nesterov(block, heap),
        MethodTraits.PerRow | MethodTraits.EdgeConstants | MethodTraits.Special | MethodTraits.Survives,
        "alpha", "curvature", "high", InverseStepScale, "inverseOutlierScale", "fill");

    public override void SetRightHandSide(int index, double value) => _readings[index] = value;

    public override void Start(float[] zeros, float[] outbox)
    {
        Array.Clear(_v, 0, _v.Length);
        Array.Clear(_gap, 0, _gap.Length);
        int[] rowStart = Block.RowStart;
        for (int row = 0; row < _readings.Length; row++)
        {
            bool hasReading = rowStart[row] == rowStart[row + 1] || Block.EdgeConstants[rowStart[row]] != 0;
            Estimates[row] = hasReading ? _readings[row] : Block.Parameters[5];
            outbox[row] = (float)Estimates[row];
        }
    }

    public override void Step(float[] inbox, float[] outbox)
    {
        int[] rowStart = Block.RowStart, source = Block.Source;
        float[] hasReading = Block.EdgeConstants, momentum = _momentum;
        double[] p = Block.Parameters, x = Estimates, readings = _readings, ahead = _v, gap = _gap;
        double alpha = p[0], high = p[2], perStep = p[3], perOutlier = p[4];
        for (int row = 0, rows = x.Length, e = 0; row < rows; row++)
        {
            int end = rowStart[row + 1], degree = end - e;
            double change = inbox[row], v = ahead[row] + change, u = v - readings[row];
            if (degree == 0)
            {
                x[row] = readings[row];
                outbox[row] = 0;
                continue;
            }

            double discount = EdgeObjective.QuadraticShare + (EdgeObjective.FairShare / (1 + (perOutlier * (u < 0 ? -u : u))));
            double ownSlope = u * discount, linkSlope = 0;
            for (; e < end; e++)
            {
                gap[e] = u = gap[e] + (change - inbox[source[e]]);
                linkSlope += u / (1 + (perStep * (u < 0 ? -u : u)));
            }

            double next = hasReading[end - 1] == 0
                ? v - (linkSlope / (high * Stiffness(end - degree, end)))
                : v - ((ownSlope + (alpha * linkSlope)) / (high * (1 + (alpha * degree))));
            outbox[row] = (float)(next - v + (momentum[row] * (next - x[row])));
            ahead[row] = v;
            x[row] = next;
        }
    }

    /// <summary>Σ F′(u) / u over these edges. Springs this stiff bound their part of the objective from above. It is never 0.</summary>
    private double Stiffness(int first, int end)
    {
        double sum = double.Epsilon, perStep = Block.Parameters[3];
        for (int e = first; e < end; e++)
        {
            sum += 1 / (1 + (perStep * (_gap[e] < 0 ? -_gap[e] : _gap[e])));
        }

        return sum;
    }

    /// <summary>The square root of a number from 0 to 1, by Heron's method, since a board's mscorlib has none.</summary>
    private static double RootOfShare(double share)
    {
        double root = 1;
        for (double next = (1 + share) / 2; next < root && 0 < next; next = (root + (share / root)) / 2)
        {
            root = next;
        }

        return root;
    }
}
