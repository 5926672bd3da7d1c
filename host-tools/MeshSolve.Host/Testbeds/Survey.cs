using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Testbeds.Jobs;
using MeshSolve.Testbeds.Records;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds;

/// <param name="Board">Its id.</param>
/// <param name="Address">Where it was last heard, if anywhere.</param>
/// <param name="Status">Null if it did not answer.</param>
internal sealed record BoardReport(int Board, string? Address, BoardStatus? Status)
{
    /// <summary>The neighbour that it waited for at the moment when it was asked.</summary>
    public int? WaitingFor => Status?.WaitingFor is int board and not BoardStatus.Nobody ? board : null;
}

/// <param name="Boards">Every board of the testbed, by rising id.</param>
/// <param name="Warnings">What is amiss, but for the failures.</param>
/// <param name="Failures">These name the boards that did not answer, and those that lack the testbed's job.</param>
internal sealed record SurveyReport(
    IReadOnlyList<BoardReport> Boards, IReadOnlyList<string> Warnings, IReadOnlyList<BoardsUnreachableException> Failures)
{
    /// <summary>Those of the warnings that name a sensor which is at fault now.</summary>
    public IReadOnlyList<string> SensorFaults { get; init; } = [];
}

/// <summary>Asks a testbed's boards how they are. It changes nothing on them.</summary>
internal sealed class Survey(TestbedFolder folder, BoardClient client, JobFinder finder)
{
    /// <summary>
    /// Twice the time that a sleeping board may take to notice a broadcast, so that a second board with the same id is heard too.
    /// </summary>
    private const int ListenMs = 600;

    public SurveyReport Take(long patienceMs) => Take(patienceMs, needsJob: true);

    /// <summary>
    /// Calls for every board first, and tells of those that should not have answered. A board without the job draws only a warning.
    /// </summary>
    public SurveyReport Discover(long patienceMs)
    {
        long listenMs = Math.Min(ListenMs, patienceMs / 2);
        client.Seek(folder.Config.Boards.Keys);
        client.Wait(listenMs);
        SurveyReport report = Take(patienceMs - listenMs, needsJob: false);
        IEnumerable<string> oddities = (client.Seeker?.Sightings ?? []).GroupBy(seen => seen.Board).SelectMany(Oddities);
        string[] sendFaults = report.Failures.Count == 0 && client.SendFault?.Invoke() is { } fault ? [fault] : [];
        return report with { Warnings = [.. report.Warnings, .. oddities, .. sendFaults] };
    }

    private SurveyReport Take(long patienceMs, bool needsJob)
    {
        int[] boards = [.. folder.Config.Boards.Keys];
        Dictionary<int, BoardStatus> statuses = client.Statuses(boards, patienceMs);
        List<BoardsUnreachableException> failures = [];
        List<string> warnings = [.. folder.Warnings];
        if (boards.Except(statuses.Keys).ToArray() is [_, ..] silent)
        {
            failures.Add(client.Unreachable(silent, patienceMs));
        }

        BoardsUnreachableException? strangers = StrangersAmong(statuses);
        if (strangers is not null && needsJob)
        {
            failures.Add(strangers);
        }
        else if (strangers is not null)
        {
            warnings.Add(strangers.Message);
        }

        var others = statuses.ExceptBy(strangers?.Boards ?? [], board => board.Key).ToDictionary();
        var sensors = new SensorCheck(client, statuses, finder);
        warnings.AddRange([.. OtherJobs(others), .. JobFaults(others), .. sensors.Warnings, .. LostReadings(statuses, patienceMs)]);
        return new SurveyReport(
            [.. boards.Select(board => new BoardReport(board, AddressOf(board), statuses.GetValueOrDefault(board)))], warnings, failures)
        {
            SensorFaults = sensors.Faults,
        };
    }

    /// <summary>A board in mid-upload is about to have one job or the other.</summary>
    private BoardsUnreachableException? StrangersAmong(Dictionary<int, BoardStatus> statuses)
    {
        if (folder.State.Jobs is not [_, ..] jobs)
        {
            return null;
        }

        long job = JobFinder.Choose(jobs, statuses.Values);
        return Strangers.Among(
            statuses.IntersectBy(folder.State.BoardsOf(job), board => board.Key).Where(board => board.Value.State != BoardState.Uploading),
            job);
    }

    /// <summary>Beside a job that runs, a damaged file is what a power cut in mid-write leaves, and does no harm.</summary>
    private static IEnumerable<string> JobFaults(Dictionary<int, BoardStatus> statuses) =>
        from board in statuses.Keys.Order()
        where statuses[board] is { State: BoardState.Idle, JobFaultText: not null }
        select $"On board {board}, {statuses[board].JobFaultText}. The next provision or stop clears that.";

    private string? AddressOf(int board) => client.KnownAddresses.TryGetValue(board, out long address) ? Addresses.Show(address) : null;

    private IEnumerable<string> Oddities(IGrouping<int, Sighting> sightings)
    {
        string[] addresses = [.. sightings.DistinctBy(seen => seen.Boot).Select(seen => Addresses.Show(seen.Address)).Distinct().Order()];
        if (!folder.Config.Boards.ContainsKey(sightings.Key))
        {
            yield return $"Board {sightings.Key} at {addresses[0]} has this testbed's key, but {TestbedConfig.FileName} does not list it.";
        }
        else if (addresses.Length > 1)
        {
            yield return $"Board {sightings.Key} answers from {string.Join(" and ", addresses)}. " +
                "Give each board the settings of another id.";
        }
    }

    private IEnumerable<string> OtherJobs(Dictionary<int, BoardStatus> statuses)
    {
        if (folder.State.Jobs is [var job, ..]
            && statuses.Keys.Where(board => statuses[board].JobId is var id && id != 0 && id != job).ToArray() is [_, ..] others)
        {
            yield return $"Another job than the last one provisioned is on {BoardsUnreachableException.Name(others)}. " +
                "The next provision or stop ends it.";
        }
    }

    /// <summary>Only a board that has stopped is sure to have taken up every reading that it holds.</summary>
    private IEnumerable<string> LostReadings(Dictionary<int, BoardStatus> statuses, long patienceMs)
    {
        var silent = new HashSet<int>();
        foreach (SetReading set in folder.State.ReadSetReadings())
        {
            if (statuses.GetValueOrDefault(set.Board) is not { HasStopped: true } status
                || status.JobId != set.Job || silent.Contains(set.Board))
            {
                continue;
            }

            var request = new Request(set.Board, Verb.Results, body => body.Byte((int)ResultSection.Readings).Int32(set.Index));
            if (client.Ask([request], patienceMs).GetValueOrDefault(set.Board)?.Open() is not { } body)
            {
                silent.Add(set.Board);
            }
            else if ((body.Int32(), body.Int32()) == (status.Salt, status.Step) && set.Parts.Any(part => body.Double() != part))
            {
                yield return set.LossWarning;
            }
        }
    }
}
