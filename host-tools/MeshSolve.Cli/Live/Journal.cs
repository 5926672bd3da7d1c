using MeshSolve.Cli.Output;

namespace MeshSolve.Cli.Live;

/// <summary>What a long-running command has to say, on standard error and with the local time. Any thread may write.</summary>
internal sealed class Journal(Terminal terminal)
{
    private readonly Lock _lock = new();

    public void Note(string text) => Write(text, terminal.Note);

    public void Warn(string text) => Write(text, terminal.Warn);

    private void Write(string text, Action<string> write)
    {
        lock (_lock)
        {
            terminal.Error.Write($"{DateTime.Now:yyyy-MM-dd HH:mm:ss}  ");
            write(text);
        }
    }
}
