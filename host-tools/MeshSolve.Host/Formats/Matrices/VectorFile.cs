using System.Numerics;
using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Matrices;

/// <summary>Vectors of one length, as a file gives them.</summary>
/// <param name="Columns">The vectors.</param>
/// <param name="Labels">The name or number that the file gives each entry.</param>
/// <param name="Titles">The name that it gives each vector.</param>
internal sealed record InputVectors(Complex[][] Columns, string[]? Labels = null, string[]? Titles = null)
{
    /// <summary>The header calls the labels ids, so numbers among them need not be those of rows.</summary>
    public bool HasIds { get; init; }

    public int Length => Columns[0].Length;

    /// <summary>The columns of a block of numbers, or its rows if it has one or if only they have the length that is wanted.</summary>
    public static InputVectors Of(int rows, int columns, IEnumerable<(int Row, int Column, Complex Value)> entries, int? length)
    {
        bool across = rows == length ? false : rows == 1 || columns == length;
        Complex[][] vectors = [.. Enumerable.Range(0, across ? rows : columns).Select(_ => new Complex[across ? columns : rows])];
        foreach (var (row, column, value) in entries)
        {
            vectors[across ? row : column][across ? column : row] += value;
        }

        return new InputVectors(vectors);
    }
}

/// <summary>Reads right-hand sides as Matrix Market, as NumPy's arrays, or as the columns or rows of a table.</summary>
internal static class VectorFile
{
    /// <summary>One vector. With the matrix's <paramref name="rows"/>, any other length is refused.</summary>
    public static Complex[] Read(string path, ReadOptions options, int? rows = null)
    {
        InputVectors vectors = ReadLabelled(path, options, rows, names: null, isSingle: true);
        return RowMatching.Sorted(vectors.Columns[0], RowMatching.Order(path, vectors.HasIds ? null : vectors.Labels, null, options));
    }

    /// <summary>One or more vectors, with their entries in the order of the matrix's rows.</summary>
    public static InputVectors ReadFor(InputMatrix matrix, string path, ReadOptions options)
    {
        InputVectors vectors = ReadLabelled(path, options, matrix.Rows, matrix.Names, isSingle: false);
        if (vectors.Columns.Length > 1)
        {
            bool mayBeComplex = vectors is { Columns.Length: 2, Titles: null } && vectors.Columns.All(b => b.All(v => v.Imaginary == 0));
            options.Note($"{path}: The file holds {vectors.Columns.Length} right-hand sides."
                + (mayBeComplex ? " If they are the two parts of one that is complex, put the header real,imag above them." : ""));
        }

        int[]? order = RowMatching.Order(path, vectors.Labels, matrix, options);
        return vectors with { Columns = [.. vectors.Columns.Select(column => RowMatching.Sorted(column, order))] };
    }

    /// <summary>The vectors in the order of the file. <paramref name="names"/> tell a column of numeric names from values.</summary>
    public static InputVectors ReadLabelled(string path, ReadOptions options, int? rows, string[]? names, bool isSingle) =>
        InputFile.Read(path, input =>
        {
            InputVectors Checked(InputVectors vectors, bool isTable = false) =>
                isSingle && vectors.Columns.Length > 1 ? throw input.Error(
                    $"The file holds {vectors.Columns.Length} vectors of {Plural.Of(vectors.Length, "value")}, and one is needed.")
                : rows is null || vectors.Length == rows ? vectors
                : throw input.Error($"The right-hand side has the wrong length: it has {Plural.Of(vectors.Length, "value")}, " +
                    $"and the matrix has {Plural.Of(rows.Value, "row")}." +
                    (isTable && vectors.Length == rows + 1 ? " If its first line is a header, pass --header yes." : ""));

            return NumPyFile.ReadVectors(input, options, rows) is { } arrays
                ? Checked(arrays)
                : TextFile.Read(input, options, isSingle ? InputLimits.Rows : InputLimits.Entries, file =>
                    MatrixMarketReader.Open(file) is { } market
                        ? Checked(market.ReadVectors(rows))
                        : Checked(new VectorTable(new Grid(new Table(file)), rows, names).Read(), isTable: true));
        });
}
