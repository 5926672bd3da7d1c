using System.CommandLine;
using MeshSolve.Cli.Output;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Solving;
using MeshSolve.Testbeds;

namespace MeshSolve.Cli.Commands.Testbeds;

internal sealed class ProvisionCommand : TestbedCommand
{
    private readonly SystemArguments _system = new();
    private readonly SolveFlags _solve = new();
    private readonly Option<bool> _json = JsonFlag();

    public ProvisionCommand()
        : base(
            "provision",
            "Store a job on the boards, which then solve it with no laptop.",
            "lab grid.mtx grid-rhs.mtx",
            "lab grid.mtx --method licd --without 2 --without 5")
    {
        _solve.Boards.Description = "How many boards share the rows. [default: all]";
        this.AddAll([_solve.Without, .. _solve.Method, .. _solve.Goal, _solve.Boards, _solve.Placement, _solve.Timeout, _json]);
        _system.AddTo(this);
    }

    public override int Run(Invocation run)
    {
        SolveOptions options = _solve.From(run, testbed: FolderOf(run));
        using Testbed testbed = Open(run);
        Deployment deployment = MeshRun.Prepare(_system.Read(run, options), testbed, options, run.Cancellation);
        run.Terminal.ShowProgress(new SolveProgress("Provisioning"));
        deployment = testbed.Provision(deployment, Patience.For(options), options.Without);

        string job = JobNames.Of(deployment.JobId);
        string[] warnings =
            [.. deployment.Plan.Warnings, .. deployment.Problem.WarningsOn(deployment.Problem.Readings), .. testbed.Folder.Warnings];
        Layout layout = deployment.Layout;
        long[] memoryBytes = BoardMemory.Of(deployment);
        run.Terminal.WarnAll(warnings);
        if (run.Get(_json))
        {
            run.Terminal.WriteJson(new
            {
                Job = job,
                Method = deployment.Plan.Method.Name,
                Choice = deployment.Plan.Reason,
                deployment.Schedule,
                Boards = layout.Boards.Select((id, place) =>
                    new { id, Rows = layout.Rows[place].Select(row => row + 1), MemoryBytes = memoryBytes[place] }),
                Warnings = warnings,
            });
            return ExitCode.Done;
        }

        run.Terminal.WriteVerdict(isGood: true, "provisioned", $"job {job} is stored on {Words.Count(layout.Boards.Count, "board")}.");
        run.Terminal.WriteFacts(
        [
            ("Method", deployment.Plan.Reason),
            ("Each board", $"up to {Words.Count(layout.Rows.Max(rows => rows.Length), "row")} and {Words.Size(memoryBytes.Max())}"),
            ("Next", $"meshsolve testbed collect {testbed.Folder.Root}"),
        ]);
        return ExitCode.Done;
    }
}
