using MeshSolve.Core.Methods;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Stopping;

/// <summary>For <see cref="Echo"/>, which finds out as it goes at which step all boards are done.</summary>
internal sealed class Countdown : Umpire
{
    private readonly Echo _method;
    private readonly int _maxSteps;
    private int _lastStep;

    public Countdown(Echo method, int maxSteps)
    {
        _method = method;
        _maxSteps = maxSteps;
    }

    public override void Restart(int step) => _lastStep = step + _maxSteps;

    public override BoardState Judge(int step) =>
        _method.IsFinished ? BoardState.Settled : step < _lastStep ? BoardState.Running : BoardState.OutOfRounds;
}
