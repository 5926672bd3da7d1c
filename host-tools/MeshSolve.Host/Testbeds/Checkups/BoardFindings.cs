using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;

namespace MeshSolve.Testbeds.Checkups;

/// <summary>What a board's status and self-test show, and what to do about it.</summary>
internal static class BoardFindings
{
    /// <summary>The top of an ESP32's 12-bit input.</summary>
    private const int FullScaleCounts = 4_095;

    /// <summary>Less than a few datagrams' garbage and a file stream need.</summary>
    private const int LowHeapBytes = 4_096;

    private const string FlashAgain = "'meshsolve testbed flash'";

    private static readonly Rule[] Rules =
    [
        new(
            IsFault: true,
            board => board.SelfTest is { IsArithmeticRight: false },
            "Arithmetic gives other bits than the host's on {0}, so lockstep results will differ from the plan's. " +
            $"Install the runtime again with {FlashAgain}, and replace a board that still fails."),
        new(
            IsFault: true,
            board => board.SelfTest is { AreTagsRight: false },
            $"The tag of a long message is wrong on {{0}}. Install the runtime again with {FlashAgain}."),
        new(
            IsFault: true,
            board => board.SelfTest is { IsFlashRight: false },
            $"Flash did not give back what was written on {{0}}, so a job cannot be stored. Run {FlashAgain} with --masserase; " +
            "for a process, check its folder's permissions and free space."),
        new(
            IsFault: false,
            board => board.Report.Status is { Level: BoardStatus.FirstLevel },
            "The firmware on {0} is older: it has no self-test, sends no pings and lacks the later methods. " +
            $"Update it with {FlashAgain}."),
        new(
            IsFault: false,
            board => board.SelfTest is { RestartCause: RestartCause.Crash or RestartCause.FailedStart },
            "The last restart of {0} followed an error in the firmware. If that happens again, read the reason with " +
            "'meshsolve testbed logs', and lower \"memoryBytes\" in the board's settings if it ran out of memory."),
        new(
            IsFault: false,
            board => board.SelfTest is { RestartCause: RestartCause.Hang },
            "The last restart of {0} came because the node had stopped responding. If that happens again, watch its console with " +
            "'meshsolve testbed logs', and give it a smaller share of the job."),
        new(
            IsFault: false,
            board => board.SelfTest is { FreeHeapBytes: < LowHeapBytes },
            "The heap is nearly full on {0}. Spread the job over more boards, or lower \"memoryBytes\" in the board's settings."),
        new(
            IsFault: false,
            board => board.Report.Status is { BadTags: > 0 },
            "Frames with a wrong tag have reached {0}. If another testbed or a board with an old key shares the port, " +
            "give it another \"port\" or flash it again."),
        new(
            IsFault: false,
            board => board.Report.Status is { Malformed: > 0 },
            "Datagrams that are no frames have reached {0}. If another program uses the port, choose another \"port\"."),
    ];

    public static IEnumerable<Finding> Of(IReadOnlyList<BoardCheck> boards) =>
    [
        .. from rule in Rules
           let found = boards.Where(rule.Applies).Select(board => board.Report.Board).ToArray()
           where found.Length > 0
           select new Finding(rule.IsFault, rule.Message.Replace("{0}", BoardsUnreachableException.Name(found), StringComparison.Ordinal)),
        .. boards.SelectMany(board => (board.SelfTest?.Inputs ?? []).SelectMany(input => OfInput(board.Report.Board, input))),
    ];

    private static IEnumerable<Finding> OfInput(int board, InputCheck input) => input.Counts switch
    {
        var counts when !double.IsFinite(counts) =>
        [
            new Finding(
                IsFault: true,
                $"Board {board} cannot read analog input {input.Channel}. Check its \"channel\" in testbed.json: with Wi-Fi on, " +
                $"an ESP32 can use only ADC1, and a process reads the file adc/{input.Channel}."),
        ],
        0 or FullScaleCounts =>
        [
            new Finding(
                IsFault: false,
                $"Analog input {input.Channel} of board {board} reads {(int)input.Counts}, the end of its range. Check the sensor's wires."),
        ],
        _ => [],
    };

    /// <summary>In the message, {0} stands for the boards that it applies to.</summary>
    private sealed record Rule(bool IsFault, Func<BoardCheck, bool> Applies, string Message);
}
