using System;

namespace MeshSolve.Core.Methods;

/// <summary>
/// Chebyshev's semi-iteration: one number per row, for every positive definite J, in lockstep only.
/// <code>
/// x += d        r −= d + Σ w d'        d = momentum · d + gain · r
/// </code>
/// d is rounded to float32 for the wire and the sender uses the rounded value too. So r stays h − J x to double precision,
/// and the rounding sets no floor.
/// </summary>
internal sealed class Chebyshev : Method
{
    private readonly ChebyshevSchedule _schedule;
    private readonly double[] _h;
    private readonly double[] _residual;

    private Chebyshev(Block block, HeapBudget heap)
        : base(block, heap.Doubles(block.Rows * block.Components), block.Components)
    {
        _schedule = new ChebyshevSchedule(block.Parameters[0], block.Parameters[1]);
        _h = heap.Doubles(Estimates.Length);
        _residual = heap.Doubles(Estimates.Length);
    }

    public static MethodKind Kind() => new(
        7, "chebyshev", (block, heap) => new Chebyshev(block, heap),
        MethodTraits.PerRow | MethodTraits.Exact | MethodTraits.Complex | MethodTraits.Survives, "low", "high");

    public override void SetRightHandSide(int index, double value)
    {
        _residual[index] += value - _h[index];
        _h[index] = value;
    }

    public override void Start(float[] zeros, float[] outbox)
    {
        Array.Clear(Estimates, 0, Estimates.Length);
        Array.Copy(_h, _residual, _h.Length);
        Resume(outbox);
    }

    public override void Resume(float[] outbox)
    {
        _schedule.Restart();
        double gain = _schedule.Gain;
        for (int i = 0; i < _residual.Length; i++)
        {
            outbox[i] = (float)(gain * _residual[i]);
        }
    }

    public override void Step(float[] inbox, float[] outbox)
    {
        _schedule.Advance();
        if (Block.IsComplex)
        {
            StepComplex(inbox, outbox);
            return;
        }

        int[] rowStart = Block.RowStart, source = Block.Source;
        double[] w = Block.ExactWeights, x = Estimates, residual = _residual;
        double momentum = _schedule.Momentum, gain = _schedule.Gain;
        for (int row = 0, rows = x.Length, e = 0; row < rows; row++)
        {
            double d = inbox[row], r = residual[row] - d;
            for (int end = rowStart[row + 1]; e < end; e++)
            {
                r -= w[e] * inbox[source[e]];
            }

            x[row] += d;
            residual[row] = r;
            outbox[row] = (float)((momentum * d) + (gain * r));
        }
    }

    private void StepComplex(float[] inbox, float[] outbox)
    {
        int[] rowStart = Block.RowStart, source = Block.Source;
        double[] w = Block.ExactWeights, x = Estimates, residual = _residual;
        double momentum = _schedule.Momentum, gain = _schedule.Gain;
        for (int row = 0, rows = Block.Rows, e = 0; row < rows; row++)
        {
            int re = 2 * row, im = re + 1;
            double dRe = inbox[re], dIm = inbox[im], rRe = residual[re] - dRe, rIm = residual[im] - dIm;
            for (int end = rowStart[row + 1]; e < end; e++)
            {
                int slot = 2 * source[e];
                double wRe = w[2 * e], wIm = w[(2 * e) + 1], theirsRe = inbox[slot], theirsIm = inbox[slot + 1];
                rRe -= (wRe * theirsRe) - (wIm * theirsIm);
                rIm -= (wRe * theirsIm) + (wIm * theirsRe);
            }

            x[re] += dRe;
            x[im] += dIm;
            residual[re] = rRe;
            residual[im] = rIm;
            outbox[re] = (float)((momentum * dRe) + (gain * rRe));
            outbox[im] = (float)((momentum * dIm) + (gain * rIm));
        }
    }
}
