using System.Numerics;

namespace MeshSolve.Numerics;

/// <summary>
/// A Hermitian matrix A in the form that boards work on: J = D^-1/2 A D^-1/2 with D = diag(A), whose diagonal is all ones.
/// </summary>
/// <param name="Couplings">J without its diagonal, which is also the graph. Entry (j, i) is exactly the conjugate of (i, j).</param>
/// <param name="Scale">D^-1/2: h = Scale · b, and the user's x is Scale times the boards' x.</param>
internal sealed record ScaledMatrix(SparseMatrix Couplings, double[] Scale)
{
    /// <summary>Mirror entries may differ by this much, relative to their size or to the diagonal, as rounding in a file does.</summary>
    private const double SymmetryTolerance = 1e-12;

    public int Size => Scale.Length;

    /// <exception cref="InvalidInputException">
    /// The matrix is empty, not finite or not Hermitian, or its diagonal is not positive.
    /// </exception>
    public static ScaledMatrix Of(SparseMatrix matrix)
    {
        if (matrix.Size == 0)
        {
            throw new InvalidInputException("The matrix has no rows.");
        }

        RequireFiniteAndHermitian(matrix);
        double[] scale = new double[matrix.Size];
        for (int row = 0; row < matrix.Size; row++)
        {
            double diagonal = matrix[row, row].Real;
            scale[row] = diagonal > 0
                ? 1 / Math.Sqrt(diagonal)
                : throw new InvalidInputException(
                    $"The matrix is not positive definite: its diagonal entry in row {row + 1} is {Show(diagonal)}, "
                    + "and must be above zero.");
        }

        var couplings = new SparseMatrixBuilder(matrix.Size);
        for (int row = 0; row < matrix.Size; row++)
        {
            for (int entry = matrix.RowStart[row]; entry < matrix.RowStart[row + 1] && matrix.Columns[entry] < row; entry++)
            {
                couplings.AddPair(row, matrix.Columns[entry], matrix.ValueAt(entry) * scale[row] * scale[matrix.Columns[entry]]);
            }
        }

        return new ScaledMatrix(couplings.Build(), scale);
    }

    private static void RequireFiniteAndHermitian(SparseMatrix matrix)
    {
        foreach (var (row, column, value) in matrix.Entries())
        {
            if (!Complex.IsFinite(value))
            {
                throw new InvalidInputException(
                    $"The matrix is not finite: the entry in row {row + 1}, column {column + 1} is {Show(value)}.");
            }
        }

        foreach (var (row, column, value) in matrix.Entries())
        {
            Complex mirror = matrix[column, row];
            double gap = (value - Complex.Conjugate(mirror)).Magnitude;
            if (gap == 0 || gap <= SymmetryTolerance * Math.Max(value.Magnitude, DiagonalSize(matrix, row, column)))
            {
                continue;
            }

            throw new InvalidInputException(row == column
                ? $"The matrix is not Hermitian: its diagonal entry in row {row + 1} is {Show(value)}, and must be real."
                : $"The matrix is not {(matrix.IsComplex ? "Hermitian" : "symmetric")}: the entry in row {row + 1}, column {column + 1} " +
                  $"is {Show(value)}, but the one in row {column + 1}, column {row + 1} is {Show(mirror)}.");
        }
    }

    private static double DiagonalSize(SparseMatrix matrix, int row, int column) =>
        Math.Sqrt(matrix[row, row].Magnitude) * Math.Sqrt(matrix[column, column].Magnitude);

    private static string Show(Complex value) => value.Imaginary == 0
        ? FormattableString.Invariant($"{value.Real}")
        : FormattableString.Invariant($"{value.Real} {(value.Imaginary < 0 ? '-' : '+')} {Math.Abs(value.Imaginary)}i");
}
