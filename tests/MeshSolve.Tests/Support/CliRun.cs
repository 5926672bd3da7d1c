using System.Diagnostics;
using System.Text.Json;
using MeshSolve.Cli;
using MeshSolve.Cli.Output;

namespace MeshSolve.Tests.Support;

/// <summary>What one <c>meshsolve</c> command line did.</summary>
internal sealed record CliRun(int ExitCode, string Out, string Error)
{
    /// <summary>Standard output, which must be one JSON value and nothing else.</summary>
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public string Status => Json.GetProperty("status").GetString();

    public double[] X => [.. Json.GetProperty("x").EnumerateArray().Select(value => value.GetDouble())];

    /// <summary>Runs it in this process, which is quick. Sockets and files are real.</summary>
    public static CliRun Of(params string[] args)
    {
        using StringWriter output = new(), error = new();
        using var watchdog = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        int exitCode = App.Run(args, new Terminal(output, error), watchdog.Token);
        return new CliRun(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Starts it as a process of its own, with both streams piped. The caller ends it.</summary>
    public static Process Start(params string[] args) => Process.Start(
        new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });

    public static string Example(string name) => Repository.PathOf($"host-tools/examples/{name}");

    public string[] Texts(string field) => [.. Json.GetProperty(field).EnumerateArray().Select(text => text.GetString())];

    /// <summary>One field of each object in a list.</summary>
    public JsonElement[] Each(string list, string field) =>
        [.. Json.GetProperty(list).EnumerateArray().Select(at => at.GetProperty(field))];

    public double Number(string field) => Json.GetProperty(field).GetDouble();
}
