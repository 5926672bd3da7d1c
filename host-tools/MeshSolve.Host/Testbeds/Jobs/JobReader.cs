using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Solving;
using MeshSolve.Testbeds.Records;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds.Jobs;

/// <summary>
/// Collects and verifies the answer of a testbed's boards. It changes no job and no reading, and any number may be at work at once.
/// One answer after another costs only the round trips and the verification: the job is read from the folder once.
/// </summary>
internal sealed class JobReader(TestbedFolder folder, BoardClient client, JobFinder finder)
{
    /// <summary>The answer to whichever job the boards hold, for the readings that they used.</summary>
    /// <exception cref="InvalidInputException">The folder has no job.</exception>
    public SolveResult Collect(SolveOptions options)
    {
        var patience = Patience.For(options);
        var (deployment, isNewest) = finder.Find(patience, waitsForUploads: true);
        List<string> warnings = [.. folder.Warnings, .. isNewest ? [] : new[] { JobWarnings.CutShort }];
        Harvest Collect()
        {
            SetReading[] setBefore = SetIn(deployment);
            var collector = new Collector(client, deployment, patience, options.Progress);
            Harvest harvest = collector.Collect();

            // Boards that are still at work may have yet to take up a reading that they do hold.
            bool isFinished = harvest.Statuses.All(status => status.HasStopped);
            warnings.AddRange(isFinished ? JobWarnings.LostReadings(deployment, harvest, setBefore, SetIn(deployment)) : []);
            warnings.AddRange(JobWarnings.SetElsewhere(deployment, harvest, UnexplainedRows(deployment, harvest)));
            warnings.AddRange(new SensorCheck(client, collector.Statuses, finder).Warnings);
            return harvest;
        }

        SolveResult result = MeshRun.Judge(deployment, Collect, options.Progress);
        return result with { Warnings = [.. result.Warnings, .. warnings] };
    }

    /// <summary>The answer to a job that has just been provisioned, which must be for the user's own readings.</summary>
    /// <exception cref="BoardsUnreachableException">Some board is silent, cannot take part, or has another reading.</exception>
    public Harvest CollectOwn(Deployment deployment, Patience patience, Action<SolveProgress>? progress)
    {
        var collector = new Collector(client, deployment, patience, progress);
        Harvest harvest = collector.Collect();
        if (UnexplainedRows(deployment, harvest) is [_, ..] rows)
        {
            throw new BoardsUnreachableException(
                [.. rows.Select(deployment.BoardOf).Distinct()],
                $"The boards' answer is not for your readings: {JobWarnings.Differences(deployment, harvest, rows)}. " +
                "Another computer is changing this testbed. Solve again when it has finished.");
        }

        return harvest with
        {
            Warnings =
            [
                .. JobWarnings.SensedInstead(deployment, harvest),
                .. JobWarnings.SetMeanwhile(deployment, harvest),
                .. new SensorCheck(client, collector.Statuses, finder).Warnings,
            ],
        };
    }

    private SetReading[] SetIn(Deployment deployment) => [.. folder.State.ReadSetReadings().Where(set => set.Job == deployment.JobId)];

    /// <summary>The rows with a changed reading that have no sensor, and were not set from this folder.</summary>
    private int[] UnexplainedRows(Deployment deployment, Harvest harvest)
    {
        int[] Rows() => [.. deployment.ChangedRows(harvest.Readings).Except(SetIn(deployment).Select(set => set.Row))];
        if (Rows() is [])
        {
            return [];
        }

        // A set reaches the board before it reaches the folder, and holds the lock until then.
        using IDisposable? held = folder.State.TryLock(Patience.GlanceMs);
        return Rows();
    }
}
