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
            : new LinearPlanner((LinearProblem)problem, options, cancellation).Choose();

    /// <summary>The same, with all rows on one board.</summary>
    public static Plan Choose(this Problem problem, SolveOptions options, CancellationToken cancellation) =>
        problem.Choose(options, new Site(Layout.OneBoard(problem.Couplings)), cancellation);
}
