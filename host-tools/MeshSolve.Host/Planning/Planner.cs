using MeshSolve.Core.Methods;
using MeshSolve.Numerics;
using MeshSolve.Planning.Trees;
using MeshSolve.Problems;

namespace MeshSolve.Planning;

/// <summary>A problem that is no plain <see cref="LinearProblem"/>, and so brings its own choice of method.</summary>
internal interface IPlansItself
{
    /// <inheritdoc cref="Planner.Choose(Problem, SolveOptions, Site, CancellationToken)"/>
    Plan Choose(SolveOptions options, Site site, CancellationToken cancellation);
}

internal static class Planner
{
    /// <summary>Settles the method and all its parameters.</summary>
    /// <exception cref="InvalidInputException">The options ask for something that cannot work on this problem.</exception>
    public static Plan Choose(this Problem problem, SolveOptions options, Site site, CancellationToken cancellation) =>
        problem is IPlansItself own
            ? own.Choose(options, site, cancellation)
            : ChooseLinear((LinearProblem)problem, options, site, cancellation);

    /// <summary>The same for any layout, which leaves the iterative methods.</summary>
    public static Plan Choose(this Problem problem, SolveOptions options, CancellationToken cancellation) =>
        problem.Choose(options with { KeepsToIterative = true }, new Site(Layout.OneBoard(problem.Couplings)), cancellation);

    private static Plan ChooseLinear(LinearProblem problem, SolveOptions options, Site site, CancellationToken cancellation)
    {
        // They depend on A alone, so the host can give them whichever method runs.
        bool wantsExact = options.Variances && MethodNames.Parse(options.Method)?.Has(MethodTraits.Direct) != false;
        double[]? variances = wantsExact ? InverseDiagonal.Of(problem.Scaled, cancellation) : null;
        options = options with { Variances = options.Variances && variances is null };
        Plan plan = new TreePlanner(problem, options, site, cancellation)
            .ForSystem(problem, new LinearPlanner(problem, options, cancellation).Choose);
        return wantsExact && variances is null
            ? plan with { Warnings = [.. plan.Warnings, "The matrix is too large to factorise, so the variances are min-sum's estimates."] }
            : plan with { Variances = variances };
    }
}
