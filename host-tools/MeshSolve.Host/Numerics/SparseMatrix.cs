using System.Numerics;
using MeshSolve.Numerics;

namespace MeshSolve;

/// <summary>A square sparse matrix, real or complex. It never changes once made.</summary>
public sealed class SparseMatrix
{
    internal SparseMatrix(int[] rowStart, int[] columns, double[] real, double[]? imaginary)
    {
        RowStart = rowStart;
        Columns = columns;
        Real = real;
        Imaginary = imaginary;
    }

    /// <summary>The number of rows, which is also the number of columns.</summary>
    public int Size => RowStart.Length - 1;

    /// <summary>Whether any entry has an imaginary part.</summary>
    public bool IsComplex => Imaginary is not null;

    /// <summary>Compressed rows: row i owns the entries from <c>RowStart[i]</c> up to <c>RowStart[i + 1]</c>.</summary>
    internal int[] RowStart { get; }

    /// <summary>Each entry's column, ascending within a row.</summary>
    internal int[] Columns { get; }

    internal double[] Real { get; }

    internal double[]? Imaginary { get; }

    internal int EntryCount => RowStart[Size];

    /// <summary>The entry at a zero-based row and column.</summary>
    public Complex this[int row, int column] => IndexOf(row, column) is >= 0 and var entry ? ValueAt(entry) : Complex.Zero;

    /// <summary>Builds a matrix from zero-based entries of both triangles. Entries at the same place add up.</summary>
    public static SparseMatrix FromEntries(int size, IEnumerable<(int Row, int Column, Complex Value)> entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        var builder = new SparseMatrixBuilder(size);
        foreach (var (row, column, value) in entries)
        {
            builder.Add(row, column, value);
        }

        return builder.Build();
    }

    /// <summary>Builds a real matrix from its rows.</summary>
    public static SparseMatrix FromRows(params double[][] rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (Array.FindIndex(rows, row => row.Length != rows.Length) is >= 0 and var ragged)
        {
            throw new InvalidInputException(
                $"The matrix is not square: it has {rows.Length} rows, and row {ragged + 1} has {rows[ragged].Length} entries.");
        }

        return FromEntries(rows.Length, rows.SelectMany((row, i) => row.Select((value, j) => (i, j, (Complex)value))));
    }

    internal Complex ValueAt(int entry) => new(Real[entry], Imaginary?[entry] ?? 0);

    /// <summary>Where an entry is stored, or a negative number if it is not.</summary>
    internal int IndexOf(int row, int column) => Array.BinarySearch(Columns, RowStart[row], Degree(row), column);

    /// <summary>The number of entries stored in a row.</summary>
    internal int Degree(int row) => RowStart[row + 1] - RowStart[row];

    internal ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(RowStart[row], Degree(row));

    /// <summary>The same size, with only the entries at some rows and columns.</summary>
    internal SparseMatrix Where(Func<int, int, bool> keeps) => FromEntries(Size, Entries().Where(entry => keeps(entry.Row, entry.Column)));

    internal IEnumerable<(int Row, int Column, Complex Value)> Entries()
    {
        for (int row = 0; row < Size; row++)
        {
            for (int entry = RowStart[row]; entry < RowStart[row + 1]; entry++)
            {
                yield return (row, Columns[entry], ValueAt(entry));
            }
        }
    }

    internal Complex[] Multiply(ReadOnlySpan<Complex> x)
    {
        var product = new Complex[Size];
        foreach (var (row, column, value) in Entries())
        {
            product[row] += value * x[column];
        }

        return product;
    }
}
