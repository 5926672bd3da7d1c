using System;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Running;

/// <summary>
/// The newest entries of b, from the host or from sensors. They wait here until a solve begins, so that every answer belongs to one
/// definite b, however fast the sensors change. They are never written to flash.
/// </summary>
internal sealed class Readings
{
    /// <summary>When the next sensor is to be read.</summary>
    public long DueMs = Limits.Never;

    private readonly Job _job;
    private readonly ISensorPort _sensors;
    private readonly double[] _newest;
    private readonly long[] _sensorDueMs;

    public Readings(Job job, ISensorPort sensors, HeapBudget heap)
    {
        _job = job;
        _sensors = sensors;
        _newest = heap.Doubles(job.Readings.Length);
        _sensorDueMs = heap.Longs(job.Sensors.Length);
        Array.Copy(job.Readings, _newest, _newest.Length);
    }

    /// <summary>Some entry has changed since the solve began.</summary>
    public bool HasNews { get; private set; }

    public int SensorFaults { get; private set; }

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

        Store(row * block.Components, real);
        if (block.IsComplex)
        {
            Store((2 * row) + 1, imaginary);
        }

        return Outcome.Done;
    }

    /// <summary>Reads the sensors that are due. One that fails keeps its last value.</summary>
    public void Sample(long nowMs)
    {
        DueMs = Limits.Never;
        for (int i = 0; i < _sensorDueMs.Length; i++)
        {
            SensorBinding sensor = _job.Sensors[i];
            if (nowMs >= _sensorDueMs[i])
            {
                _sensorDueMs[i] = nowMs + sensor.PeriodMs;
                double value = (sensor.Gain * _sensors.Read(sensor.Channel)) + sensor.Offset;
                if (Numbers.IsFinite(value))
                {
                    Store(sensor.Row * _job.Block.Components, value);
                }
                else
                {
                    SensorFaults++;
                }
            }

            DueMs = Numbers.Min(DueMs, _sensorDueMs[i]);
        }
    }

    /// <summary>Reads no sensor before then.</summary>
    public void HoldUntil(long untilMs) => DueMs = untilMs;

    /// <summary>Makes the newest entries the job's, and gives them to the method.</summary>
    public void Apply(Method method)
    {
        Array.Copy(_newest, _job.Readings, _newest.Length);
        _job.LoadRightHandSide(method);
        HasNews = false;
    }

    private void Store(int index, double value)
    {
        HasNews |= _newest[index] != value;
        _newest[index] = value;
    }
}
