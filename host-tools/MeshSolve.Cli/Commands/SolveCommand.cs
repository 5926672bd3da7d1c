using MeshSolve.Cli.Output;
using MeshSolve.Networks;
using MeshSolve.Solving;

namespace MeshSolve.Cli.Commands;

internal sealed class SolveCommand : CliCommand
{
    private readonly SystemArguments _system = new();
    private readonly SolveFlags _solve = new();
    private readonly OutputFlags _output = new();

    public SolveCommand()
        : base(
            "solve",
            "Solve A x = b on the boards, and verify the answer.",
            "solve grid.mtx grid-rhs.mtx",
            "solve grid.mtx grid-rhs.mtx --report grid.html",
            "solve grid.mtx --method licd --tol 1e-4 --on sim --loss 0.3 --out x.csv")
    {
        this.AddAll([.. _solve.All, .. _output.All]);
        _system.AddTo(this);
    }

    public override int Run(Invocation run)
    {
        SolveOptions options = _solve.From(run);
        Destination destination = _output.From(run, _system.Paths(run));
        var problems = _system.ReadAll(run, options);
        if (problems is [var (_, only)])
        {
            return new ResultOutput(run.Terminal, destination, Solver.Solve(only, options, run.Cancellation)).Write();
        }

        using IMesh mesh = Solver.Open(options, run.Cancellation);
        var output = new SidesOutput(run.Terminal, destination);
        foreach (var (title, problem) in problems.TakeWhile(_ => !output.IsCutOff))
        {
            output.Add(title, MeshRun.Solve(problem, mesh, options, run.Cancellation));
        }

        return output.Write();
    }
}
