using MeshSolve.Cli.Output;
using MeshSolve.Testbeds.Checkups;
using static System.FormattableString;

namespace MeshSolve.Cli.Commands.Testbeds;

/// <summary>How doctor shows what it has found.</summary>
internal static class CheckupOutput
{
    private static readonly string[] BoardHeaders =
        [">Board", "Address", "Firmware", "Last restart", ">Up for", ">Budget", ">Free", ">Heap", ">Updates/s", "Self-test", "Inputs"];

    public static void Write(Terminal terminal, Checkup checkup)
    {
        terminal.WriteTable(BoardHeaders, checkup.Boards.Select(Cells));
        if (checkup.Links.Count > 0)
        {
            terminal.WriteLine();
            terminal.WriteTable(
                [">From", "To: round trip, loss"],
                checkup.Links.GroupBy(link => link.From).Select(links => new[] { $"{links.Key}", string.Join("   ", links.Select(Cell)) }));
        }

        if (checkup.Forecast is { } forecast)
        {
            terminal.WriteLine();
            terminal.WriteLine("Estimated times");
            terminal.WriteFacts([.. Facts(forecast)]);
        }

        terminal.WriteLine();
        foreach (Finding finding in checkup.Findings)
        {
            terminal.WriteLine($"{(finding.IsFault ? "Fault" : "Note")}: {finding.Message}");
        }

        int faults = checkup.Findings.Count(finding => finding.IsFault) + (checkup.Silence?.Boards.Count ?? 0);
        int passed = checkup.Boards.Count(board => board.SelfTest is { HasPassed: true });
        terminal.WriteVerdict(
            faults == 0,
            faults == 0 ? "healthy" : "unhealthy",
            $"{passed} of {Words.Count(checkup.Boards.Count, "board")} passed the self-test, and " +
            $"{checkup.Links.Count(link => link.RoundTripMs is not null)} of {Words.Count(checkup.Links.Count, "link")} answered.");
    }

    public static object Fields(Checkup checkup) => new
    {
        Boards = checkup.Boards.Select(Fields),
        checkup.Links,
        checkup.Findings,
        checkup.Forecast,
        MissingBoards = checkup.Silence?.Boards.Order().ToArray() ?? [],
    };

    private static object Fields(BoardCheck board) => new
    {
        Id = board.Report.Board,
        board.Report.Address,
        Firmware = SurveyOutput.FirmwareOf(board.Report.Status),
        board.SelfTest?.RestartCause,
        UptimeSeconds = board.SelfTest?.UptimeMs / 1e3,
        board.Report.Status?.BudgetBytes,
        board.Report.Status?.FreeBytes,
        board.SelfTest?.FreeHeapBytes,
        board.SelfTest?.UpdatesPerSecond,
        SelfTest = VerdictOf(board.SelfTest),
        Checks = board.SelfTest is { } test
            ? new { Arithmetic = test.IsArithmeticRight, Tags = test.AreTagsRight, Flash = test.IsFlashRight, test.Inputs }
            : null,
    };

    private static string? VerdictOf(SelfTest? test) => test is null ? null : test.HasPassed ? "passed" : "failed";

    private static string[] Cells(BoardCheck board) =>
    [
        $"{board.Report.Board}",
        board.Report.Address ?? Words.None,
        SurveyOutput.FirmwareOf(board.Report.Status) ?? SurveyOutput.Silent,
        board.SelfTest is null ? Words.None : Words.Of(board.SelfTest.RestartCause),
        board.SelfTest is null ? Words.None : Time(board.SelfTest.UptimeMs),
        Size(board.Report.Status?.BudgetBytes),
        Size(board.Report.Status?.FreeBytes),
        Size(board.SelfTest?.FreeHeapBytes),
        Words.Count((long?)board.SelfTest?.UpdatesPerSecond),
        VerdictOf(board.SelfTest) ?? Words.None,
        board.SelfTest?.Inputs is [_, ..] inputs ? string.Join(", ", inputs.Select(Cell)) : Words.None,
    ];

    private static string Cell(InputCheck input) =>
        $"{input.Channel}: {(double.IsFinite(input.Counts) ? Words.Number(input.Counts) : "unreadable")}";

    private static string Cell(LinkCheck link) =>
        link.RoundTripMs is double ms ? Invariant($"{link.To}: {ms,3:0} ms,{100 * link.Loss,3:0}%") : $"{link.To}: {"no answer",-11}";

    private static IEnumerable<(string, string)> Facts(Forecast forecast)
    {
        yield return (
            "A round",
            $"{Time(forecast.RoundMs)} with 64 rows on each board: {Time(forecast.RadioMs)} of radio and {Time(forecast.ComputeMs)} of work");
        yield return ("A solve", $"{Time(10 * forecast.RoundMs)} for 10 rounds, {Time(1_000 * forecast.RoundMs)} for 1,000");
        if (forecast is { JobRounds: int rounds, JobSeconds: double seconds })
        {
            yield return ("This job", $"{Time(1e3 * seconds)} for {Words.Count(rounds, "round")} from a cold start");
        }
    }

    private static string Size(long? bytes) => bytes is long known ? Words.Size(known) : Words.None;

    private static string Time(double ms) => ms switch
    {
        < 1 => "under 1 ms",
        < 1e3 => Invariant($"{ms:0} ms"),
        < 120e3 => Invariant($"{ms / 1e3:0.#} s"),
        < 7_200e3 => Invariant($"{ms / 60e3:0} min"),
        _ => Invariant($"{ms / 3_600e3:0} h"),
    };
}
