using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Stopping;

/// <summary>For a method that knows when it is done: every solve takes the same number of steps, and there is nothing to vote on.</summary>
internal sealed class Timekeeper : Umpire
{
    private readonly double[] _estimates;
    private readonly int _steps;

    public Timekeeper(double[] estimates, int steps)
    {
        _estimates = estimates;
        _steps = steps;
    }

    public override void Restart(int step) => DueStep = step + _steps;

    public override BoardState Judge(int step)
    {
        // Zero times anything finite is zero.
        double check = 0;
        foreach (double x in _estimates)
        {
            check += 0 * x;
        }

        return check == 0 ? BoardState.Settled : BoardState.Diverged;
    }
}
