namespace MeshSolve.Core.Methods;

/// <summary>
/// Min-sum with μ at its fixed point, which depends on J alone (Moallemi and Van Roy, Theorem 3): one number per directed edge.
/// The host supplies each edge's incoming μ' as its constant. With p = 1 − Σμ' + μ':
/// <code>
/// x = (h − Σz') / (1 − Σμ')        z = w̄ / p · (h − Σz' + z')
/// </code>
/// </summary>
internal sealed class MinSumFrozen : Float32Method
{
    private readonly float[] _gain;
    private readonly float[] _variances;

    private MinSumFrozen(Block block, HeapBudget heap)
        : base(block, heap, block.Components)
    {
        _gain = heap.Floats(block.Edges);
        _variances = heap.Floats(block.Rows);
        float[] mu = block.EdgeConstants;
        for (int row = 0; row < _variances.Length; row++)
        {
            float precision = 1f;
            for (int e = block.RowStart[row]; e < block.RowStart[row + 1]; e++)
            {
                precision -= mu[e];
            }

            for (int e = block.RowStart[row]; e < block.RowStart[row + 1]; e++)
            {
                _gain[e] = Reciprocal(precision + mu[e]);
            }

            _variances[row] = Reciprocal(precision);
        }
    }

    public override float[] Variances => _variances;

    public static MethodKind Kind() => new(
        5, "minsum-frozen", (block, heap) => new MinSumFrozen(block, heap),
        MethodTraits.Complex | MethodTraits.Async | MethodTraits.EdgeConstants | MethodTraits.WalkSummableSuffices | MethodTraits.Variances);

    public override void Step(float[] inbox, float[] outbox)
    {
        if (Block.IsComplex)
        {
            StepComplex(inbox, outbox);
            return;
        }

        int[] rowStart = Block.RowStart, source = Block.Source;
        float[] w = Block.Weights, gain = _gain, h = H;
        for (int row = 0; row < h.Length; row++)
        {
            int first = rowStart[row], end = rowStart[row + 1];
            float rest = h[row];
            for (int e = first; e < end; e++)
            {
                rest -= inbox[source[e]];
            }

            for (int e = first; e < end; e++)
            {
                outbox[e] = w[e] * gain[e] * (rest + inbox[source[e]]);
            }

            Estimates[row] = rest * _variances[row];
        }
    }

    private void StepComplex(float[] inbox, float[] outbox)
    {
        int[] rowStart = Block.RowStart, source = Block.Source;
        float[] w = Block.Weights, gain = _gain;
        for (int row = 0, rows = Block.Rows; row < rows; row++)
        {
            int first = rowStart[row], end = rowStart[row + 1];
            float restRe = H[2 * row], restIm = H[(2 * row) + 1];
            for (int e = first; e < end; e++)
            {
                restRe -= inbox[2 * source[e]];
                restIm -= inbox[(2 * source[e]) + 1];
            }

            for (int e = first; e < end; e++)
            {
                int re = 2 * e, im = re + 1, theirs = 2 * source[e];
                float zRe = restRe + inbox[theirs], zIm = restIm + inbox[theirs + 1];
                outbox[re] = gain[e] * ((w[re] * zRe) + (w[im] * zIm));
                outbox[im] = gain[e] * ((w[re] * zIm) - (w[im] * zRe));
            }

            Estimates[2 * row] = restRe * _variances[row];
            Estimates[(2 * row) + 1] = restIm * _variances[row];
        }
    }
}
