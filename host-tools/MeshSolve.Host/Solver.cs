using System.Numerics;
using MeshSolve.Formats;
using MeshSolve.Networks;
using MeshSolve.Networks.Local;
using MeshSolve.Networks.Simulated;
using MeshSolve.Problems;
using MeshSolve.Solving;
using MeshSolve.Testbeds;

namespace MeshSolve;

/// <summary>Solves A x = b on a mesh of boards, and verifies the answer.</summary>
public static class Solver
{
    /// <summary>Solves a symmetric or Hermitian positive definite system.</summary>
    /// <exception cref="InvalidInputException">The system or the options cannot be used. The message says why.</exception>
    /// <exception cref="OperationCanceledException">The solve was cancelled, and any local boards have been stopped.</exception>
    public static SolveResult Solve(
        SparseMatrix matrix, IEnumerable<Complex> rightHandSide, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(rightHandSide);
        return Solve(new LinearProblem(matrix, [.. rightHandSide], cancellation), options ?? new SolveOptions(), cancellation);
    }

    /// <summary>Reads a matrix from a Matrix Market, dense or triplet file.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read. The message gives the cause and the line.</exception>
    public static SparseMatrix ReadMatrix(string path) => MatrixFile.Read(path, ReadOptions.Default);

    /// <summary>Reads a right-hand side from a Matrix Market or text file.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read. The message gives the cause and the line.</exception>
    public static IReadOnlyList<Complex> ReadVector(string path) => VectorFile.Read(path, ReadOptions.Default);

    /// <summary>Solves any problem on the boards that the options name.</summary>
    internal static SolveResult Solve(Problem problem, SolveOptions options, CancellationToken cancellation = default)
    {
        using IMesh mesh = Open(options, cancellation);
        return MeshRun.Solve(problem, mesh, options, cancellation);
    }

    /// <summary>The boards that the options name. Nothing else knows which kinds there are.</summary>
    internal static IMesh Open(SolveOptions options, CancellationToken cancellation) =>
        options.Testbed is { } folder ? new Testbed(folder, cancellation)
        : options.On == Network.Local ? new LocalBoards(cancellation)
        : new SimulatedBoards(cancellation);
}
