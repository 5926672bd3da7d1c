using System.Text;

namespace MeshSolve.Cli.Output;

/// <summary>Asks for a secret, so that it need not stand in a command line or on the screen.</summary>
internal static class SecretPrompt
{
    /// <summary>What is typed, or the first line of a pipe.</summary>
    public static string Ask(Terminal terminal, string question, CancellationToken cancellation)
    {
        terminal.Error.Write($"{Terminal.Clean(question)} ");
        try
        {
            return Task.Run(() => Console.IsInputRedirected ? Console.ReadLine() ?? "" : ReadUnseen(), cancellation)
                .WaitAsync(cancellation).GetAwaiter().GetResult();
        }
        finally
        {
            terminal.Error.WriteLine();
        }
    }

    private static string ReadUnseen()
    {
        var text = new StringBuilder();
        for (ConsoleKeyInfo key; (key = Console.ReadKey(intercept: true)).Key != ConsoleKey.Enter;)
        {
            if (key.Key == ConsoleKey.Backspace)
            {
                text.Length = Math.Max(text.Length - 1, 0);
            }
            else if (key.KeyChar != 0)
            {
                text.Append(key.KeyChar);
            }
        }

        return text.ToString();
    }
}
