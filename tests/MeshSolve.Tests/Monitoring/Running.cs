using System.Text;
using System.Text.Json;
using MeshSolve.Cli;
using MeshSolve.Cli.Output;
using MeshSolve.Tests.Testbeds;

namespace MeshSolve.Tests.Monitoring;

/// <summary>A testbed command that goes on until Ctrl-C, on a thread of this process.</summary>
internal sealed class Running : IDisposable
{
    private readonly CancellationTokenSource _interrupt = new();
    private readonly Transcript _out = new(), _error = new();
    private readonly Task<int> _run;

    public Running(string verb, string root, params string[] options) => _run = Task.Factory.StartNew(
        () => App.Run(["testbed", verb, root, .. options], new Terminal(_out, _error), _interrupt.Token), TaskCreationOptions.LongRunning);

    public string Out => _out.ToString();

    public string Error => _error.ToString();

    /// <summary>The finished lines of standard output.</summary>
    public JsonElement[] Json => [.. Out.Split('\n').SkipLast(1).Select(line => JsonSerializer.Deserialize<JsonElement>(line))];

    public void WaitFor(string text) => WaitUntil(() => (Out + Error).Contains(text), $"it prints '{text}'");

    /// <summary>The answer with this number, from 1, of <c>record --json</c>.</summary>
    public JsonElement Answer(int number)
    {
        WaitUntil(() => Json.Length >= number, $"answer {number} comes");
        return Json[number - 1];
    }

    public void WaitUntil(Func<bool> condition, string what)
    {
        bool isMet = false;
        SpinWait.SpinUntil(() => _run.Wait(20) | (isMet = condition()), Lab.Patience);
        Assert.True(isMet, $"Waited in vain until {what}.\n{Error}");
    }

    /// <summary>Returns the exit code.</summary>
    public int WaitForExit()
    {
        Assert.True(_run.Wait(Lab.Patience), $"The command did not end.\n{Error}");
        return _run.Result;
    }

    public int Interrupt()
    {
        _interrupt.Cancel();
        return WaitForExit();
    }

    public void Dispose()
    {
        Interrupt();
        _interrupt.Dispose();
    }

    /// <summary>May be read while it is written.</summary>
    private sealed class Transcript : TextWriter
    {
        private readonly StringBuilder _text = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value)
        {
            lock (_text)
            {
                _text.Append(value);
            }
        }

        public override string ToString()
        {
            lock (_text)
            {
                return _text.ToString();
            }
        }
    }
}
