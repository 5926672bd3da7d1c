using MeshSolve.Core;
using MeshSolve.Core.Settings;

namespace MeshSolve.Problems;

/// <summary>The checks on options that hold for every problem. Messages name the command-line flag.</summary>
internal static class OptionRules
{
    /// <exception cref="InvalidInputException">An option is out of range, or contradicts another.</exception>
    public static void Check(SolveOptions options)
    {
        Require(options.Tolerance is > 0 and < 1, $"--tol must lie between 0 and 1, not {options.Tolerance}.");
        Require(
            options.Boards is null or (>= 1 and <= Limits.MaxBoardId),
            $"--boards must be from 1 to {Limits.MaxBoardId}, not {options.Boards}.");
        Require(
            options.Rounds is null or (>= 1 and <= Limits.MaxRounds),
            $"--rounds must be from 1 to {Limits.MaxRounds}, not {options.Rounds}.");
        Require(
            options.MaxRounds is null or (>= 1 and <= Limits.MaxRounds),
            $"--max-rounds must be from 1 to {Limits.MaxRounds}, not {options.MaxRounds}.");
        Require(
            options.Rounds is null || options.MaxRounds is null,
            $"--rounds fixes the number of rounds, so --max-rounds cannot go with it.");
        Require(options.Timeout is null || options.Timeout > TimeSpan.Zero, $"--timeout must be above zero.");
        Require(
            options.Survive?.TotalMilliseconds is null or (>= Limits.MinSurvivalMs and <= Limits.MaxSurvivalMs),
            $"--survive must be from {Limits.MinSurvivalMs / 1_000} to {Limits.MaxSurvivalMs / 1_000} seconds.");
        Require(Enum.IsDefined(options.On) && Enum.IsDefined(options.Schedule), $"The network or the schedule is not a known one.");
        Require(
            options.Schedule != Schedule.Walk || (options.On == Network.Sim && options.Testbed is null),
            $"--schedule walk runs in the simulator only: add --on sim.");
        Require(options.Without.Count == 0 || options.Testbed is not null, $"--without leaves out boards of a testbed: add --testbed DIR.");
        Require(
            options.MemoryBytes is null || options.Testbed is null,
            $"--memory is for --on sim and --on local; a testbed's boards announce their own.");
        Require(
            options.MemoryBytes is null or >= BoardSettings.MinMemoryBytes,
            $"--memory must be at least {BoardSettings.MinMemoryBytes} bytes, not {options.MemoryBytes}.");
        CheckFaults(options.Faults);
        Require(
            options.Testbed is null || options.Faults == new Faults(),
            $"Faults are injected on --on sim and --on local only; a testbed has its own.");
    }

    public static void Require(bool condition, FormattableString message)
    {
        if (!condition)
        {
            throw new InvalidInputException(FormattableString.Invariant(message));
        }
    }

    private static void CheckFaults(Faults faults)
    {
        (string Flag, double Chance)[] chances =
            [("--loss", faults.Loss), ("--duplicate", faults.Duplicate), ("--reorder", faults.Reorder), ("--corrupt", faults.Corrupt)];
        foreach (var (flag, chance) in chances)
        {
            Require(chance is >= 0 and <= 1, $"{flag} is a probability from 0 to 1 (0.3 for 30%), not {chance}.");
        }

        Require(faults.DelayMs is >= 0 and <= 10_000, $"--delay must be from 0 to 10000 ms, not {faults.DelayMs}.");
    }
}
