using System.Numerics;
using MeshSolve.Problems;

namespace MeshSolve.Testbeds.Records.Problems;

/// <summary>A in compressed rows, and b.</summary>
internal sealed record LinearRecord(int[] RowStart, int[] Columns, double[] Real, double[]? Imaginary, double[] BReal, double[] BImaginary)
    : ProblemRecord
{
    public static LinearRecord Of(LinearProblem problem) => new(
        problem.Matrix.RowStart, problem.Matrix.Columns, problem.Matrix.Real, problem.Matrix.Imaginary,
        [.. problem.Readings.Select(b => b.Real)], [.. problem.Readings.Select(b => b.Imaginary)]);

    public override Problem ToProblem(CancellationToken cancellation) => new LinearProblem(
        new SparseMatrix(RowStart, Columns, Real, Imaginary), [.. BReal.Zip(BImaginary, (re, im) => new Complex(re, im))], cancellation);
}
