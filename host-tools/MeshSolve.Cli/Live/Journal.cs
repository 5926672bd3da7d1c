using MeshSolve.Cli.Output;
using MeshSolve.Testbeds.Live;

namespace MeshSolve.Cli.Live;

/// <summary>What a long-running command has to say, on standard error and with the local time. Any thread may write.</summary>
internal sealed class Journal(Terminal terminal)
{
    private readonly Lock _lock = new();

    public void Note(string text) => Write(text, terminal.Note);

    public void Warn(string text) => Write(text, terminal.Warn);

    public void Tell(IEnumerable<Notice> notices) =>
        notices.ToList().ForEach(notice => Write(notice.Text, notice.IsBad ? terminal.Warn : terminal.Note));

    private void Write(string text, Action<string> write)
    {
        lock (_lock)
        {
            terminal.Error.Write($"{DateTime.Now:yyyy-MM-dd HH:mm:ss}  ");
            write(text);
        }
    }
}
