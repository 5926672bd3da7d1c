using System;

namespace MeshSolve.Core.Methods;

/// <summary>
/// Min-sum-min (Zhang and Heusdens), for real systems: three numbers per directed edge, in two exchanges.
/// With v = (1 − s) w and p = 1 − Σμ' + μ':
/// <code>
/// even exchange    x̂ = ((1 − s) h − Σz') / (1 − s − Σμ')        then  x = (h + x̂ − Σ w x̂') / 2
/// odd exchange     μ = v² / p        z = v / p · ((1 − s) h + s x − Σz' + z')
/// </code>
/// The first exchange, of x̂ = h, comes before round 1.
/// </summary>
internal sealed class MinSumMin : Float32Method
{
    private readonly float _s;
    private readonly float[] _mu;
    private readonly float[] _z;
    private readonly float[] _guess;
    private bool _expectsGuesses;

    private MinSumMin(Block block, HeapBudget heap)
        : base(block, heap, width: 1)
    {
        OddWidth = 2;
        StepsPerRound = 2;
        LeadSteps = 1;
        _s = block.Damping();
        _mu = heap.Floats(block.Edges);
        _z = heap.Floats(block.Edges);
        _guess = heap.Floats(block.Rows);
    }

    public static MethodKind Kind() => new(
        6, "minsummin", (block, heap) => new MinSumMin(block, heap), MethodTraits.WideSlots | MethodTraits.TwoExchanges, "s");

    public override void Step(float[] inbox, float[] outbox)
    {
        if (_expectsGuesses)
        {
            FuseGuesses(inbox, outbox);
        }
        else
        {
            Guess(inbox, outbox);
        }

        _expectsGuesses = !_expectsGuesses;
    }

    protected override void WriteFirstMessages(float[] zeros, float[] outbox)
    {
        Array.Clear(Estimates, 0, Estimates.Length);
        _expectsGuesses = false;
        Step(zeros, outbox);
    }

    private void Guess(float[] inbox, float[] outbox)
    {
        int[] rowStart = Block.RowStart, source = Block.Source;
        float[] mu = _mu, z = _z;
        float keep = 1f - _s;
        for (int row = 0; row < H.Length; row++)
        {
            int first = rowStart[row], end = rowStart[row + 1];
            float rest = keep * H[row], precision = keep;
            for (int e = first; e < end; e++)
            {
                precision -= mu[e] = inbox[2 * source[e]];
                rest -= z[e] = inbox[(2 * source[e]) + 1];
            }

            IsIllPosed |= precision == 0f;
            float guess = _guess[row] = precision == 0f ? 0f : rest / precision;
            for (int e = first; e < end; e++)
            {
                outbox[e] = guess;
            }
        }
    }

    private void FuseGuesses(float[] inbox, float[] outbox)
    {
        int[] rowStart = Block.RowStart, source = Block.Source;
        float[] w = Block.Weights, mu = _mu, z = _z;
        float s = _s, keep = 1f - s;
        for (int row = 0; row < H.Length; row++)
        {
            int first = rowStart[row], end = rowStart[row + 1];
            float twiceX = H[row] + _guess[row], rest = keep * H[row], precision = 1f;
            for (int e = first; e < end; e++)
            {
                twiceX -= w[e] * inbox[source[e]];
                rest -= z[e];
                precision -= mu[e];
            }

            float x = 0.5f * twiceX;
            Estimates[row] = x;
            rest += s * x;
            for (int e = first; e < end; e++)
            {
                float p = precision + mu[e], v = keep * w[e];
                if (p <= 0f)
                {
                    IsIllPosed = true;
                    continue;
                }

                outbox[2 * e] = v * v / p;
                outbox[(2 * e) + 1] = v / p * (rest + z[e]);
            }
        }
    }
}
