using MeshSolve.Testbeds;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Cli.Live;

/// <summary>Runs a loopback testbed's boards, and switches one off or on for each number that is typed.</summary>
internal sealed class Switchboard : IDisposable
{
    public const string Help = "Type a board's number and Enter to cut its power, and again to bring it back. Ctrl-C ends all.";

    private readonly Lock _lock = new();
    private readonly Journal _journal;
    private readonly Rack _rack;
    private bool _isDisposed;

    /// <exception cref="InvalidInputException">Some board cannot start. None runs then.</exception>
    public Switchboard(TestbedFolder folder, IEnumerable<int> boards, Journal journal, Action<int, long> onJob)
    {
        _journal = journal;
        _rack = new Rack(folder, onJob, journal.Warn);
        try
        {
            _rack.SwitchOn(boards);
        }
        catch
        {
            _rack.Dispose();
            throw;
        }
    }

    /// <summary>Reads standard input in the background. Its end is not the boards' end, so that they can run as a service.</summary>
    public void Listen()
    {
        if (!StandardStreams.MayReadInput)
        {
            return;
        }

        new Thread(() =>
        {
            try
            {
                using var input = new StreamReader(Console.OpenStandardInput());
                while (input.ReadLine() is { } line)
                {
                    Array.ForEach(line.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries), Toggle);
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Under nohup there is nothing to read.
            }
        })
        { IsBackground = true }.Start();
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _isDisposed = true;
            _rack.Dispose();
        }
    }

    private void Toggle(string word)
    {
        lock (_lock)
        {
            if (_isDisposed || !int.TryParse(word, out int board))
            {
                _journal.Warn(Help);
                return;
            }

            try
            {
                Action<IEnumerable<int>> flip = _rack.IsOn(board) ? _rack.SwitchOff : _rack.SwitchOn;
                flip([board]);
                _journal.Note($"Board {board} is switched {(_rack.IsOn(board) ? "on" : "off")}.");
            }
            catch (InvalidInputException error)
            {
                _journal.Warn(error.Message);
            }
        }
    }
}
