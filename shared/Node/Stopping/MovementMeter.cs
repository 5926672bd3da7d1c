using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;

namespace MeshSolve.Core.Node.Stopping;

/// <summary>
/// Measures how far a board's estimates move from one window to the next, in the user's units. The host sizes a window so that the error
/// shrinks about threefold in it. Then the movement bounds the error, for any method, and costs nothing in the rounds between.
/// </summary>
internal sealed class MovementMeter
{
    private readonly Method _method;
    private readonly double[] _scale;
    private readonly double[] _before;
    private readonly int _components;
    private double _lastChange;
    private double _movement;
    private double _size;
    private bool _hasOverflowed;

    public MovementMeter(Job job, Method method, HeapBudget heap)
    {
        _method = method;
        _scale = job.Scale;
        _components = job.Block.Components;
        _before = heap.Doubles(method.Estimates.Length);
    }

    public int Reading => Gauge.Of(
        _method.IsIllPosed ? Gauge.IllPosed : _hasOverflowed ? Gauge.Overflow : Gauge.Encode(_movement), Gauge.Encode(_size));

    public double RelativeMovement => _size > 0 ? _movement / _size : 0;

    /// <summary>Takes the estimates as they are for the start of a window, and trusts them for nothing.</summary>
    public void Restart()
    {
        Sample();
        _lastChange = _size;
        _movement = _size;
    }

    /// <summary>Ends a window.</summary>
    public void Sample()
    {
        double[] x = _method.Estimates, before = _before, scale = _scale;
        double change = 0, size = 0, sum = 0;
        for (int i = 0, components = _components; i < x.Length; i++)
        {
            double value = x[i] * scale[i / components], moved = value - before[i];
            before[i] = value;
            sum += value;
            value = value < 0 ? -value : value;
            moved = moved < 0 ? -moved : moved;
            size = size < value ? value : size;
            change = change < moved ? moved : change;
        }

        // An oscillating error can pass through the same value twice, so one window alone may mislead. For a mode that shrinks threefold
        // a window, at any frequency, 1.2 × this change + 0.25 × the last one bounds the error. The rest is margin.
        _movement = (2 * change) + (0.5 * _lastChange);
        _lastChange = change;
        _size = size;
        _hasOverflowed = !Numbers.IsFinite(sum);
    }
}
