using System.Numerics;

namespace MeshSolve.Numerics;

/// <summary>
/// A Hermitian matrix A in the form that boards work on: J = D^-1/2 A D^-1/2 with D = diag(A), whose diagonal is all ones.
/// </summary>
/// <param name="Couplings">J without its diagonal, which is also the graph. Entry (j, i) is exactly the conjugate of (i, j).</param>
/// <param name="Scale">D^-1/2: h = Scale · b, and the user's x is Scale times the boards' x.</param>
internal sealed record ScaledMatrix(SparseMatrix Couplings, double[] Scale)
{
    /// <summary>The <see cref="Asymmetry"/> that rounding in double precision leaves. It is ignored.</summary>
    public const double NegligibleAsymmetry = 1e-12;

    /// <summary>The <see cref="Asymmetry"/> that sums in float32, or seven printed digits, can leave.</summary>
    public const double RoundedAsymmetry = 2e-6;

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

        RequireFinite(matrix);
        RequireHermitian(matrix, NegligibleAsymmetry);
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
        foreach (var (row, column, value) in matrix.Entries().Where(entry => entry.Column < entry.Row))
        {
            couplings.AddPair(row, column, value * scale[row] * scale[column]);
        }

        return new ScaledMatrix(couplings.Build(), scale);
    }

    /// <summary>How far an entry is from its mirror image, relative to its size or to the diagonal.</summary>
    public static double Asymmetry(SparseMatrix matrix, int row, int column) =>
        (matrix[row, column] - Complex.Conjugate(matrix[column, row])).Magnitude is not 0 and var gap
            ? gap / Math.Max(matrix[row, column].Magnitude, DiagonalSize(matrix, row, column))
            : 0;

    public static void RequireFinite(SparseMatrix matrix)
    {
        foreach (var (row, column, value) in matrix.Entries())
        {
            if (!Complex.IsFinite(value))
            {
                throw new InvalidInputException(
                    $"The matrix is not finite: the entry in row {row + 1}, column {column + 1} is {Show(value)}.");
            }
        }
    }

    public static void RequireHermitian(SparseMatrix matrix, double tolerance)
    {
        foreach (var (row, column, value) in matrix.Entries())
        {
            if (Asymmetry(matrix, row, column) <= tolerance)
            {
                continue;
            }

            Complex mirror = matrix[column, row];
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
