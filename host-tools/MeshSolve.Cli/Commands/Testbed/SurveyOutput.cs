using MeshSolve.Cli.Output;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Testbeds;
using Spectre.Console;

namespace MeshSolve.Cli.Commands.Testbeds;

/// <summary>How discover, status and watch show the boards.</summary>
internal static class SurveyOutput
{
    public const string Silent = "silent";

    private static readonly string[] Headers =
        [">Board", "Address", "State", "Job", ">Round", ">Residual", ">Free", ">Resends", ">Rejected", "Waits for"];

    public static string? FirmwareOf(BoardStatus? status) =>
        status?.Version is int version ? $"{version >> 16}.{(version >> 8) & 0xFF}.{version & 0xFF}" : null;

    public static void WarnAll(this Terminal terminal, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            terminal.Warn(warning);
        }
    }

    /// <summary>Returns the exit code.</summary>
    public static int Write(Terminal terminal, SurveyReport report, bool isJson)
    {
        if (isJson)
        {
            terminal.WriteJson(new { Boards = report.Boards.Select(Fields), MissingBoards = MissingBoards(report), report.Warnings });
        }
        else
        {
            terminal.Screen.Write(TableOf(report));
        }

        terminal.WarnAll(report.Warnings);
        foreach (BoardsUnreachableException failure in report.Failures)
        {
            terminal.Fail(failure.Message);
        }

        return ExitCodeOf(report);
    }

    public static int ExitCodeOf(SurveyReport report) => report.Failures.Count == 0 ? ExitCode.Done : ExitCode.Unreachable;

    public static Table TableOf(SurveyReport report) => Terminal.TableOf(Headers, report.Boards.Select(Cells));

    public static object Fields(BoardReport board) => new
    {
        Id = board.Board,
        board.Address,
        State = board.Status is null ? Silent : Words.Of(board.Status.State),
        Job = JobOf(board.Status),
        Round = board.Status?.Rounds,
        board.Status?.Residual,
        board.Status?.FreeBytes,
        board.Status?.Resends,
        board.Status?.Rejected,
        board.Status?.Malformed,
        board.Status?.BadTags,
        board.Status?.Stale,
        board.Status?.SensorFaults,
        board.WaitingFor,
        board.Status?.AbsentNeighbours,
        Firmware = FirmwareOf(board.Status),
        JobFault = board.Status?.JobFaultText,
    };

    private static IEnumerable<int> MissingBoards(SurveyReport report) => report.Failures.SelectMany(failure => failure.Boards).Order();

    private static string? JobOf(BoardStatus? status) => status?.JobId is long job and not 0 ? JobNames.Of(job) : null;

    private static string Without(int[] absent) => absent.Length == 0 ? "" : $" without {string.Join(", ", absent)}";

    private static string[] Cells(BoardReport board) =>
    [
        $"{board.Board}",
        board.Address ?? Words.None,
        board.Status is null ? Silent : Words.Of(board.Status.State) + Without(board.Status.AbsentNeighbours),
        JobOf(board.Status) ?? Words.None,
        board.Status?.JobId is null or 0 ? Words.None : Words.Count(board.Status.Rounds),
        board.Status?.JobId is null or 0 ? Words.None : Words.Small(board.Status.Residual),
        board.Status is null ? Words.None : Words.Size(board.Status.FreeBytes),
        Words.Count(board.Status?.Resends),
        Words.Count(board.Status?.Rejected),
        board.WaitingFor is int other ? $"board {other}" : Words.None,
    ];
}
