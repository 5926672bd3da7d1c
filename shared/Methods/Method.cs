namespace MeshSolve.Core.Methods;

/// <summary>
/// One recurrence over a block of rows. The caller sets h, calls <see cref="Start"/>, and then calls <see cref="Step"/> once for
/// each exchange of messages. Two buffers of slots take turns: one step's outbox, with the neighbours' slots filled in, is the next
/// step's inbox.
/// </summary>
/// <remarks>
/// The loops copy fields to locals and call nothing, because on the interpreter a call costs most of an edge update.
/// They never divide by an unchecked value, because there that throws.
/// </remarks>
internal abstract class Method
{
    /// <summary>The current x of the block's rows.</summary>
    public readonly double[] Estimates;

    protected readonly Block Block;

    protected Method(Block block, double[] estimates, int width)
    {
        Block = block;
        Estimates = estimates;
        EvenWidth = width;
        OddWidth = width;
    }

    /// <summary>Floats per slot in exchanges 0, 2, 4 and so on.</summary>
    public int EvenWidth { get; }

    /// <summary>Floats per slot in exchanges 1, 3, 5 and so on.</summary>
    public int OddWidth { get; protected set; }

    /// <summary>The most that a slot takes in a frame.</summary>
    public virtual int SlotBytes => sizeof(float) * Numbers.Max(EvenWidth, OddWidth);

    public int StepsPerRound { get; protected set; } = 1;

    /// <summary>Steps before the first round begins.</summary>
    public int LeadSteps { get; protected set; }

    /// <summary>Estimates of the diagonal of J⁻¹, where the method yields them.</summary>
    public virtual float[]? Variances => null;

    /// <summary>An update would have divided by something that has to be positive and was not. Only a new start clears this.</summary>
    public bool IsIllPosed { get; protected set; }

    /// <summary>Sets one number of h. After the start, changes count from the next <see cref="Resume"/>.</summary>
    public abstract void SetRightHandSide(int index, double value);

    /// <summary>Forgets all progress and writes the first messages. Both buffers are all zeros.</summary>
    public abstract void Start(float[] zeros, float[] outbox);

    /// <summary>Takes in one exchange, updates the estimates and writes the board's own slots of the next.</summary>
    public abstract void Step(float[] inbox, float[] outbox);

    /// <summary>Goes on after a stop, perhaps with another h. All boards call it at the same step, before the outbox is sent.</summary>
    public virtual void Resume(float[] outbox)
    {
    }
}
