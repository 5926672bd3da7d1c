using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Stopping;

/// <summary>Ends a solve, at the same step on every board.</summary>
internal abstract class Umpire
{
    /// <summary>The gauge that the board's frames carry.</summary>
    public int Outgoing;

    /// <summary>The gauges of frames up to this step are to be heard.</summary>
    public int CloseStep = -1;

    /// <summary>So are those from this step on. The gauge of any step between says nothing new.</summary>
    public int OpenStep = int.MaxValue;

    /// <summary><see cref="Judge"/> has nothing to do before this step.</summary>
    public int DueStep;

    /// <summary>The last <see cref="Judge"/> found the method's state spoilt by earlier solves, whatever else it said.</summary>
    public bool WantsNewEpoch;

    /// <summary>How far the board's rows still move, relative to the largest of them.</summary>
    public virtual double Residual => 0;

    /// <summary>Begins a solve whose first round starts at this step.</summary>
    public abstract void Restart(int step);

    public virtual void Hear(int step, int gauge)
    {
    }

    /// <summary>With this many steps done: <see cref="BoardState.Running"/>, or the state to stop in.</summary>
    public abstract BoardState Judge(int step);
}
