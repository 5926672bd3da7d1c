using System.Diagnostics;
using System.Text.Json;

namespace MeshSolve.Benchmarks;

/// <summary>The time and memory that a whole <c>meshsolve</c> process took.</summary>
internal sealed record Usage(double Seconds, long PeakBytes)
{
    /// <summary>Runs a command with --json.</summary>
    public static (JsonElement Result, Usage Usage) Of(params string[] command)
    {
        string[] args = [Path.Combine(AppContext.BaseDirectory, "meshsolve.dll"), .. command, "--json"];
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(new ProcessStartInfo("dotnet", args) { RedirectStandardOutput = true })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        long peakBytes = 0;
        while (!process.WaitForExit(10))
        {
            try
            {
                process.Refresh();
                peakBytes = Math.Max(peakBytes, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just exited.
            }
        }

        var usage = new Usage(clock.Elapsed.TotalSeconds, peakBytes);
        return (JsonSerializer.Deserialize<JsonElement>(output.Result), usage);
    }

    /// <summary>The cells for seconds and megabytes, each with its ratio to <paramref name="first"/>.</summary>
    public string[] Beside(Usage first) =>
        [$"{Seconds:0.0}", $"{Seconds / first.Seconds:0.0}", $"{PeakBytes / 1e6:N0}", $"{(double)PeakBytes / first.PeakBytes:0.0}"];
}
