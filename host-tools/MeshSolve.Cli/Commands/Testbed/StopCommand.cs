using System.CommandLine;
using MeshSolve.Cli.Output;
using MeshSolve.Testbeds;

namespace MeshSolve.Cli.Commands.Testbeds;

internal sealed class StopCommand : TestbedCommand
{
    private readonly Option<string[]> _without = SolveFlags.WithoutFlag("Do not wait for this board.");
    private readonly Option<double?> _timeout = TimeoutFlag(10);

    public StopCommand()
        : base("stop", "End the job, and erase it from the boards.", "lab")
    {
        this.AddAll(_without, _timeout);
    }

    public override int Run(Invocation run)
    {
        using Testbed testbed = Open(run);
        int[] boards = testbed.Stop(PatienceOf(run, _timeout), SolveFlags.BoardIds(run, _without));
        run.Terminal.WriteLine($"Stopped: there is no job on {Words.Count(boards.Length, "board")}.");
        return ExitCode.Done;
    }
}
