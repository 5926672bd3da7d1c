using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using MeshSolve.Networks;
using MeshSolve.Testbeds.Files;

namespace MeshSolve.Testbeds.Flashing;

/// <summary>Runs nanoff, nanoFramework's flashing tool.</summary>
internal static partial class Nanoff
{
    public const string Program = "nanoff";

    /// <summary>Version 3 takes verbs in place of these options. Version 2.5 is built for .NET 8, which the user may not have.</summary>
    private const string InstallCommand = $"dotnet tool install -g {Program} --version \"2.5.*\" --allow-roll-forward";

    /// <summary>nanoff exits with 0 even when it could not copy a file, and only says so in these words.</summary>
    private static readonly string[] SignsOfFailure = ["Error deploying", "Exception deploying"];

    /// <param name="plan">What to do.</param>
    /// <param name="say">Hears each step and each line from nanoff, with no secret in it.</param>
    /// <param name="cancellation">Ends nanoff too.</param>
    /// <exception cref="InvalidInputException">The plan has gaps, or nanoff is missing or of another major version.</exception>
    /// <exception cref="BoardsUnreachableException">A step failed.</exception>
    public static void Flash(FlashPlan plan, Action<string> say, CancellationToken cancellation)
    {
        string? program = Find();
        string[] gaps = [.. GapsOf(program, cancellation), .. plan.Gaps];
        if (program is null || gaps.Length > 0)
        {
            throw new InvalidInputException(string.Join(Environment.NewLine + "  ", ["Nothing was flashed.", .. gaps]));
        }

        DirectoryInfo scratch = Disk.Guard(Path.GetTempPath(), () => Directory.CreateTempSubdirectory("meshsolve-flash-"));
        try
        {
            Disk.Guard(scratch.FullName, () => plan.WriteFiles(scratch.FullName));
            IReadOnlyList<FlashStep> steps = plan.Steps(scratch.FullName);
            foreach (var (index, step) in steps.Index())
            {
                say($"{index + 1}/{steps.Count} {step.Purpose}");
                if (Take(program, step, line => say("    " + plan.Redact(line)), cancellation) is { } failure)
                {
                    throw new BoardsUnreachableException(
                        [plan.Board],
                        $"Board {plan.Board} is not ready: step {index + 1} failed, and nanoff {failure}. Check the cable and the " +
                        "serial port, hold BOOT while nanoff connects, and flash again.");
                }
            }
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static string[] GapsOf(string? program, CancellationToken cancellation)
    {
        if (program is null)
        {
            return [$"{Program} is not on the PATH. Install it with '{InstallCommand}', and open a new terminal."];
        }

        var lines = new List<string>();
        if (Run(program, ["--version"], lines.Add, cancellation) != 0)
        {
            return [$"{program} does not start. Remove it with 'dotnet tool uninstall -g {Program}', and run '{InstallCommand}'."];
        }

        return VersionNumber().Match(string.Join('\n', lines)) is { Success: true } version && version.Groups["major"].Value != "2"
            ? [$"{Program} {version.Value} has another command line. Change to version 2 with '{InstallCommand} --allow-downgrade'."]
            : [];
    }

    [GeneratedRegex(@"(?<major>\d+)\.\d+\.\d+")]
    private static partial Regex VersionNumber();

    /// <summary>Only the PATH: left to itself, .NET would also run a program of that name from the current folder.</summary>
    private static string? Find() => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => Path.GetFullPath(Path.Join(folder, OperatingSystem.IsWindows() ? Program + ".exe" : Program)))
        .FirstOrDefault(File.Exists);

    /// <summary>Null, or how it failed.</summary>
    private static string? Take(string program, FlashStep step, Action<string> say, CancellationToken cancellation)
    {
        var lines = new List<string>();
        int exitCode = Run(program, step.Arguments, step.IsQuiet ? lines.Add : lines.Add + say, cancellation);
        string? failure = exitCode != 0 ? $"exited with {exitCode}"
            : lines.Exists(line => SignsOfFailure.Any(line.Contains)) ? "could not copy a file"
            : null;
        if (failure is not null && step.IsQuiet)
        {
            lines.ForEach(say);
        }

        return failure;
    }

    /// <summary>Returns the exit code. <paramref name="hear"/> gets the lines of both streams, one at a time.</summary>
    private static int Run(string program, string[] arguments, Action<string> hear, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using Process process = Start(new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        using CancellationTokenRegistration onCancel = cancellation.Register(() => process.Kill(entireProcessTree: true));
        var gate = new Lock();
        void Hear(object sender, DataReceivedEventArgs line)
        {
            lock (gate)
            {
                if (!string.IsNullOrWhiteSpace(line.Data))
                {
                    hear(line.Data);
                }
            }
        }

        process.OutputDataReceived += Hear;
        process.ErrorDataReceived += Hear;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        return process.ExitCode;
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InvalidInputException($"{start.FileName} cannot be run. Install it again with '{InstallCommand}'.", error);
        }
    }
}
