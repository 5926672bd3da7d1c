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

    public readonly SavedReadings Saved = new();

    private readonly int _board;
    private readonly long _budgetBytes;
    private readonly NodePorts _ports;
    private readonly Radio _radio;
    private readonly JobStore _store;
    private readonly AddressBook _addresses = new();

    /// <summary>Laid out as a record. Until it is stored, its header and tag hold the host's seal, or zeros.</summary>
    private byte[]? _upload;

    /// <summary>The address of the host that began the upload. No other can add to it.</summary>
    private long _uploader;

    private Outcome _loadFault;
    private int _uploadedBytes;
    private long _abandonAtMs;

    public JobKeeper(int board, long budgetBytes, NodePorts ports, Radio radio)
    {
        _board = board;
        _budgetBytes = budgetBytes;
        _ports = ports;
        _radio = radio;
        _store = new JobStore(ports, ((budgetBytes + Limits.StoredJobGraceBytes) / 2) + JobStore.OverheadBytes, Slots.Job, 'J');
    }

    /// <summary>The job that the upload is sealed for, or 0.</summary>
    private long UploadJobId => _upload == null ? 0 : BitConverter.ToInt64(_upload, 0);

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
        _loadFault = TryLoadStored();
        if (Run != null)
        {
            _addresses.Restore(Run, _ports);
            Saved.Restore(Run, _store.Generation, _ports);
            Run.Start(nowMs);
        }
    }

    public void Describe(BoardStatus status)
    {
        status.State = _upload != null ? BoardState.Uploading : BoardState.Idle;
        status.UploadJobId = UploadJobId;
        status.JobFault = _loadFault == Outcome.Done && _store.IsDamaged ? Outcome.StorageFailed : _loadFault;
        status.MaxRecordBytes = _ports.Device == null ? 0 : (int)Numbers.Min(_ports.Device.MaxRecordBytes, int.MaxValue);
        if (Run != null)
        {
            Run.Describe(status);
            Run.Readings.Describe(status);
        }
    }

    /// <summary>Hands a hello to the job, and notes if that shows a neighbour to have moved.</summary>
    public Receipt Greet(JobRun run, HelloFrame hello, long from, long nowMs)
    {
        Receipt receipt = run.Neighbours.Receive(hello, from, nowMs);
        _addresses.Note(run, _ports, nowMs);
        return receipt;
    }

    /// <summary>Has what was set written now or later. Returns the ms until then, or −1 if the flash has just refused it.</summary>
    public int SaveReadings(JobRun run, long nowMs)
    {
        if (run.Readings.IsUnsaved)
        {
            Saved.Schedule(nowMs);
        }

        return !SaveIfDue(run, nowMs) ? -1 : run.Readings.IsUnsaved ? (int)(Saved.DueMs - nowMs) : 0;
    }

    /// <summary>For a board without a run, or with a write to come. Returns when it next has something to do.</summary>
    public long Poll(long nowMs)
    {
        if (Run != null)
        {
            SaveIfDue(Run, nowMs);
            return Numbers.Min(Run.Poll(nowMs), Saved.DueMs);
        }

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

    /// <param name="length">Of the job.</param>
    /// <param name="seal">The job's id and its tag, or nothing.</param>
    /// <param name="from">The host.</param>
    /// <param name="nowMs">The time.</param>
    public Outcome Begin(int length, ByteReader seal, long from, long nowMs)
    {
        // A loaded job is always larger than its bytes, and both are in memory for a moment.
        if (length <= 0 || length > _budgetBytes / 2 || length > int.MaxValue / 2)
        {
            return length <= 0 ? Outcome.BadRequest : Outcome.TooLarge;
        }

        // If the upload comes to nothing, the old job returns with what the flash holds.
        if (Run != null && Run.Readings.IsUnsaved)
        {
            Saved.Save(Run, _store.Generation, _ports, nowMs);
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

        new ByteWriter(_upload).Int64(seal.Int64());
        seal.CopyRest(_upload, JobStore.HeaderBytes + length);
        _uploader = from;
        _uploadedBytes = 0;
        _abandonAtMs = nowMs + Limits.UploadPatienceMs;
        return Outcome.Done;
    }

    public Outcome TakePiece(int offset, ByteReader piece, long from, long nowMs)
    {
        if (_upload == null || from != _uploader || offset > _uploadedBytes)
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

    public Outcome Commit(long jobId, long from, long nowMs)
    {
        if (_upload == null || from != _uploader || _uploadedBytes < _upload.Length - JobStore.OverheadBytes)
        {
            // The host repeats a commit whose reply was lost.
            return Run != null && Run.Job.Id == jobId ? Outcome.Done : Outcome.NoUpload;
        }

        // The upload stays, since this commit may be another host's, and its own host can begin again in any case.
        if (UploadJobId != 0 && (UploadJobId != jobId || !_ports.Tags.Verify(_upload, _upload.Length)))
        {
            return Outcome.NoUpload;
        }

        // Stored only once it is known to load; but storing needs memory too, so it is loaded afresh after that.
        Outcome outcome = TryLoad(_upload, _budgetBytes);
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

    public Outcome Abandon(long jobId, long nowMs)
    {
        if (jobId != 0 && jobId == UploadJobId)
        {
            ResumeStoredJob(nowMs);
        }

        return Outcome.Done;
    }

    public Outcome Stop()
    {
        bool hasAnything = Run != null || _upload != null || _loadFault != Outcome.Done || _store.IsDamaged;
        if (hasAnything && !_store.Save(new byte[JobStore.OverheadBytes]))
        {
            return Outcome.StorageFailed;
        }

        Run = null;
        _upload = null;
        _loadFault = Outcome.Done;
        return Outcome.Done;
    }

    /// <summary>False if a write has failed.</summary>
    private bool SaveIfDue(JobRun run, long nowMs) => nowMs < Saved.DueMs || Saved.Save(run, _store.Generation, _ports, nowMs);

    /// <summary>The record is let go on return, which makes room to read the others.</summary>
    private Outcome TryLoadStored()
    {
        byte[]? record = _store.Load();
        bool isEmpty = record == null || record.Length == JobStore.OverheadBytes;
        return isEmpty ? Outcome.Done : TryLoad(record!, _budgetBytes + Limits.StoredJobGraceBytes);
    }

    private Outcome TryLoad(byte[] record, long budgetBytes)
    {
        try
        {
            JobRun run = Load(record, _radio, _ports, budgetBytes);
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
