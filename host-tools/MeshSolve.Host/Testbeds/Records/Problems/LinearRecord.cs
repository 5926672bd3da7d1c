using System.Numerics;
using MeshSolve.Problems;

namespace MeshSolve.Testbeds.Records.Problems;

/// <summary>A in compressed rows, and b.</summary>
internal sealed record LinearRecord(int[] RowStart, int[] Columns, double[] Real, double[]? Imaginary, double[] BReal, double[] BImaginary)
    : ProblemRecord
{
    public string[]? Ids { get; init; }

    /// <summary>Null if the user gave A and b as they stand.</summary>
    public RestatementRecord? Restated { get; init; }

    public static LinearRecord Of(LinearProblem problem) => new(
        problem.Matrix.RowStart, problem.Matrix.Columns, problem.Matrix.Real, problem.Matrix.Imaginary,
        [.. problem.Readings.Select(b => b.Real)], [.. problem.Readings.Select(b => b.Imaginary)])
    {
        Ids = problem.RowIds,
        Restated = problem.Restatement is { IsNegated: false, HeldRows: [], Warnings: [] }
            ? null
            : RestatementRecord.Of(problem.Restatement),
    };

    public override bool NeedsVersion2() => Restated is { IsNegated: true } or { HeldRows: not [] };

    public override Problem ToProblem(CancellationToken cancellation) => new LinearProblem(
        new SparseMatrix(RowStart, Columns, Real, Imaginary), [.. BReal.Zip(BImaginary, (re, im) => new Complex(re, im))], cancellation)
    {
        RowIds = Ids,
        Restatement = Restated?.ToRestatement() ?? Restatement.None,
    };

    internal sealed record RestatementRecord(bool IsNegated, int[] HeldRows, int[] TiedRows, string[] Warnings)
    {
        public static RestatementRecord Of(Restatement how) => new(how.IsNegated, how.HeldRows, how.TiedRows, how.Warnings);

        public Restatement ToRestatement() => new(IsNegated, HeldRows, TiedRows, Warnings);
    }
}
