using System;

namespace MeshSolve.Core.Methods;

/// <summary>
/// The mean of each connected part, over a tree that the <see cref="Clusters"/> grow for themselves, so that it holds on whatever links
/// there are. The lowest rank spreads, and each cluster takes for its parent the neighbour that brought it. Sums and counts then come back
/// as an echo, and the mean goes out again. Only the lowest rank of a part ever gets its echo.
/// </summary>
/// <remarks>
/// Boards may hold clusters of several parts, and must stop together. So they grow a tree of their own in the same way, whose echo waits
/// for every root among the clusters, and which hands down the steps that are left. Where the deepest board is r links from the root, a
/// solve takes about 3r + 1 steps, and 2r + 1 once the trees stand. All the state is in the slots.
/// </remarks>
internal sealed class Echo : Method
{
    // The floats of a slot. Each holds a whole number.
    private const int Rank = 0;
    private const int Root = 1;
    private const int Parent = 2;
    private const int Phase = 3;

    /// <summary>On the way up, the height of the subtree. On the way down, the steps until all of the tree has heard.</summary>
    private const int Height = 4;

    private const int Count = 5;

    /// <summary>The sum on the way up and the mean on the way down: the bits of a double, in three floats.</summary>
    private const int Value = 6;

    private const int Width = 9;
    private const int PieceBits = 22;
    private const long PieceMask = (1 << PieceBits) - 1;

    private const float Growing = 0;
    private const float Gathered = 1;
    private const float Told = 2;
    private const float Nobody = -1;

    private readonly Clusters _clusters;
    private readonly double[] _h;

    /// <summary>For each vertex, the sum of its own rows; at the end of a solve, its mean.</summary>
    private readonly double[] _values;

    private Echo(Block block, Clusters clusters, HeapBudget heap)
        : base(block, heap.Doubles(block.Rows), Width)
    {
        _clusters = clusters;
        _h = heap.Doubles(block.Rows);
        _values = heap.Doubles(block.Vertices);
    }

    /// <summary>The last step has ended the solve, as it has on every board that this one is connected to.</summary>
    public bool IsFinished { get; private set; }

    public static MethodKind Kind() => new(
        12, "echo", (block, heap) => new Echo(block, block.Clusters!, heap),
        MethodTraits.PerRow | MethodTraits.Special | MethodTraits.Clustered | MethodTraits.Survives);

    public override void SetRightHandSide(int index, double value) => _h[index] = value;

    public override void Start(float[] zeros, float[] outbox)
    {
        for (int vertex = 0, own = 0; vertex < _values.Length; vertex++, own += Width)
        {
            outbox[own + Rank] = outbox[own + Root] = _clusters.Ranks[vertex];
            outbox[own + Parent] = Nobody;
        }

        Resume(outbox);
    }

    public override void Resume(float[] outbox)
    {
        double[] h = _h, sums = _values;
        int[] clusterOfRow = _clusters.OfRow;
        for (int vertex = 0; vertex < sums.Length; vertex++)
        {
            sums[vertex] = 0;
            outbox[(vertex * Width) + Phase] = Growing;
        }

        for (int row = 0; row < h.Length; row++)
        {
            sums[clusterOfRow[row]] += h[row];
        }
    }

    public override void Step(float[] inbox, float[] outbox)
    {
        int board = _values.Length - 1;
        Array.Copy(inbox, 0, outbox, 0, _values.Length * Width);
        bool haveRootsHeard = true;
        float stepsLeft = 0;
        for (int cluster = 0, own = 0; cluster < board; cluster++, own += Width)
        {
            Advance(cluster, inbox, outbox, mayGather: true, leastHeight: 0);
            if (outbox[own + Parent] == Nobody)
            {
                haveRootsHeard &= outbox[own + Phase] == Told;
                stepsLeft = stepsLeft < outbox[own + Height] ? outbox[own + Height] : stepsLeft;
            }
        }

        Advance(board, inbox, outbox, haveRootsHeard, stepsLeft);
        IsFinished = outbox[(board * Width) + Phase] == Told && outbox[(board * Width) + Height] <= 0;
        if (IsFinished)
        {
            Publish(outbox);
        }
    }

    private static double ValueAt(float[] slots, int at) => BitConverter.Int64BitsToDouble(
        (long)slots[at + Value] | ((long)slots[at + Value + 1] << PieceBits) | ((long)slots[at + Value + 2] << (2 * PieceBits)));

    private void Advance(int vertex, float[] inbox, float[] outbox, bool mayGather, float leastHeight)
    {
        int[] source = Block.Source;
        int own = vertex * Width;
        for (int e = Block.RowStart[vertex], end = Block.RowStart[vertex + 1]; e < end; e++)
        {
            int other = source[e] * Width;
            if (inbox[other + Root] < outbox[own + Root])
            {
                outbox[own + Root] = inbox[other + Root];
                outbox[own + Parent] = inbox[other + Rank];
                outbox[own + Phase] = Growing;
            }
            else if (inbox[other + Phase] == Told && inbox[other + Rank] == outbox[own + Parent] && outbox[own + Phase] == Gathered)
            {
                Array.Copy(inbox, other + Phase, outbox, own + Phase, Width - Phase);
            }
        }

        if (outbox[own + Phase] == Told)
        {
            outbox[own + Height]--;
        }
        else if (outbox[own + Phase] == Growing && mayGather)
        {
            Gather(vertex, inbox, outbox, leastHeight);
        }
    }

    /// <summary>Adds up the subtree, if every neighbour has the same root and every child has added up its own.</summary>
    private void Gather(int vertex, float[] inbox, float[] outbox, float height)
    {
        int[] source = Block.Source;
        int own = vertex * Width;
        float count = _clusters.Counts[vertex];
        double value = _values[vertex];
        for (int e = Block.RowStart[vertex], end = Block.RowStart[vertex + 1]; e < end; e++)
        {
            // An edge to an absent board leads back to its own vertex.
            int other = source[e] * Width;
            bool isChild = inbox[other + Parent] == outbox[own + Rank];
            if (other != own && (inbox[other + Root] != outbox[own + Root] || (isChild && inbox[other + Phase] == Growing)))
            {
                return;
            }

            if (isChild)
            {
                value += ValueAt(inbox, other);
                count += inbox[other + Count];
                height = height <= inbox[other + Height] ? inbox[other + Height] + 1 : height;
            }
        }

        bool isRoot = outbox[own + Parent] == Nobody;
        long bits = BitConverter.DoubleToInt64Bits(isRoot && count != 0 ? value / count * _clusters.Gain : value);
        outbox[own + Phase] = isRoot ? Told : Gathered;
        outbox[own + Height] = height;
        outbox[own + Count] = count;
        outbox[own + Value] = bits & PieceMask;
        outbox[own + Value + 1] = (bits >> PieceBits) & PieceMask;
        outbox[own + Value + 2] = bits >> (2 * PieceBits);
    }

    private void Publish(float[] slots)
    {
        double[] means = _values, x = Estimates;
        int[] clusterOfRow = _clusters.OfRow;
        for (int vertex = 0; vertex < means.Length; vertex++)
        {
            means[vertex] = ValueAt(slots, vertex * Width);
        }

        for (int row = 0; row < x.Length; row++)
        {
            x[row] = means[clusterOfRow[row]];
        }
    }
}
