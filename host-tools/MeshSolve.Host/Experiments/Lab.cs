using MeshSolve.Core.Methods;
using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Solving;

namespace MeshSolve.Experiments;

/// <summary>One experiment's randomness, and its two ways to run a method: on simulated boards, or as a dry run.</summary>
internal sealed class Lab(int seed, CancellationToken cancellation)
{
    public const double Tolerance = 1e-5;
    public const int MaxRounds = 200_000;

    public const string OnBoardsNote = "Run on simulated boards, one for each row.";
    public const string DryRunNote = "Run as dry runs: the node's method classes with no radio, bit-identical to boards in lockstep.";

    public int Seed => seed;

    public Random Random { get; } = new(seed);

    public CancellationToken Cancellation => cancellation;

    /// <summary>Whole nodes in the simulator, one for each row.</summary>
    /// <exception cref="BoardsUnreachableException">The network failed, which says nothing for or against a method.</exception>
    public SolveResult Solve(Problem problem, SolveOptions options)
    {
        options = options with { On = Network.Sim, Boards = problem.Size, Seed = seed };
        SolveResult result = MeshRun.Solve(problem, new SimulatedBoards(cancellation), options, cancellation);
        return result.Status == SolveStatus.Unreachable
            ? throw new BoardsUnreachableException([.. result.MissingBoards], $"The simulation with seed {seed} failed. {result.Advice}")
            : result;
    }

    /// <summary>The plain method, with s = 0 if it takes one.</summary>
    public Outcome OnBoards(Problem problem, MethodKind method, Schedule schedule = Schedule.Lockstep) => Outcome.Of(
        Solve(problem, new SolveOptions { Method = method.Name, S = method.Parameters.Length == 0 ? null : 0, Schedule = schedule }));

    public Outcome Dry(Problem problem, Plan plan, double tolerance = Tolerance) =>
        Outcome.Of(DryRun.Try(problem, plan, tolerance, MaxRounds, cancellation));
}
