using System;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Running;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Keeping;

/// <summary>
/// Keeps in flash what the host has set, in records like the job's. One belongs to a single upload of a single job.
/// <code>
///  0  i64  job
///  8  i32  the generation of the job's record
/// 12  f64… the board's entries of b
/// </code>
/// </summary>
/// <remarks>
/// Each write is paid for with time. A board with credit writes at once. Beyond that it has a reserve, which only a pause in the changes
/// can draw on: so a stream of changes cannot wear out the flash, and where one ends, its last values are soon safe.
/// </remarks>
internal sealed class SavedReadings
{
    private const int HeaderBytes = 12;

    /// <summary>When the next write is due.</summary>
    public long DueMs = Limits.Never;

    private long _paidUntilMs;

    /// <summary>Gives a job that has just been loaded what was set in it.</summary>
    public void Restore(JobRun run, int generation, NodePorts ports)
    {
        Job job = run.Job;
        byte[]? record = StoreFor(job, ports).Load();
        if (record != null && record.Length == LengthFor(job))
        {
            ByteReader reader = new ByteReader().Open(record, JobStore.HeaderBytes, record.Length - Frame.TagBytes);
            bool isOwn = reader.Int64() == job.Id && reader.Int32() == generation;
            for (int row = 0; isOwn && reader.Remaining > 0; row++)
            {
                run.Readings.Set(row, reader.Double(), job.Block.IsComplex ? reader.Double() : 0);
            }
        }

        run.Readings.IsUnsaved = false;
        DueMs = Limits.Never;
    }

    /// <summary>Something has been set that the flash lacks.</summary>
    public void Schedule(long nowMs)
    {
        long onCreditMs = _paidUntilMs - ((Limits.SetWriteCredit - 1L) * Limits.SetWriteMs);
        long onReserveMs = onCreditMs - ((long)Limits.SetWriteReserve * Limits.SetWriteMs), quietMs = nowMs + Limits.SetQuietMs;
        DueMs = Numbers.Min(onCreditMs, onReserveMs < quietMs ? quietMs : onReserveMs);
    }

    /// <summary>Writes now. A write that fails is tried again once it has been paid for.</summary>
    public bool Save(JobRun run, int generation, NodePorts ports, long nowMs)
    {
        _paidUntilMs = (_paidUntilMs < nowMs ? nowMs : _paidUntilMs) + Limits.SetWriteMs;
        bool isSaved = TryWrite(run, generation, ports);
        run.Readings.IsUnsaved = !isSaved;
        DueMs = isSaved ? Limits.Never : nowMs + Limits.SetWriteMs;
        return isSaved;
    }

    private static int LengthFor(Job job) => JobStore.OverheadBytes + HeaderBytes + (8 * job.Readings.Length);

    private static JobStore StoreFor(Job job, NodePorts ports) => new(ports, LengthFor(job), Slots.Readings, 'R');

    /// <summary>The record and its copy for the tag have the room that the job's own bytes took while it was loaded.</summary>
    private static bool TryWrite(JobRun run, int generation, NodePorts ports)
    {
        try
        {
            JobStore store = StoreFor(run.Job, ports);
            store.FindNewest();
            byte[] record = new byte[LengthFor(run.Job)];

            // The store fills in the first eight bytes.
            ByteWriter writer = new ByteWriter(record).Int64(0).Int64(run.Job.Id).Int32(generation);
            foreach (double value in run.Readings.Newest)
            {
                writer.Double(value);
            }

            return store.Save(record);
        }
        catch (OutOfMemoryException)
        {
            return false;
        }
    }
}
