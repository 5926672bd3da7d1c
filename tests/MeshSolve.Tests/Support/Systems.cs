using System.Numerics;
using MeshSolve.Formats.Matrices;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Tests.Support;

/// <summary>Generated systems, and short ways to solve them.</summary>
internal static class Systems
{
    public static readonly SolveOptions Sim = new() { On = Network.Sim };

    /// <summary>For a <see cref="SimulatedJob"/> that is planned as for a testbed, where it would meet other readings.</summary>
    public static readonly SolveOptions Live = Sim with { Testbed = "unopened" };

    public static LinearProblem Grid(int side, double alpha = 5) => Sensors(side * side, ProblemGenerator.GridLinks(side, side), alpha);

    public static LinearProblem AllLinked(int size, double alpha = 1) => Sensors(size, ProblemGenerator.AllLinks(size), alpha);

    public static LinearProblem Sensors(int size, IEnumerable<(int, int)> links, double alpha) =>
        With(ProblemGenerator.Averaging(size, links, alpha), new Random(1));

    public static LinearProblem With(SparseMatrix matrix, Random random) => new(matrix, ProblemGenerator.Readings(matrix.Size, random));

    /// <summary>Positive definite and not walk-summable. LiCD, Jacobi and min-sum all fail on it.</summary>
    public static LinearProblem Frustrated()
    {
        var entries =
            from row in Enumerable.Range(0, 6)
            from column in Enumerable.Range(0, 6)
            select (row, column, (Complex)(row == column ? 1 : 0.6));
        return With(SparseMatrix.FromEntries(6, entries), new Random(1));
    }

    public static SolveResult Solve(this Problem problem, SolveOptions options) => Solver.Solve(problem, options);

    public static Deployment Deploy(this Problem problem, SolveOptions options, int boards) =>
        Deployment.Prepare(problem, options, new Site(Layout.Split(problem.Couplings, boards)), CancellationToken.None);

    /// <summary>The paths of the matrix and the right-hand side.</summary>
    public static string[] Save(this LinearProblem problem, ScratchFolder folder)
    {
        MatrixMarketWriter.Write(folder.PathOf("a.mtx"), problem.Matrix);
        MatrixMarketWriter.Write(folder.PathOf("b.mtx"), problem.Readings);
        return [folder.PathOf("a.mtx"), folder.PathOf("b.mtx")];
    }
}
