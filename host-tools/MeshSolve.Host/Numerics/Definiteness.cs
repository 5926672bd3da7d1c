namespace MeshSolve.Numerics;

/// <summary>Refuses a matrix J, with a unit diagonal, that is not positive definite, and says where it fails.</summary>
internal static class Definiteness
{
    /// <summary>The multiplications, some seconds' worth, that a factorisation may take when nothing cheaper is known to work.</summary>
    public const double AffordableWork = 4e9;

    /// <summary>An eigenvalue of J below this cannot be told from a zero that rounding has moved, as a graph Laplacian's is.</summary>
    public static double SmallestEigenvalue(HermitianOperator matrix) => Math.Max(1e-13, matrix.Rounding);

    /// <summary>Checks each 2 × 2 block. It is quick, and what passes cannot overflow in the other algorithms.</summary>
    public static void RequireSmallCouplings(SparseMatrix couplings)
    {
        foreach (var (row, column, value) in couplings.Entries())
        {
            if (column < row && value.Magnitude is not < 1)
            {
                throw Refusal(
                    $"the entry in row {row + 1}, column {column + 1} is not smaller than " +
                    "the geometric mean of the diagonal entries in its row and column");
            }
        }
    }

    /// <summary>Checks by factorising, or by conjugate gradients when there is no affordable <paramref name="plan"/>.</summary>
    public static void Require(HermitianOperator matrix, CholeskyPlan? plan, CancellationToken cancellation)
    {
        if (plan is null)
        {
            // While every curvature is positive, the residual's part along an eigenvalue at or below zero cannot shrink. A random
            // right-hand side has such a part, whatever the user's has, so this either breaks down or shows there is no such eigenvalue.
            ConjugateGradients.Solve(matrix, Vectors.Probe(matrix.VectorLength), reduction: 1e-10, cancellation);
        }
        else if (plan.Factorise(SmallestEigenvalue(matrix)) is null)
        {
            throw Breakdown(matrix, plan);
        }
    }

    public static InvalidInputException Breakdown(HermitianOperator matrix, CholeskyPlan plan) =>
        Refusal($"its Cholesky factorisation breaks down at row {plan.BreakdownRow(SmallestEigenvalue(matrix)) + 1}");

    public static InvalidInputException Refusal(string evidence) => new(
        $"The matrix is not positive definite: {evidence}. It is indefinite, singular or too nearly singular to solve. " +
        "Check the entries, or add a small positive number to the diagonal.");
}
