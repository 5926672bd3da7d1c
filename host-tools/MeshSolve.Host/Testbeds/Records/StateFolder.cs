using System.Globalization;
using System.Net;
using MeshSolve.Firmware;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Testbeds.Files;

namespace MeshSolve.Testbeds.Records;

/// <summary>What the host remembers of a testbed between commands: where the boards were, their jobs, and what has been set.</summary>
internal sealed class StateFolder(string root)
{
    private const int LockWaitMs = 5_000;
    private const int LockRetryMs = 50;

    private readonly Dictionary<long, int[]> _boardsOfJob = [];

    private string AddressesPath => Path.Join(root, "addresses.json");

    private string ReadingsPath => Path.Join(root, "readings.json");

    /// <summary>
    /// The jobs that may be on boards, newest first. There is more than one only after a provisioning was cut short.
    /// </summary>
    public IReadOnlyList<long> Jobs => [.. JobFiles().Select(file => file.Job)];

    /// <summary>Held while the boards' job or readings are being changed.</summary>
    /// <exception cref="InvalidInputException">Another command keeps the lock.</exception>
    public IDisposable Lock() => TryLock(LockWaitMs)
        ?? throw new InvalidInputException("Another meshsolve command is changing this testbed. Try again when it has finished.");

    /// <summary>Null if another command keeps the lock for so long.</summary>
    public IDisposable? TryLock(int waitMs)
    {
        Create();
        for (int waitedMs = 0; ; waitedMs += LockRetryMs)
        {
            IDisposable? held = Disk.TryLock(Path.Join(root, "lock"));
            if (held is not null || waitedMs >= waitMs)
            {
                return held;
            }

            Thread.Sleep(LockRetryMs);
        }
    }

    public Dictionary<int, long> ReadAddresses() => (StateFile.Read<Dictionary<int, string>>(AddressesPath) ?? [])
        .Where(entry => IPEndPoint.TryParse(entry.Value, out _))
        .ToDictionary(entry => entry.Key, entry => UdpPort.AddressOf(IPEndPoint.Parse(entry.Value)));

    public void WriteAddresses(IEnumerable<KeyValuePair<int, long>> addresses)
    {
        Create();
        StateFile.Write(AddressesPath, addresses.ToDictionary(entry => entry.Key, entry => Addresses.Show(entry.Value)));
    }

    public void AddJob(Deployment deployment)
    {
        int serial = JobFiles().Select(file => file.Serial).DefaultIfEmpty().Max() + 1;
        var record = JobRecord.Of(deployment);
        StateFile.Write(Path.Join(root, $"job-{serial}-{deployment.JobId:x16}.json"), record, record.Version());
    }

    /// <exception cref="InvalidInputException">The record is gone or damaged.</exception>
    public Deployment ReadJob(long job, CancellationToken cancellation)
    {
        string? path = PathOf(job);
        JobRecord record = (path is null ? null : StateFile.Read<JobRecord>(path))
            ?? throw new InvalidInputException("Another meshsolve command has just replaced the job. Try again.");
        try
        {
            return record.ToDeployment(cancellation);
        }
        catch (Exception error)
            when (error is InvalidInputException or ArgumentException or IndexOutOfRangeException or InvalidOperationException)
        {
            throw StateFile.Damaged(path!, error);
        }
    }

    /// <summary>The boards that take part in a job, without the cost of reading its problem. None if its record is gone.</summary>
    /// <exception cref="InvalidInputException">The record is damaged.</exception>
    public IReadOnlyList<int> BoardsOf(long job) =>
        _boardsOfJob.TryGetValue(job, out int[]? boards) ? boards
        : _boardsOfJob[job] = (PathOf(job) is { } path ? StateFile.Read<JobBoards>(path)?.Boards : null) ?? [];

    /// <summary>Forgets every other job, and all that has been set.</summary>
    public void KeepOnly(long? job) => Disk.Guard(root, () =>
    {
        File.Delete(ReadingsPath);
        JobFiles().FindAll(file => file.Job != job).ForEach(file => File.Delete(file.Path));
    });

    public IReadOnlyList<SetReading> ReadSetReadings() => StateFile.Read<SetReading[]>(ReadingsPath) ?? [];

    public void Remember(params SetReading[] readings) => StateFile.Write<SetReading[]>(
        ReadingsPath, [.. ReadSetReadings().ExceptBy(readings.Select(set => (set.Job, set.Row)), old => (old.Job, old.Row)), .. readings]);

    private void Create() => Disk.Guard(root, () => Directory.CreateDirectory(root));

    private string? PathOf(long job) => JobFiles().FirstOrDefault(file => file.Job == job).Path;

    private List<(int Serial, long Job, string Path)> JobFiles()
    {
        var files = new List<(int Serial, long Job, string Path)>();
        foreach (string path in Directory.Exists(root) ? Directory.GetFiles(root, "job-*.json") : [])
        {
            if (Path.GetFileNameWithoutExtension(path).Split('-') is [_, var serialText, var jobText]
                && int.TryParse(serialText, out int serial) && long.TryParse(jobText, NumberStyles.HexNumber, null, out long job))
            {
                files.Add((serial, job, path));
            }
        }

        return [.. files.OrderByDescending(file => file.Serial)];
    }

    /// <summary>The one field of a <see cref="JobRecord"/>.</summary>
    private sealed record JobBoards(int[] Boards);
}
