using MeshSolve.Core.Wire;
using MeshSolve.Networks;

namespace MeshSolve.Testbeds.Live;

/// <summary>Tells how a testbed's boards and links are, from what <c>status</c> sees and how that changes between looks.</summary>
internal sealed class HealthWatch(Func<DateTime> now, Action<News> tell)
{
    /// <summary>One lost look says little on Wi-Fi.</summary>
    public const int SilentAfterMs = 3_000;

    /// <summary>In lockstep every board waits for some neighbour nearly all the time. Only a long wait is news.</summary>
    private const int StuckAfterMs = 2_000;

    private readonly Dictionary<int, Heard> _boards = [];
    private readonly LinkMeter _links = new();

    public void Look(Lookout lookout)
    {
        SurveyReport report;
        try
        {
            report = lookout.Survey(_boards.Count == 0 ? SilentAfterMs : Patience.GlanceMs);
        }
        catch (Exception error) when (error is InvalidInputException or IOException)
        {
            // Another command is rewriting the folder, or it is damaged. The answers' watch tells of that if it lasts.
            return;
        }

        long nowMs = lookout.Client.NowMs;
        BoardHealth[] boards = [.. report.Boards.Select(board => Judge(board, nowMs))];
        _links.Measure(lookout.Client, report.Boards);
        tell(new Health(now(), boards, _links.Judge(boards), report.Warnings));
    }

    private BoardHealth Judge(BoardReport report, long nowMs)
    {
        Heard? heard = _boards.GetValueOrDefault(report.Board);
        if (report.Status is { } status)
        {
            bool standsStill = heard is { Status: { HasStopped: false } last } && (last.Salt, last.Step) == (status.Salt, status.Step);
            heard = _boards[report.Board] = new Heard(status, now(), nowMs, standsStill ? heard!.MovedMs : nowMs);
        }

        if (heard is null || nowMs - heard.AtMs >= SilentAfterMs)
        {
            return new BoardHealth(report, heard?.At, StuckFor: null);
        }

        bool isStuck = heard.Status is { HasStopped: false, WaitingFor: not BoardStatus.Nobody }
            && heard.AtMs - heard.MovedMs >= StuckAfterMs;
        return new BoardHealth(report with { Status = heard.Status }, heard.At, isStuck ? heard.Status.WaitingFor : null);
    }

    private sealed record Heard(BoardStatus Status, DateTime At, long AtMs, long MovedMs);
}
