using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace MeshSolve.Testbeds.Flashing;

/// <summary>Runs nanoff, nanoFramework's flashing tool.</summary>
internal sealed partial class Nanoff(CancellationToken cancellation)
{
    public const string Program = "nanoff";

    /// <summary>
    /// The only one that fits. Earlier ones send the board to its boot loader before they copy files. Later ones copy them with a
    /// command that the firmware's runtime misreads.
    /// </summary>
    public const string Version = "2.5.157";

    /// <summary>It is built for .NET 8, which the user may not have.</summary>
    private const string InstallCommand = $"dotnet tool install -g {Program} --version {Version} --allow-roll-forward";

    /// <summary>nanoff exits with 0 even when it could not copy a file, and only says so in these words.</summary>
    private static readonly string[] SignsOfFailure = ["Error deploying", "Exception deploying"];

    private readonly string? _path = Find();

    /// <summary>Null if the right version is ready to run, or else how to get it.</summary>
    public string? Gap()
    {
        if (_path is null)
        {
            return $"{Program} is not on the PATH. Install it with '{InstallCommand}', and open a new terminal.";
        }

        var lines = new List<string>();
        if (Run(["--version"], lines.Add) != 0 || VersionNumber().Match(string.Join('\n', lines)) is not { Success: true } version)
        {
            return $"{_path} does not start. Remove it with 'dotnet tool uninstall -g {Program}', and run '{InstallCommand}'.";
        }

        return version.Value == Version ? null
            : $"{Program} {version.Value} does not fit the firmware's runtime, and only {Version} does. Change to it with " +
                $"'{InstallCommand} --allow-downgrade'.";
    }

    /// <summary>Null, or how it failed and what to do.</summary>
    public string? Take(FlashStep step, Action<string> hear)
    {
        var lines = new List<string>();
        int exitCode = Run(step.Arguments, lines.Add + hear);

        // Unix keeps only the low byte of an exit code, so the code is read from the output.
        string? code = lines.Select(line => ErrorCode().Match(line)).LastOrDefault(match => match.Success)?.Groups[1].Value;
        return exitCode != 0 ? $"exited with {code ?? $"{exitCode}"}. {AdviceOn(code)}"
            : lines.Exists(line => SignsOfFailure.Any(line.Contains)) ? "could not copy a file. Flash again with --masserase."
            : null;
    }

    private static string AdviceOn(string? code) => code switch
    {
        "E4005" or "E6000" or "E6002" => "It cannot open the serial port. Check its name, and close any program that uses it.",
        "E4000" or "E4002" or "E4003" or "E4004" =>
            "It cannot talk to the chip's boot loader. Hold BOOT while nanoff connects, try --baud 115200, or change the cable.",
        "E9005" or "E9007" => "It cannot download that runtime. Check the internet, or leave \"runtime\" empty and --runtime out.",
        "E2000" or "E2001" or "E2002" or "E2003" =>
            "The runtime does not answer as it should. Press the board's reset button and flash again with --keep-runtime. If that " +
            "fails too, check the target and flash with --masserase.",
        _ => "Check the cable and the serial port, hold BOOT while nanoff connects, and flash again.",
    };

    [GeneratedRegex(@"\d+\.\d+\.\d+")]
    private static partial Regex VersionNumber();

    [GeneratedRegex(@"(?:^|Error )(E\d{4})\b")]
    private static partial Regex ErrorCode();

    /// <summary>Only the PATH: left to itself, .NET would also run a program of that name from the current folder.</summary>
    private static string? Find() => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => Path.GetFullPath(Path.Join(folder, OperatingSystem.IsWindows() ? Program + ".exe" : Program)))
        .FirstOrDefault(File.Exists);

    /// <summary>Returns the exit code. <paramref name="hear"/> gets the lines of both streams, one at a time.</summary>
    private int Run(string[] arguments, Action<string> hear)
    {
        cancellation.ThrowIfCancellationRequested();
        using Process process = Start(new(_path!, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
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
