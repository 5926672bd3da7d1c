using MeshSolve.Core.Jobs;

namespace MeshSolve.Core.Node.Stopping;

/// <summary>
/// Tells when the state that a solve inherited from earlier ones is no longer worth going on from. Whatever the method, that state holds
/// rounding in proportion to the largest numbers that it has ever held, and gathers more with every solve.
/// </summary>
/// <remarks>
/// The remedy is a new epoch, which one board can open alone. So boards need not agree on this, and it changes nobody's vote.
/// All magnitudes are those of the <see cref="MovementMeter"/>.
/// </remarks>
internal sealed class WarmStart
{
    /// <summary>After such a fall, zero is a better start than the old answer in any case.</summary>
    private const double MaxFall = 16;

    /// <summary>Rounding drifts by less than this share of the peak, times the window and the square of the number of solves.</summary>
    private const double Drift = 1e-14;

    /// <summary>For a job of fixed rounds, which names no tolerance.</summary>
    private const double UsualTolerance = 1e-5;

    private readonly Job _job;
    private int _warmSolves;

    /// <summary>The largest of the board's readings and of the mesh's answers since the epoch began.</summary>
    private double _peak;

    private double _largestReading;
    private double _size;

    public WarmStart(Job job)
    {
        _job = job;
    }

    /// <summary>A solve begins, on the job's present readings.</summary>
    public void Begin(bool isCold)
    {
        double[] readings = _job.Readings, scale = _job.Scale;
        double largest = 0;
        for (int i = 0, components = _job.Block.Components; i < readings.Length; i++)
        {
            double value = readings[i] * scale[i / components] * scale[i / components];
            value = value < 0 ? -value : value;
            largest = largest < value ? value : largest;
        }

        _warmSolves = isCold ? 0 : _warmSolves + 1;
        _largestReading = largest / _job.Unit;
        _peak = isCold ? _largestReading : Larger(Larger(_peak, _size), _largestReading);
        _size = 0;
    }

    /// <summary>Hears the gauge of the whole mesh. A cold solve is never spoilt, so every change ends in an answer.</summary>
    public bool IsSpoilt(int gauge, bool hasBrokenDown)
    {
        _size = Gauge.Decode(Gauge.Size(gauge));
        double drift = Drift * _job.WindowRounds * _warmSolves * _warmSolves * _peak;
        double tolerance = _job.Tolerance == 0 ? UsualTolerance : _job.Tolerance;
        return _warmSolves > 0 && (hasBrokenDown || MaxFall * Larger(_size, _largestReading) < _peak || tolerance * _size < drift);
    }

    private static double Larger(double a, double b) => a < b ? b : a;
}
