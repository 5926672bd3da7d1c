namespace MeshSolve.Numerics;

/// <summary>The exact diagonal of A⁻¹.</summary>
internal static class InverseDiagonal
{
    /// <summary>In the user's units, or null if factorising would take more than some seconds.</summary>
    public static double[]? Of(ScaledMatrix matrix, CancellationToken cancellation)
    {
        var j = HermitianOperator.WithUnitDiagonal(matrix.Couplings);
        if (CholeskyPlan.Within(Definiteness.AffordableWork, j, cancellation) is not { } plan)
        {
            return null;
        }

        var inverse = new SelectedInverse(LdlFactor.Of(matrix.Couplings, plan.RowAt, cancellation), cancellation);
        return [.. matrix.Scale.Select((scale, row) => inverse[row, row].Real * scale * scale)];
    }
}
