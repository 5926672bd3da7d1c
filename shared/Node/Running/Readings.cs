using System;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Running;

/// <summary>
/// The newest entries of b, from the host or from sensors. They wait here until a solve begins, so that every answer belongs to one
/// definite b, however fast the sensors change.
/// </summary>
/// <remarks>
/// A board has no memory for a copy of its last answer. So where news comes faster than solves end, a host that wants to read one asks the
/// boards to <em>rest</em> after each solve. A rest ends by itself, so readers need not know of each other, and none can starve another.
/// </remarks>
internal sealed class Readings
{
    /// <summary>When the next sensor is to be read, or a rest ends.</summary>
    public long DueMs = Limits.Never;

    public readonly double[] Newest;

    /// <summary>The host has changed some entry since the entries were last written to flash.</summary>
    public bool IsUnsaved;

    private readonly Job _job;
    private readonly ISensorPort _sensors;
    private bool _hasChanged;
    private int _solves;
    private long _heldUntilMs;
    private int _restMs;
    private long _restAskedUntilMs;
    private long _restEndsMs = Limits.Never;

    public Readings(Job job, ISensorPort sensors, HeapBudget heap)
    {
        _job = job;
        _sensors = sensors;
        Newest = heap.Doubles(job.Readings.Length);
        Array.Copy(job.Readings, Newest, Newest.Length);
    }

    /// <summary>Some entry has changed since the solve began, and the board is not resting.</summary>
    public bool HasNews => _hasChanged && _restEndsMs == Limits.Never;

    public int SensorFaults { get; private set; }

    public void Describe(BoardStatus status)
    {
        status.HasNews = _hasChanged;
        status.Solves = _solves;
    }

    public Outcome Set(int row, double real, double imaginary)
    {
        Block block = _job.Block;
        if (row < 0 || row >= block.Rows || !Numbers.IsFinite(real) || !Numbers.IsFinite(imaginary) || (imaginary != 0 && !block.IsComplex))
        {
            return Outcome.BadRequest;
        }

        foreach (SensorBinding sensor in _job.Sensors)
        {
            if (sensor.Row == row)
            {
                return Outcome.BoundToSensor;
            }
        }

        IsUnsaved |= Store(row * block.Components, real);
        if (block.IsComplex)
        {
            IsUnsaved |= Store((2 * row) + 1, imaginary);
        }

        return Outcome.Done;
    }

    /// <summary>Ends a rest that is over, and reads the sensors that are due.</summary>
    public void Sample(long nowMs)
    {
        DueMs = _restEndsMs = nowMs < _restEndsMs ? _restEndsMs : Limits.Never;
        if (nowMs < _heldUntilMs)
        {
            DueMs = Numbers.Min(DueMs, _heldUntilMs);
            return;
        }

        foreach (SensorBinding sensor in _job.Sensors)
        {
            if (nowMs >= sensor.DueMs)
            {
                sensor.DueMs = nowMs + sensor.PeriodMs;
                Read(sensor);
            }

            DueMs = Numbers.Min(DueMs, sensor.DueMs);
        }
    }

    /// <summary>Reads no sensor before then.</summary>
    public void HoldUntil(long untilMs)
    {
        _heldUntilMs = untilMs;
        DueMs = 0;
    }

    /// <summary>Asks for a rest after each solve that ends soon. Among several readers the longest wish counts.</summary>
    public void AskForRest(int restMs, long nowMs)
    {
        if (restMs >= _restMs || nowMs >= _restAskedUntilMs)
        {
            _restMs = restMs;
            _restAskedUntilMs = nowMs + Limits.RestLeaseMs;
        }
    }

    /// <summary>A solve has ended.</summary>
    public void OnSleep(long nowMs)
    {
        if (nowMs < _restAskedUntilMs)
        {
            _restEndsMs = nowMs + _restMs;
            DueMs = Numbers.Min(DueMs, _restEndsMs);
        }
    }

    /// <summary>Makes the newest entries the job's, and gives them to the method.</summary>
    public void Apply(Method method)
    {
        Array.Copy(Newest, _job.Readings, Newest.Length);
        _job.LoadRightHandSide(method);
        _hasChanged = false;
        _restEndsMs = Limits.Never;
        _solves++;
    }

    /// <summary>
    /// A fault leaves the last good reading. The deadband lies around the reading in use, so a slow drift is followed too; the job's own
    /// entry is only a stand-in, and has none.
    /// </summary>
    private void Read(SensorBinding sensor)
    {
        int index = sensor.Row * _job.Block.Components;
        double value = sensor.Latest = (sensor.Gain * _sensors.Read(sensor.Channel)) + sensor.Offset;
        if (!Numbers.IsFinite(value) || value < sensor.Min || value > sensor.Max)
        {
            SensorFaults += SensorFaults < int.MaxValue ? 1 : 0;
        }
        else if (!sensor.IsInUse || value - Newest[index] > sensor.Deadband || Newest[index] - value > sensor.Deadband)
        {
            sensor.IsInUse = true;
            Store(index, value);
        }
    }

    /// <summary>Says whether that is a change.</summary>
    private bool Store(int index, double value)
    {
        bool isChange = Newest[index] != value;
        _hasChanged |= isChange;
        Newest[index] = value;
        return isChange;
    }
}
