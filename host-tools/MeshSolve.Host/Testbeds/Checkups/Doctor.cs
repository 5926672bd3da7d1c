using MeshSolve.Core;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Testbeds.Jobs;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds.Checkups;

/// <summary>Examines a testbed's boards and the links between them. Their job goes on, and keeps its readings.</summary>
internal sealed class Doctor(TestbedFolder folder, BoardClient client, Survey survey)
{
    public Checkup Examine(long patienceMs, Action<SolveProgress>? progress, CancellationToken cancellation)
    {
        progress?.Invoke(new SolveProgress("Calling the boards"));
        SurveyReport report = survey.Discover(patienceMs);
        var statuses = report.Boards.Where(board => board.Status is not null).ToDictionary(board => board.Board, board => board.Status!);
        int[] able = [.. statuses.Keys.Where(board => statuses[board].Level > BoardStatus.FirstLevel)];
        List<string> warnings = [.. report.Warnings];
        Deployment? job = JobOn(statuses.Values, warnings, cancellation);

        progress?.Invoke(new SolveProgress("Testing the boards"));
        Dictionary<int, SelfTest> tests = SelfTest.Run(client, able, InputsOf(job), patienceMs);
        int[] silent = [.. folder.Config.Boards.Keys.Except(statuses.Keys), .. able.Except(tests.Keys)];

        progress?.Invoke(new SolveProgress("Timing the links"));
        List<LinkCheck> links = new LinkProbe(client, patienceMs)
            .Measure(LinksAmong([.. statuses.Keys.Except(silent)], job).Where(link => tests.ContainsKey(link.From)));

        BoardCheck[] boards = [.. report.Boards.Select(board => new BoardCheck(board, tests.GetValueOrDefault(board.Board)))];
        Finding[] findings =
        [
            .. BoardFindings.Of(boards),
            .. LinkFindings.Of(links),
            .. warnings.Concat(job is null ? [] : JobWarnings.Crowded(job.Layout))
                .Select(warning => new Finding(IsFault: report.SensorFaults.Contains(warning), warning)),
        ];
        return new Checkup(
            boards,
            links,
            [.. findings.OrderByDescending(finding => finding.IsFault)],
            Forecast.Of(tests.Values, links, job),
            silent.Length == 0 ? null : client.Unreachable(silent, patienceMs));
    }

    /// <summary>
    /// Every pair, while that keeps within a board's ARP table. Beyond that a ring, which shows isolation, and the links of the job.
    /// </summary>
    private static IEnumerable<(int From, int To)> LinksAmong(int[] boards, Deployment? job)
    {
        int count = boards.Length;
        bool isSmall = count <= Limits.ComfortableNeighbours + 1;
        var around =
            from shift in isSmall ? Enumerable.Range(1, Math.Max(count - 1, 0)) : [1, count - 1]
            from index in Enumerable.Range(0, count)
            select (From: boards[index], To: boards[(index + shift) % count]);
        return job?.Layout is not { } layout ? around : around.Union(
            from board in layout.Boards.Index()
            from other in layout.Links.ColumnsOf(board.Index).ToArray()
            where boards.Contains(board.Item) && boards.Contains(layout.Boards[other])
            select (board.Item, layout.Boards[other]));
    }

    /// <summary>A damaged record is one more finding, and no reason to examine nothing.</summary>
    private Deployment? JobOn(IEnumerable<BoardStatus> statuses, List<string> warnings, CancellationToken cancellation)
    {
        try
        {
            return folder.State.Jobs is [_, ..] jobs ? folder.State.ReadJob(JobFinder.Choose(jobs, statuses), cancellation) : null;
        }
        catch (InvalidInputException error)
        {
            warnings.Add(error.Message);
            return null;
        }
    }

    /// <summary>The channels by board. An input that names no board has one only once it is part of a job.</summary>
    private ILookup<int, int> InputsOf(Deployment? job) => folder.Config.Sensors
        .Where(sensor => sensor.Board is not null).Select(sensor => (Board: sensor.Board!.Value, sensor.Channel))
        .Concat(job?.Sensors.Select(sensor => (Board: job.BoardOf(sensor.Row), sensor.Channel)) ?? [])
        .ToLookup(input => input.Board, input => input.Channel);
}
