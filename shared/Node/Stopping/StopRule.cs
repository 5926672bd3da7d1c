using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Stopping;

/// <summary>Judges the gauge of the whole mesh. Every board feeds it the same gauges, so all come to the same verdict.</summary>
internal sealed class StopRule
{
    /// <summary>Estimates that have grown this much since the first check are diverging.</summary>
    private const double DivergedGrowth = 1e8;

    /// <summary>Rounding noise is smaller than this share of the estimates. Larger movement is no stall.</summary>
    private const double StallCeiling = 1e-3;

    private const int ChecksWithoutProgress = 10;
    private const double MaxSlowness = 100;

    private readonly double _tolerance;
    private readonly int _windowsPerCheck;
    private double _firstSize;
    private double _lastMovement;
    private double _leastMovement;
    private int _checks;
    private int _checksSinceProgress;

    /// <param name="tolerance">0 to stop only when the numbers break down.</param>
    /// <param name="windowsPerCheck">How many of the meter's windows lie between two gauges.</param>
    public StopRule(double tolerance, int windowsPerCheck)
    {
        _tolerance = tolerance;
        _windowsPerCheck = windowsPerCheck;
    }

    public void Restart() => _checks = 0;

    /// <summary><see cref="BoardState.Running"/>, or the state to stop in.</summary>
    public BoardState Judge(int gauge)
    {
        if (Gauge.Movement(gauge) >= Gauge.Overflow || Gauge.Size(gauge) >= Gauge.Overflow)
        {
            return Gauge.Movement(gauge) == Gauge.IllPosed ? BoardState.IllPosed : BoardState.Diverged;
        }

        double movement = Gauge.Decode(Gauge.Movement(gauge)), size = Gauge.Decode(Gauge.Size(gauge));
        if (_checks++ == 0)
        {
            _firstSize = size;
            _lastMovement = _leastMovement = double.MaxValue;
        }

        double last = _lastMovement;
        _checksSinceProgress = movement < _leastMovement ? 0 : _checksSinceProgress + 1;
        _leastMovement = movement < _leastMovement ? movement : _leastMovement;
        _lastMovement = movement;
        if (_tolerance == 0)
        {
            return BoardState.Running;
        }

        if (movement * Slowness(movement, last) <= _tolerance * size)
        {
            return BoardState.Settled;
        }

        if (_firstSize > 0 && size > DivergedGrowth * _firstSize)
        {
            return BoardState.Diverged;
        }

        bool isNoise = _checksSinceProgress >= ChecksWithoutProgress && movement <= last && movement <= StallCeiling * size;
        return isNoise ? BoardState.Stalled : BoardState.Running;
    }

    /// <summary>If movement shrinks more slowly than the host expected, the error is the sum of a longer geometric series.</summary>
    private double Slowness(double movement, double last)
    {
        double slowness = movement < last ? _windowsPerCheck * movement / (last - movement) / 2 : MaxSlowness;
        return slowness < 1 ? 1 : slowness < MaxSlowness ? slowness : MaxSlowness;
    }
}
