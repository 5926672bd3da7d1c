using System;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Running;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Keeping;

/// <summary>
/// Decides which job the board runs: the one in flash, until a new one has arrived whole, proved sound and been stored.
/// A board has no memory for two, so the old job pauses during an upload and returns from flash if the upload comes to nothing.
/// </summary>
internal sealed class JobKeeper
{
    /// <summary>The job in progress, if any.</summary>
    public JobRun? Run;

    private readonly int _board;
    private readonly long _budgetBytes;
    private readonly NodePorts _ports;
    private readonly Radio _radio;
    private readonly JobStore _store;
    private byte[]? _upload;
    private int _uploadedBytes;
    private long _abandonAtMs;

    public JobKeeper(int board, long budgetBytes, NodePorts ports, Radio radio)
    {
        _board = board;
        _budgetBytes = budgetBytes;
        _ports = ports;
        _radio = radio;
        _store = new JobStore(ports, budgetBytes);
    }

    public bool IsUploading => _upload != null;

    /// <summary>Reads a stored record into a run, charging the budget for both.</summary>
    /// <exception cref="JobRefusedException">The record holds no sound job, or it does not fit.</exception>
    public static JobRun Load(byte[] record, Radio radio, NodePorts ports, long budgetBytes)
    {
        var heap = new HeapBudget(budgetBytes);
        heap.Charge(HeapBudget.ArrayBytes(record.Length, 1));
        Job job = JobFormat.Read(new ByteReader().Open(record, JobStore.HeaderBytes, record.Length - Frame.TagBytes), heap);
        return new JobRun(job, radio, ports, heap);
    }

    public void ResumeStoredJob(long nowMs)
    {
        _upload = null;
        Run = null;
        byte[]? record = _store.Load();
        if (record != null && record.Length > JobStore.OverheadBytes)
        {
            TryLoad(record);
            Run?.Start(nowMs);
        }
    }

    /// <summary>For a board without a run. Returns when it next has something to do.</summary>
    public long Poll(long nowMs)
    {
        if (_upload == null)
        {
            return Limits.Never;
        }

        if (nowMs < _abandonAtMs)
        {
            return _abandonAtMs;
        }

        ResumeStoredJob(nowMs);
        return nowMs;
    }

    public Outcome Begin(int length, long nowMs)
    {
        // A loaded job is always larger than its bytes, and both are in memory for a moment.
        if (length <= 0 || length > _budgetBytes / 2 || length > int.MaxValue / 2)
        {
            return length <= 0 ? Outcome.BadRequest : Outcome.TooLarge;
        }

        Run = null;
        _upload = null;
        try
        {
            _upload = new byte[length + JobStore.OverheadBytes];
        }
        catch (OutOfMemoryException)
        {
            ResumeStoredJob(nowMs);
            return Outcome.TooLarge;
        }

        _uploadedBytes = 0;
        _abandonAtMs = nowMs + Limits.UploadPatienceMs;
        return Outcome.Done;
    }

    public Outcome TakePiece(int offset, ByteReader piece, long nowMs)
    {
        if (_upload == null || offset > _uploadedBytes)
        {
            return Outcome.NoUpload;
        }

        if (offset < 0 || piece.Remaining > _upload.Length - JobStore.OverheadBytes - offset)
        {
            return Outcome.BadRequest;
        }

        _uploadedBytes = Numbers.Max(_uploadedBytes, offset + piece.Remaining);
        piece.CopyRest(_upload, JobStore.HeaderBytes + offset);
        _abandonAtMs = nowMs + Limits.UploadPatienceMs;
        return Outcome.Done;
    }

    public Outcome Commit(long jobId, long nowMs)
    {
        if (_upload == null || _uploadedBytes < _upload.Length - JobStore.OverheadBytes)
        {
            // The host repeats a commit whose reply was lost.
            return Run != null && Run.Job.Id == jobId ? Outcome.Done : Outcome.NoUpload;
        }

        // Stored only once it is known to load; but storing needs memory too, so it is loaded afresh after that.
        Outcome outcome = TryLoad(_upload);
        if (Run != null && Run.Job.Id != jobId)
        {
            outcome = Outcome.WrongJob;
        }

        Run = null;
        if (outcome == Outcome.Done && !_store.Save(_upload))
        {
            outcome = Outcome.StorageFailed;
        }

        ResumeStoredJob(nowMs);
        return outcome == Outcome.Done && (Run == null || Run.Job.Id != jobId) ? Outcome.StorageFailed : outcome;
    }

    public Outcome Stop()
    {
        if ((Run != null || _upload != null) && !_store.Save(new byte[JobStore.OverheadBytes]))
        {
            return Outcome.StorageFailed;
        }

        Run = null;
        _upload = null;
        return Outcome.Done;
    }

    private Outcome TryLoad(byte[] record)
    {
        try
        {
            JobRun run = Load(record, _radio, _ports, _budgetBytes);
            Run = run.Job.Board == _board ? run : null;
            return Run == null ? Outcome.WrongJob : Outcome.Done;
        }
        catch (JobRefusedException refusal)
        {
            return refusal.IsTooLarge ? Outcome.TooLarge : Outcome.BadJob;
        }
        catch (OutOfMemoryException)
        {
            // Within the budget, but the heap is too fragmented.
            return Outcome.TooLarge;
        }
    }
}
