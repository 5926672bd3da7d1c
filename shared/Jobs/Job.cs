using MeshSolve.Core.Methods;

namespace MeshSolve.Core.Jobs;

/// <summary>One board's share of a problem: all that it needs to solve it, after a power loss too, with no host.</summary>
internal sealed class Job
{
    /// <summary>The same on every board of one provisioning, and never 0.</summary>
    public long Id;

    public int Board;
    public int MethodId;

    /// <summary>0 for lockstep; otherwise the schedule is asynchronous, and a board updates at least this often.</summary>
    public int AsyncPeriodMs;

    /// <summary>Rounds in each outer turn of the double loop, or 0 for none.</summary>
    public int InnerRounds;

    /// <summary>The double loop's s.</summary>
    public double OuterDamping;

    /// <summary>The relative error at which to stop, or 0 to run all of <see cref="MaxRounds"/>.</summary>
    public double Tolerance;

    public int MaxRounds;

    /// <summary>Rounds in which the host expects the error to shrink about threefold.</summary>
    public int WindowRounds;

    /// <summary>No two connected boards are more links apart than this.</summary>
    public int Diameter;

    /// <summary>A power of two that brings h into float32's range: h = b · Scale / Unit, and the user's x is x · Scale · Unit.</summary>
    public double Unit = 1;

    public Block Block = new();

    /// <summary>For each row, 1 / √A_ii.</summary>
    public double[] Scale = new double[0];

    /// <summary>The board's entries of b, in the user's units.</summary>
    public double[] Readings = new double[0];

    /// <summary>In rising order of board. Their incoming slots follow the board's own in this order.</summary>
    public Neighbour[] Neighbours = new Neighbour[0];

    public SensorBinding[] Sensors = new SensorBinding[0];

    /// <summary>Null if the job waits for every neighbour for ever.</summary>
    public Survival? Survival;

    /// <summary>The slots that the board writes itself.</summary>
    public int OwnSlots => Block.Factor != null ? Block.Factor.Slots : Kind.Has(MethodTraits.PerRow) ? Block.Vertices : Block.Edges;

    public int Slots
    {
        get
        {
            int slots = OwnSlots;
            foreach (Neighbour neighbour in Neighbours)
            {
                slots += neighbour.IncomingSlots;
            }

            return slots;
        }
    }

    public MethodKind Kind => MethodCatalog.Find(MethodId) ?? throw new JobRefusedException("the method is unknown");

    public Method CreateMethod(HeapBudget heap)
    {
        Method method = Kind.Create(Block, heap);
        return InnerRounds == 0 ? method : new DoubleLoop(method, OuterDamping, InnerRounds, Block, heap);
    }

    /// <summary>Gives the method the h that <see cref="Readings"/> stand for.</summary>
    public void LoadRightHandSide(Method method)
    {
        for (int i = 0, components = Block.Components; i < Readings.Length; i++)
        {
            method.SetRightHandSide(i, Readings[i] * Scale[i / components] / Unit);
        }
    }
}

/// <summary>A board that shares edges with this one.</summary>
internal sealed class Neighbour
{
    public int Board;

    /// <summary>Where it was when the job was made.</summary>
    public long Address;

    /// <summary>The own slots to send it, in the order of its incoming ones.</summary>
    public int[] OutgoingSlots = new int[0];

    public int IncomingSlots;
}

/// <summary>A row whose entry of b is <c>Gain · counts + Offset</c> from an analog input.</summary>
internal sealed class SensorBinding
{
    public const int FieldCount = 11;

    /// <summary>The row's index within the board.</summary>
    public int Row;

    public int Channel;
    public int PeriodMs;
    public double Gain;
    public double Offset;

    /// <summary>A reading no farther than this from the one in use is ignored.</summary>
    public double Deadband;

    /// <summary>A reading below this or above <see cref="Max"/> is a fault.</summary>
    public double Min = double.MinValue;

    public double Max = double.MaxValue;

    /// <summary>While the job runs: when it is read next.</summary>
    public long DueMs;

    /// <summary>While the job runs: its last reading, used or not.</summary>
    public double Latest;

    /// <summary>While the job runs: it has given a good reading.</summary>
    public bool IsInUse;
}
