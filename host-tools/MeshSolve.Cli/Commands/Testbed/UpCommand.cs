using MeshSolve.Cli.Live;
using MeshSolve.Cli.Output;
using MeshSolve.Testbeds;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Cli.Commands.Testbeds;

internal sealed class UpCommand : TestbedCommand
{
    private readonly SolveFlags _solve = new();

    public UpCommand()
        : base("up", "Be all the boards of a loopback testbed, on this computer, until Ctrl-C.", "lab", "lab --without 3")
    {
        _solve.Without.Description = "Leave this board off, as for running it with 'meshsolve node'. May be repeated.";
        this.AddAll(_solve.Without);
    }

    public override int Run(Invocation run)
    {
        var folder = new TestbedFolder(FolderOf(run));
        int[] boards = folder.Config.BoardsWithout(_solve.From(run, testbed: folder.Root).Without);
        var journal = new Journal(run.Terminal);
        void OnJob(int board, long job) => journal.Note($"Board {board} has {(job == 0 ? "no job" : $"job {JobNames.Of(job)}")}.");
        using (var switchboard = new Switchboard(folder, boards, journal, OnJob))
        {
            run.Terminal.WriteLine($"{Words.Count(boards.Length, "board")} of {folder.Root} {(boards.Length == 1 ? "is" : "are")} up.");
            run.Terminal.WriteLine(Switchboard.Help);
            switchboard.Listen();
            run.Cancellation.WaitHandle.WaitOne();
        }

        run.Terminal.WriteLine("The boards have stopped.");
        return ExitCode.Done;
    }
}
