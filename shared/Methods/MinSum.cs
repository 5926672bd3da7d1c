namespace MeshSolve.Core.Methods;

/// <summary>
/// Min-sum, or Gaussian belief propagation: a slot is the real number μ followed by the value z. With p = 1 − Σμ' + μ':
/// <code>
/// x = (h − Σz') / (1 − Σμ')        variance = 1 / (1 − Σμ')
/// μ = |w|² / p        z = w̄ / p · (h − Σz' + z')
/// </code>
/// </summary>
internal sealed class MinSum : Float32Method
{
    private readonly float[] _variances;

    private MinSum(Block block, HeapBudget heap)
        : base(block, heap, 1 + block.Components)
    {
        _variances = heap.Floats(block.Rows);
    }

    public override float[] Variances => _variances;

    public static MethodKind Kind() => new(
        4, "minsum", (block, heap) => new MinSum(block, heap),
        MethodTraits.Complex | MethodTraits.Async | MethodTraits.InnerLoop | MethodTraits.WalkSummableSuffices
            | MethodTraits.Variances | MethodTraits.WideSlots);

    public override void Step(float[] inbox, float[] outbox)
    {
        int[] rowStart = Block.RowStart, source = Block.Source;
        float[] w = Block.Weights;
        bool complex = Block.IsComplex;
        int width = EvenWidth, components = width - 1;
        for (int row = 0, rows = Block.Rows; row < rows; row++)
        {
            int first = rowStart[row], end = rowStart[row + 1], at = components * row;
            float precision = 1f, restRe = H[at], restIm = complex ? H[at + 1] : 0f;
            for (int e = first; e < end; e++)
            {
                int theirs = width * source[e];
                precision -= inbox[theirs];
                restRe -= inbox[theirs + 1];
                restIm -= complex ? inbox[theirs + 2] : 0f;
            }

            if (precision <= 0f)
            {
                IsIllPosed = true;
                continue;
            }

            for (int e = first; e < end; e++)
            {
                int theirs = width * source[e], ours = width * e;
                float p = precision + inbox[theirs], zRe = restRe + inbox[theirs + 1];
                if (p <= 0f)
                {
                    IsIllPosed = true;
                }
                else if (complex)
                {
                    float wRe = w[2 * e], wIm = w[(2 * e) + 1], zIm = restIm + inbox[theirs + 2];
                    outbox[ours] = ((wRe * wRe) + (wIm * wIm)) / p;
                    outbox[ours + 1] = ((wRe * zRe) + (wIm * zIm)) / p;
                    outbox[ours + 2] = ((wRe * zIm) - (wIm * zRe)) / p;
                }
                else
                {
                    float gain = w[e] / p;
                    outbox[ours] = gain * w[e];
                    outbox[ours + 1] = gain * zRe;
                }
            }

            _variances[row] = 1f / precision;
            Estimates[at] = restRe / precision;
            if (complex)
            {
                Estimates[at + 1] = restIm / precision;
            }
        }
    }
}
