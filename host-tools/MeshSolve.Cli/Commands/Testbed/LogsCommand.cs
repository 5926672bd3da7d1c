using System.CommandLine;
using MeshSolve.Testbeds.Flashing;

namespace MeshSolve.Cli.Commands.Testbeds;

/// <summary>The one verb of <c>meshsolve testbed</c> that needs no folder: a cable is all it takes.</summary>
internal sealed class LogsCommand : CliCommand
{
    private readonly Option<string?> _serialPort = FlashCommand.SerialPortFlag();
    private readonly Option<int?> _baud = Flag.Integer("--baud", "RATE", $"The console's speed. [default: {BoardConsole.DefaultBaud}]");

    public LogsCommand()
        : base("logs", "Show the console of a board on a USB cable, until Ctrl-C.", "testbed logs", "testbed logs --serial-port COM3")
    {
        this.AddAll(_serialPort, _baud);
    }

    public override int Run(Invocation run)
    {
        int baud = run.Get(_baud) ?? BoardConsole.DefaultBaud;
        PortChoice choice = SerialPorts.Choose(run.Get(_serialPort));
        if ((baud <= 0 ? "--baud must be above zero." : choice.Gap) is { } gap)
        {
            throw new InvalidInputException(gap);
        }

        BoardConsole.Follow(
            choice.Port!,
            baud,
            () => run.Terminal.Note($"Listening on {choice.Port}. A healthy board speaks only as it starts: reset it. Ctrl-C ends this."),
            line => run.Terminal.WriteLine($"{DateTime.Now:HH:mm:ss} {line}"),
            run.Cancellation);
        return ExitCode.Done;
    }
}
