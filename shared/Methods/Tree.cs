using System;

namespace MeshSolve.Core.Methods;

/// <summary>
/// Min-sum on a junction tree of the boards, with all that depends on J alone worked out by the host: the exact answer, in one pass up
/// the tree and one down. Nothing is kept from one solve to the next.
/// <code>
/// up      v = h + the children's messages        for each column i:             v_j −= L_ji v_i
/// down    v = x on the rows from the parent      for each column i, backwards:  v_i = v_i / D_i − Σ L_ji v_j
/// </code>
/// </summary>
/// <remarks>Each loop stands twice, since a board has no generics and a float32 factor needs little more than half the memory.</remarks>
internal sealed class Tree : TimetabledMethod
{
    private readonly Factor _factor;

    /// <summary>By slot, so that one native copy starts a sweep.</summary>
    private readonly double[] _h;

    private int _stepsDone;

    private Tree(Block block, Factor factor, HeapBudget heap)
        : base(block, factor.Slots, Numbers.Max(2 * factor.Height, 1), heap)
    {
        _factor = factor;
        _h = heap.Doubles(Slots.Length);
    }

    public static MethodKind Kind() => new(
        10, "tree", (block, heap) => new Tree(block, block.Factor!, heap), MethodTraits.Direct | MethodTraits.Exact | MethodTraits.Complex);

    public override int SendingStep(int link) => _factor.Height + (link == _factor.ParentLink ? -_factor.Depth : _factor.Depth);

    public override int HearingStep(int link) => _factor.Height - 1 + (link == _factor.ParentLink ? _factor.Depth : -_factor.Depth);

    public override void SetRightHandSide(int index, double value) => _h[_factor.Homes[index]] = value;

    public override void Start(float[] zeros, float[] outbox)
    {
        Array.Clear(Estimates, 0, Estimates.Length);
        Resume(outbox);
    }

    public override void Resume(float[] outbox)
    {
        _stepsDone = 0;
        Work();
    }

    public override void Step(float[] inbox, float[] outbox)
    {
        _stepsDone++;
        Work();
    }

    private void Work()
    {
        Factor factor = _factor;
        if (_stepsDone == factor.Height - factor.Depth)
        {
            Array.Copy(_h, Slots, Slots.Length);
            TakeMessages(fromParent: false);
            Eliminate(Slots, factor.Lengths, factor.Rows, Block.Weights, Block.ExactWeights);
        }

        if (_stepsDone == factor.Height + factor.Depth)
        {
            short[] homes = factor.Homes;
            double[] v = Slots, x = Estimates;
            TakeMessages(fromParent: true);
            Substitute(v, factor.Lengths, factor.Rows, Block.Weights, Block.ExactWeights);
            for (int i = homes.Length; --i >= 0;)
            {
                x[i] = v[homes[i]];
            }
        }
    }

    /// <summary>The children's add up in the order of the links, however they arrived. The parent's replaces what is there.</summary>
    private void TakeMessages(bool fromParent)
    {
        double[] v = Slots, incoming = Incoming;
        for (int link = 0, first = 0; link < Links.Length; first += Links[link++].Length)
        {
            int[] slots = Links[link];
            for (int i = 0, count = link == _factor.ParentLink == fromParent ? slots.Length : 0; i < count; i++)
            {
                v[slots[i]] = fromParent ? incoming[first + i] : v[slots[i]] + incoming[first + i];
            }
        }
    }

    private static void Eliminate(double[] v, short[] lengths, short[] rows, float[] rounded, double[] exact)
    {
        int columns = lengths.Length, e = 0;
        if (exact.Length == 0)
        {
            for (int i = 0; i < columns; i++)
            {
                double own = v[i];
                for (int end = e + lengths[i]; e < end;)
                {
                    v[rows[e]] -= rounded[e++] * own;
                }
            }

            return;
        }

        for (int i = 0; i < columns; i++)
        {
            double own = v[i];
            for (int end = e + lengths[i]; e < end;)
            {
                v[rows[e]] -= exact[e++] * own;
            }
        }
    }

    private static void Substitute(double[] v, short[] lengths, short[] rows, float[] rounded, double[] exact)
    {
        int pivots = rows.Length, e = pivots;
        if (exact.Length == 0)
        {
            for (int i = lengths.Length; --i >= 0;)
            {
                double x = v[i] * rounded[pivots + i];
                for (int first = e - lengths[i]; e > first;)
                {
                    x -= rounded[--e] * v[rows[e]];
                }

                v[i] = x;
            }

            return;
        }

        for (int i = lengths.Length; --i >= 0;)
        {
            double x = v[i] * exact[pivots + i];
            for (int first = e - lengths[i]; e > first;)
            {
                x -= exact[--e] * v[rows[e]];
            }

            v[i] = x;
        }
    }
}
