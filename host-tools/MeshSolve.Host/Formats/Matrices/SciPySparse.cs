using MeshSolve.Formats.Tables;
using Entries = System.Collections.Generic.IEnumerable<(int Row, int Column, System.Numerics.Complex Value)>;

namespace MeshSolve.Formats.Matrices;

/// <summary>The five layouts that scipy.sparse.save_npz writes. No index or length in the file is trusted.</summary>
internal sealed class SciPySparse(InputFile file, Func<string, NumPyArray?> arrayNamed)
{
    public NumPyFile.Block Read(string format)
    {
        NumPyArray shape = Numbers("shape", axes: 1);
        Require(shape.Count == 2, "shape");
        var (rows, columns) = (Whole(shape, 0), Whole(shape, 1));
        Require(rows >= 0 && columns >= 0, "shape");
        Entries entries = format switch
        {
            "csr" => Compressed(Numbers("data", axes: 1), rows),
            "csc" => Compressed(Numbers("data", axes: 1), columns).Select(entry => (entry.Column, entry.Row, entry.Value)),
            "bsr" => Compressed(Numbers("data", axes: 3), rows),
            "coo" => Coordinates(Numbers("data", axes: 1)),
            "dia" => Diagonals(Numbers("data", axes: 2), Numbers("offsets", axes: 1), rows, columns),
            _ => throw file.Error($"The sparse format {TextFile.Quote(format)} is not read. Save the matrix as csr."),
        };
        return new NumPyFile.Block(rows, columns, entries.Select(entry =>
            (uint)entry.Row < rows && (uint)entry.Column < columns ? entry : throw Damaged("indices")));
    }

    /// <summary>Compressed rows of blocks. Plain compressed rows have blocks of 1 × 1.</summary>
    private Entries Compressed(NumPyArray data, int rows)
    {
        var (height, width) = data.Shape is [_, var high, var wide] ? (high, wide) : (1, 1);
        var (starts, indices) = (Numbers("indptr", axes: 1), Numbers("indices", axes: 1));
        Require(width > 0 && (starts.Count - 1L) * height == rows && starts.Count > 0 && Whole(starts, 0) == 0, "indptr");
        Require(indices.Count == data.Shape[0], "indices");
        return Entries();

        Entries Entries()
        {
            for (int line = 0; line + 1 < starts.Count; line++)
            {
                var (start, end) = (Whole(starts, line), Whole(starts, line + 1));
                Require(start <= end && end <= indices.Count, "indptr");
                for (int at = start; at < end; at++)
                {
                    int left = int.CreateSaturating((long)Whole(indices, at) * width);
                    Require(left is >= 0 and <= InputLimits.Rows, "indices");
                    for (int cell = 0; cell < height * width; cell++)
                    {
                        var (down, across) = Math.DivRem(cell, width);
                        yield return ((line * height) + down, left + across, data.Shape.Length == 1 ? data[at] : data.At(at, down, across));
                    }
                }
            }
        }
    }

    private Entries Coordinates(NumPyArray data)
    {
        if (arrayNamed("coords") is { } both)
        {
            Require(both.IsNumeric && both.Shape is [2, var count] && count == data.Count, "coords");
            return Enumerable.Range(0, data.Count).Select(at => (Whole(both.At(0, at).Real), Whole(both.At(1, at).Real), data[at]));
        }

        var (rows, columns) = (Numbers("row", axes: 1), Numbers("col", axes: 1));
        Require(rows.Count == data.Count && columns.Count == data.Count, "indices");
        return Enumerable.Range(0, data.Count).Select(at => (Whole(rows, at), Whole(columns, at), data[at]));
    }

    /// <summary>Each diagonal is stored by column, with padding where it lies outside the matrix.</summary>
    private Entries Diagonals(NumPyArray data, NumPyArray offsets, int rows, int columns)
    {
        Require(offsets.Count == data.Shape[0], "offsets");
        return from diagonal in Enumerable.Range(0, offsets.Count)
               from column in Enumerable.Range(0, Math.Min(data.Shape[1], columns))
               let row = (long)column - Whole(offsets, diagonal)
               where row >= 0 && row < rows
               select ((int)row, column, data.At(diagonal, column));
    }

    private NumPyArray Numbers(string name, int axes) =>
        arrayNamed(name) is { IsNumeric: true } array && array.Shape.Length == axes ? array : throw Damaged(name);

    private int Whole(NumPyArray array, int at) => Whole(array[at].Real);

    private int Whole(double value) => double.IsInteger(value) ? int.CreateSaturating(value) : throw Damaged("indices");

    private void Require(bool condition, string name)
    {
        if (!condition)
        {
            throw Damaged(name);
        }
    }

    private InvalidInputException Damaged(string name) =>
        file.Error($"The sparse matrix is damaged: '{name}' is missing or does not fit the rest. Save it again with save_npz.");
}
