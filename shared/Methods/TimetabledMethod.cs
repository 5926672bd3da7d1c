namespace MeshSolve.Core.Methods;

/// <summary>
/// A method that knows when it is done, and in which steps each link has something to say. In those a link carries its slots as doubles,
/// and in the others nothing. It keeps its own buffers, so the float ones that it is handed are empty.
/// </summary>
internal abstract class TimetabledMethod : Method
{
    /// <summary>The own slots. Those that a link has been sent must stand until the step after the next.</summary>
    public readonly double[] Slots;

    /// <summary>What each link last carried here, one link after the other.</summary>
    public double[] Incoming = new double[0];

    /// <summary>For each link, the own slots that it carries.</summary>
    protected int[][] Links = new int[0][];

    protected TimetabledMethod(Block block, int slots, int steps, HeapBudget heap)
        : base(block, heap.Doubles(block.Rows * block.Components), width: 0)
    {
        Slots = heap.Doubles(slots);
        Steps = steps;
    }

    /// <summary>The steps of every solve.</summary>
    public int Steps { get; }

    public override int SlotBytes => sizeof(double);

    public void Connect(int[][] links, double[] incoming)
    {
        Links = links;
        Incoming = incoming;
    }

    /// <summary>The step of a solve, from 0, in which the link carries this board's slots.</summary>
    public abstract int SendingStep(int link);

    /// <summary>The step in which it carries the neighbour's.</summary>
    public abstract int HearingStep(int link);
}
