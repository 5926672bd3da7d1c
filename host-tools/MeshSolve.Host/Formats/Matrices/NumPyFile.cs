using System.IO.Compression;
using System.Numerics;
using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Matrices;

/// <summary>Reads a matrix or vectors from what numpy.save, numpy.savez and scipy.sparse.save_npz write.</summary>
internal static class NumPyFile
{
    public static bool Recognises(InputFile file) => IsOneArray(file) || Archive.Holds(file, IsArray);

    /// <summary>Null if the file is not NumPy's.</summary>
    public static InputMatrix? ReadMatrix(InputFile file, ReadOptions options) => Read(file, options, axes: 2) is { } block
        ? new InputMatrix(block.Rows, block.Columns, SparseMatrix.FromEntries(Math.Max(block.Rows, block.Columns), block.Entries))
        : null;

    /// <summary>Null if the file is not NumPy's.</summary>
    public static InputVectors? ReadVectors(InputFile file, ReadOptions options, int? length) => Read(file, options, axes: 1) switch
    {
        null => null,
        var block when Math.Min(block.Rows, block.Columns) == 1
            || ((block.Rows == length || block.Columns == length) && (long)block.Rows * block.Columns <= InputLimits.Entries) =>
            InputVectors.Of(block.Rows, block.Columns, block.Entries, length),
        var block => throw file.Error(
            $"This is a {block.Rows} × {block.Columns} matrix, and a vector for each right-hand side is needed."),
    };

    private static bool IsOneArray(InputFile file) => file.Head.AsSpan().StartsWith(NumPyArray.Magic);

    private static bool IsArray(string name) => name.EndsWith(".npy", StringComparison.Ordinal);

    /// <summary>Of several arrays in an archive, the one with so many <paramref name="axes"/> is meant.</summary>
    private static Block? Read(InputFile file, ReadOptions options, int axes)
    {
        if (!Recognises(file))
        {
            return null;
        }

        Block block = IsOneArray(file) ? Dense(file, ReadOne(file)) : ReadArchive(file, options, axes);
        return Math.Min(block.Rows, block.Columns) == 0
            ? throw file.Error($"The array is empty: its size is {block.Rows} × {block.Columns}.")
            : Math.Max(block.Rows, block.Columns) > InputLimits.Rows ? throw file.Error(
                $"The array is {block.Rows} × {block.Columns}, and the limit is {InputLimits.Rows:N0} rows or columns.")
            : block;
    }

    private static NumPyArray ReadOne(InputFile file)
    {
        Stream stream = file.Rewind();
        return new NumPyArray(stream, file.Error).Load(stream);
    }

    private static Block ReadArchive(InputFile file, ReadOptions options, int axes)
    {
        Archive.Check(file, InputLimits.UnpackedBytes);
        return Archive.Open(file, archive =>
        {
            NumPyArray Open(ZipArchiveEntry entry, bool load = true)
            {
                using Stream stream = entry.Open();
                var array = new NumPyArray(stream, message => file.Error($"In {TextFile.Quote(entry.FullName)}: {message}"));
                return load ? array.Load(stream) : array;
            }

            NumPyArray? Named(string name) => archive.GetEntry($"{name}.npy") is { } entry ? Open(entry) : null;
            if (Named("format") is { IsText: true } format)
            {
                return new SciPySparse(file, Named).Read(format.Text);
            }

            var all = archive.Entries.Where(entry => IsArray(entry.FullName)).ToList();
            var fitting = all.Count == 1 ? all
                : options.Sheet is { } name ? all.FindAll(entry => entry.FullName == $"{name}.npy")
                : all.FindAll(entry => Open(entry, load: false) is { IsNumeric: true } array && array.Shape.Length == axes);
            string names = TextFile.QuoteAll(all.Select(entry => entry.FullName[..^4]));
            if (fitting is not [var only])
            {
                throw file.Error($"The archive holds the arrays {names}. Pass --sheet NAME to choose one.");
            }

            if (all.Count > 1 && options.Sheet is null)
            {
                options.Note($"{file.Path}: Of the arrays {names}, {TextFile.Quote(only.FullName[..^4])} has the shape that is needed.");
            }

            return Dense(file, Open(only));
        });
    }

    private static Block Dense(InputFile file, NumPyArray array) => array switch
    {
        { IsNumeric: false } => throw file.Error("The array holds text, and numbers are needed."),
        { Shape.Length: < 2 } => new Block(array.Count, 1, Enumerable.Range(0, array.Count).Select(row => (row, 0, array[row]))),
        { Shape: [var rows, var columns] } => new Block(rows, columns, Enumerable.Range(0, array.Count)
            .Select(at => (at / columns, at % columns, Value: array.At(at / columns, at % columns))).Where(entry => entry.Value != 0)),
        _ => throw file.Error($"The array has {array.Shape.Length} axes, and a matrix or a vector is needed."),
    };

    internal sealed record Block(int Rows, int Columns, IEnumerable<(int Row, int Column, Complex Value)> Entries);
}
