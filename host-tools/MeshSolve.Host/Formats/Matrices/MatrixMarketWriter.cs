using System.Numerics;
using static System.FormattableString;

namespace MeshSolve.Formats.Matrices;

/// <summary>Writes Matrix Market files with the shortest digits that read back as the same doubles.</summary>
internal static class MatrixMarketWriter
{
    /// <summary>Writes the lower triangle of a matrix that is exactly symmetric or Hermitian, and all of any other.</summary>
    public static void Write(string path, SparseMatrix matrix, params IEnumerable<string> comments) => OutputFile.WriteText(path, writer =>
    {
        bool mirrored = matrix.Entries().All(entry => entry.Value == Complex.Conjugate(matrix[entry.Column, entry.Row]));
        var entries = matrix.Entries().Where(entry => !mirrored || entry.Row >= entry.Column);
        WriteBanner(writer, "coordinate", matrix.IsComplex, !mirrored ? "general" : matrix.IsComplex ? "hermitian" : "symmetric", comments);
        writer.WriteLine(Invariant($"{matrix.Size} {matrix.Size} {entries.Count()}"));
        foreach (var (row, column, value) in entries)
        {
            writer.WriteLine(Invariant($"{row + 1} {column + 1} {Digits(value, matrix.IsComplex)}"));
        }
    });

    /// <summary>Writes vectors as the columns of a matrix, the form that every reader knows.</summary>
    public static void Write(string path, Complex[][] columns, params IEnumerable<string> comments) => OutputFile.WriteText(path, writer =>
    {
        bool isComplex = columns.Any(column => column.Any(value => value.Imaginary != 0));
        WriteBanner(writer, "array", isComplex, "general", comments);
        writer.WriteLine(Invariant($"{columns[0].Length} {columns.Length}"));
        foreach (var value in columns.SelectMany(column => column))
        {
            writer.WriteLine(Digits(value, isComplex));
        }
    });

    public static void Write(string path, Complex[] vector, params IEnumerable<string> comments) => Write(path, [vector], comments);

    private static void WriteBanner(TextWriter writer, string layout, bool isComplex, string symmetry, IEnumerable<string> comments)
    {
        writer.WriteLine($"%%MatrixMarket matrix {layout} {(isComplex ? "complex" : "real")} {symmetry}");
        foreach (string comment in comments)
        {
            writer.WriteLine($"% {comment.ReplaceLineEndings(" ")}");
        }
    }

    private static string Digits(Complex value, bool isComplex) =>
        isComplex ? Invariant($"{value.Real} {value.Imaginary}") : Invariant($"{value.Real}");
}
