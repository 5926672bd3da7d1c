using MeshSolve.Numerics;

namespace MeshSolve.Formats.Matrices;

/// <summary>How the two triangles of a matrix relate, which tells readers what a file can have meant.</summary>
internal static class Triangles
{
    /// <summary>The end of a sentence about a matrix that has no two triangles.</summary>
    public static string NotSquare(long rows, long columns, string advice = "") =>
        $"not square: it has {Plural.Of(rows, "row")} and {Plural.Of(columns, "column")}.{advice} " +
        "If it is the H of measurements z = H x + noise, use 'meshsolve estimate MODEL MEASUREMENTS'.";

    /// <summary>Whether the matrix is Hermitian, give or take the rounding of a file.</summary>
    public static bool AreMirrored(SparseMatrix matrix) =>
        matrix.Entries().All(entry => ScaledMatrix.Asymmetry(matrix, entry.Row, entry.Column) <= ScaledMatrix.RoundedAsymmetry);

    /// <summary>Whether there are entries off the diagonal, all on one side of it.</summary>
    public static bool OnlyOne(SparseMatrix matrix) =>
        matrix.Entries().Any(entry => entry.Row > entry.Column) != matrix.Entries().Any(entry => entry.Row < entry.Column);

    public static SparseMatrix Mirror(SparseMatrix triangle)
    {
        var builder = new SparseMatrixBuilder(triangle.Size);
        foreach (var (row, column, value) in triangle.Entries())
        {
            builder.AddPair(row, column, value);
        }

        return builder.Build();
    }
}
