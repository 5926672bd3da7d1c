using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Solving;

/// <summary>A solve from start to verdict: place the rows, plan, run on the mesh, verify.</summary>
internal static class MeshRun
{
    /// <exception cref="InvalidInputException">The options make no sense, or cannot work on this problem.</exception>
    public static SolveResult Solve(Problem problem, IMesh mesh, SolveOptions options, CancellationToken cancellation) =>
        Run(Prepare(problem, mesh, options, cancellation), mesh, options);

    /// <inheritdoc cref="Solve"/>
    public static Deployment Prepare(Problem problem, IMesh mesh, SolveOptions options, CancellationToken cancellation)
    {
        OptionRules.Check(options);
        options.Progress?.Invoke(new SolveProgress("Planning"));
        return Deployment.Prepare(problem, options, mesh.Place(problem, options), cancellation);
    }

    public static SolveResult Run(Deployment deployment, IMesh mesh, SolveOptions options)
    {
        options.Progress?.Invoke(new SolveProgress("Provisioning"));
        SolveResult result = Judge(deployment, () => mesh.Run(deployment, options), options.Progress);
        return result with { Warnings = [.. result.Warnings, .. mesh.Warnings] };
    }

    /// <summary>Waits for provisioned boards, and judges their answer.</summary>
    public static SolveResult Collect(
        BoardClient client, Deployment deployment, Patience patience, Action<SolveProgress>? progress = null) =>
        Judge(deployment, new Collector(client, deployment, patience, progress).Collect, progress);

    /// <summary>The verdict on what the boards hand in, or on their failure to.</summary>
    public static SolveResult Judge(Deployment deployment, Func<Harvest> collect, Action<SolveProgress>? progress)
    {
        try
        {
            Harvest harvest = collect();
            progress?.Invoke(new SolveProgress("Verifying"));
            return Verifier.Judge(deployment, harvest);
        }
        catch (BoardsUnreachableException failure)
        {
            return Verifier.Unreachable(deployment, failure);
        }
    }
}
