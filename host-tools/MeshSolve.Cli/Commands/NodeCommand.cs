using System.CommandLine;
using MeshSolve.Networks;
using MeshSolve.Testbeds;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Cli.Commands;

internal sealed class NodeCommand : CliCommand
{
    private readonly Argument<string> _folder =
        Flag.Required("BOARD-DIR", "The board's folder. It is also its flash, and its file adc/N holds the counts of analog input N.");

    private readonly Option<string?> _address = Flag.Text("--address", "IP", "Listen here, and not where settings.json says.");
    private readonly Option<int?> _port = Flag.Integer("--port", "PORT", "Listen on this port, and not the one in settings.json.");

    public NodeCommand()
        : base("node", "Be one board of a testbed, on this computer, until Ctrl-C.", "node lab/boards/0")
    {
        Arguments.Add(_folder);
        this.AddAll(_address, _port);
    }

    public override int Run(Invocation run)
    {
        using var node = new ProcessNode(new BoardFolder(run.Get(_folder)), run.Get(_address), run.Get(_port));
        int board = node.Settings.Board;
        run.Terminal.WriteLine($"Board {board} listens on {Addresses.Show(node.Settings.ListenAddress)}. Ctrl-C ends it.");
        node.Run(
            job => run.Terminal.WriteLine(job == 0 ? "No job." : $"Job {JobNames.Of(job)}."),
            run.Terminal.Warn,
            run.Cancellation);
        run.Terminal.WriteLine($"Board {board} has stopped.");
        return ExitCode.Done;
    }
}
