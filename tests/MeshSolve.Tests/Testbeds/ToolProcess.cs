using System.Collections.Concurrent;
using System.Diagnostics;
using MeshSolve.Cli;

namespace MeshSolve.Tests.Testbeds;

/// <summary><c>meshsolve</c> as a process of its own. Disposing it kills it outright.</summary>
internal sealed class ToolProcess : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = new();

    public ToolProcess(string[] args, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, .. args])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start);
        Readers = [Read(_process.StandardOutput), Read(_process.StandardError)];
    }

    /// <summary>Both streams so far.</summary>
    public string Output => string.Join('\n', _lines);

    /// <summary>Threads of their own, since other tests may keep the pool's busy.</summary>
    private Thread[] Readers { get; }

    public void Type(string line) => _process.StandardInput.WriteLine(line);

    public void WaitFor(string text)
    {
        Lab.WaitUntil(() => Output.Contains(text) || !Readers.Any(reader => reader.IsAlive), $"it prints '{text}'");
        Assert.Contains(text, Output);
    }

    /// <summary>Returns the exit code.</summary>
    public int WaitForExit()
    {
        Assert.True(_process.WaitForExit(Lab.Patience), "The process did not end.");
        Array.ForEach(Readers, reader => reader.Join());
        return _process.ExitCode;
    }

    /// <summary>Asks it to end, which it takes as it takes Ctrl-C. SIGINT itself is ignored under a shell's background job.</summary>
    public int Interrupt()
    {
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {_process.Id}"]);
        return WaitForExit();
    }

    public void Dispose()
    {
        _process.Kill();
        WaitForExit();
        _process.Dispose();
    }

    private Thread Read(StreamReader stream)
    {
        var thread = new Thread(() =>
        {
            while (stream.ReadLine() is { } line)
            {
                _lines.Enqueue(line);
            }
        });
        thread.Start();
        return thread;
    }
}
