using MeshSolve.Networks;
using MeshSolve.Testbeds.Files;

namespace MeshSolve.Testbeds.Flashing;

/// <summary>Carries out a <see cref="FlashPlan"/>.</summary>
internal static class Flasher
{
    /// <param name="plan">What to do.</param>
    /// <param name="say">Hears each step and each line from nanoff, with no secret in it.</param>
    /// <param name="cancellation">Ends nanoff too.</param>
    /// <exception cref="InvalidInputException">The plan has gaps, nanoff is not the right one, or no runtime was found.</exception>
    /// <exception cref="BoardsUnreachableException">A step failed, or the board's runtime does not fit the image.</exception>
    public static void Flash(FlashPlan plan, Action<string> say, CancellationToken cancellation)
    {
        var nanoff = new Nanoff(cancellation);
        string[] gaps = [.. plan.Gaps.Prepend(nanoff.Gap()).OfType<string>()];
        if (gaps.Length > 0)
        {
            throw new InvalidInputException(string.Join(Environment.NewLine + "  ", ["Nothing was flashed.", .. gaps]));
        }

        say($"Flashing {plan.Image} to board {plan.Board} on {plan.SerialPort}");
        string foundRuntime = plan.KeepsRuntime || plan.PinnedRuntime is not null ? ""
            : new RuntimePackages(plan.RuntimesFolder, RuntimePackages.Repository).Find(plan.Target, plan.Needs!, say, cancellation);
        DirectoryInfo scratch = Disk.Guard(Path.GetTempPath(), () => Directory.CreateTempSubdirectory("meshsolve-flash-"));
        try
        {
            Disk.Guard(scratch.FullName, () => plan.WriteFiles(scratch.FullName));
            IReadOnlyList<FlashStep> steps = plan.Steps(scratch.FullName, foundRuntime);
            foreach (var (index, step) in steps.Index())
            {
                say($"{index + 1}/{steps.Count} {step.Purpose}");
                if (Take(nanoff, plan, step, line => say("    " + plan.Redact(line))) is { } failure)
                {
                    throw new BoardsUnreachableException(
                        [plan.Board], $"Board {plan.Board} is not ready: step {index + 1} failed, and {failure}");
                }
            }
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Null, or what went wrong and the way out.</summary>
    private static string? Take(Nanoff nanoff, FlashPlan plan, FlashStep step, Action<string> say)
    {
        var listing = new List<string>();
        if (nanoff.Take(step, step.ListsRuntime ? listing.Add : say) is { } failure)
        {
            listing.ForEach(say);
            return $"{Nanoff.Program} {failure}";
        }

        return step.ListsRuntime ? Misfit(plan, NativeAssemblies.Parse(string.Join('\n', listing))) : null;
    }

    private static string? Misfit(FlashPlan plan, NativeAssemblies runtime)
    {
        string wayOut = plan.KeepsRuntime ? "Flash again without --keep-runtime."
            : plan.PinnedRuntime is not null ? "Leave \"runtime\" in testbed.json empty and --runtime out, and one that fits is found."
            : "Flash again with --masserase.";
        return runtime.Checksums.Count == 0 ? $"the board lists no native assemblies, so its runtime is not running. {wayOut}"
            : plan.Needs!.MismatchesWith(runtime) is [_, ..] mismatches
                ? $"the firmware would not start on the board's runtime: {string.Join("; ", mismatches)}. {wayOut}"
            : null;
    }
}
