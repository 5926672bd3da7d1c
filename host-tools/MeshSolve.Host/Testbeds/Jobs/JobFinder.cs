using MeshSolve.Core;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds.Jobs;

/// <summary>
/// Finds the newest of the folder's jobs that some board holds. After a provisioning was cut short, that may not be the last.
/// </summary>
internal sealed class JobFinder(TestbedFolder folder, BoardClient client, CancellationToken cancellation)
{
    private const int UploadPollMs = 250;

    /// <summary>Reading a job may take a factorisation, so the last one is kept.</summary>
    private Deployment? _last;

    /// <summary>Of a folder's jobs, newest first, the one that these boards are at.</summary>
    public static long Choose(IReadOnlyList<long> jobs, IEnumerable<BoardStatus> statuses) =>
        jobs.FirstOrDefault(job => statuses.Any(status => status.JobId == job), jobs[0]);

    /// <param name="patience">How long to wait.</param>
    /// <param name="waitsForUploads">While all boards are at an upload that may be another host's, wait for its end.</param>
    /// <exception cref="InvalidInputException">The folder has no job, or one for boards that it no longer lists.</exception>
    public (Deployment Deployment, bool IsNewest) Find(Patience patience, bool waitsForUploads)
    {
        IReadOnlyList<long> jobs = folder.RequireJobs();
        long job = jobs[0];
        if (jobs.Count > 1 || (waitsForUploads && job != _last?.JobId))
        {
            int[] boards = [.. jobs.SelectMany(folder.State.BoardsOf).Distinct().Where(folder.Config.Boards.ContainsKey)];
            Dictionary<int, BoardStatus> statuses = AbandonOwnUploads(boards, Math.Min(Patience.GlanceMs, patience.SilenceMs / 4));
            statuses = waitsForUploads ? AwaitUploads(statuses, patience) : statuses;
            job = Choose(jobs = folder.RequireJobs(), statuses.Values);
        }

        Deployment deployment = Read(job);
        return deployment.Layout.Boards.Except(folder.Config.Boards.Keys).ToArray() is [_, ..] removed
            ? throw new InvalidInputException(
                $"{folder.ConfigPath}: The job is also on {BoardsUnreachableException.Name(removed)}, " +
                "which \"boards\" no longer lists. Provision again.")
            : (deployment, job == jobs[0]);
    }

    /// <summary>Null if the folder has no sound record of that job.</summary>
    public Deployment? TryRead(long job)
    {
        try
        {
            return Read(job);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private Deployment Read(long job) => _last = _last?.JobId == job ? _last : folder.State.ReadJob(job, cancellation);

    /// <summary>
    /// An upload of one of this folder's jobs is dead if nobody holds the folder's lock. Giving it up brings back the job in flash.
    /// </summary>
    private Dictionary<int, BoardStatus> AbandonOwnUploads(int[] boards, long patienceMs)
    {
        IReadOnlyList<long> jobs = folder.State.Jobs;
        Dictionary<int, BoardStatus> statuses = client.Statuses(boards, patienceMs);
        if (!statuses.Values.Any(status => jobs.Contains(status.UploadJobId)))
        {
            return statuses;
        }

        using IDisposable? held = folder.State.TryLock(waitMs: 0);
        if (held is null)
        {
            return statuses;
        }

        var commands = client.Statuses(statuses.Keys, patienceMs).Where(board => jobs.Contains(board.Value.UploadJobId))
            .Select(board => new Request(board.Key, Verb.Abandon, body => body.Int64(board.Value.UploadJobId)));
        client.Ask(commands, Patience.GlanceMs);
        return client.Statuses(statuses.Keys, Patience.GlanceMs);
    }

    /// <summary>Any other upload ends with its commit, or when the board's own patience does.</summary>
    private Dictionary<int, BoardStatus> AwaitUploads(Dictionary<int, BoardStatus> statuses, Patience patience)
    {
        long untilMs = client.NowMs + Limits.UploadPatienceMs + Limits.MaxTransitMs;
        while (statuses.Count > 0 && statuses.Values.All(status => status.State == BoardState.Uploading)
            && client.NowMs < untilMs && !patience.IsOver)
        {
            client.Wait(UploadPollMs);
            statuses = client.Statuses(statuses.Keys, Patience.GlanceMs);
        }

        return statuses;
    }
}
