using System.Numerics;

namespace MeshSolve.Numerics;

/// <summary>Collects entries in any order. Entries at the same place add up, and zeros are not stored.</summary>
internal sealed class SparseMatrixBuilder(int size)
{
    private readonly List<(int Row, int Column, Complex Value)> _entries = [];

    public void Add(int row, int column, Complex value)
    {
        if ((uint)row >= size || (uint)column >= size)
        {
            throw new InvalidInputException($"Entry ({row + 1L}, {column + 1L}) lies outside a {size} × {size} matrix.");
        }

        _entries.Add((row, column, value));
    }

    /// <summary>Adds an entry and, off the diagonal, its conjugate mirror image.</summary>
    public void AddPair(int row, int column, Complex value)
    {
        Add(row, column, value);
        if (row != column)
        {
            Add(column, row, Complex.Conjugate(value));
        }
    }

    public SparseMatrix Build()
    {
        int[] rowStart = new int[size + 1];
        foreach (var entry in _entries)
        {
            rowStart[entry.Row + 1]++;
        }

        for (int row = 0; row < size; row++)
        {
            rowStart[row + 1] += rowStart[row];
        }

        // A key is the column above the entry's position, so that equal places add up in the order they came.
        long[] keys = new long[_entries.Count];
        int[] next = rowStart[..size];
        for (int i = 0; i < _entries.Count; i++)
        {
            keys[next[_entries[i].Row]++] = ((long)_entries[i].Column << 32) | (uint)i;
        }

        return Merge(rowStart, keys);
    }

    private SparseMatrix Merge(int[] keyStart, long[] keys)
    {
        int[] rowStart = new int[size + 1];
        int[] columns = new int[keys.Length];
        double[] real = new double[keys.Length];
        double[]? imaginary = null;
        int count = 0;
        for (int row = 0; row < size; row++)
        {
            var rowKeys = keys.AsSpan(keyStart[row]..keyStart[row + 1]);
            rowKeys.Sort();
            for (int k = 0; k < rowKeys.Length;)
            {
                int column = (int)(rowKeys[k] >> 32);
                Complex sum = default;
                for (; k < rowKeys.Length && rowKeys[k] >> 32 == column; k++)
                {
                    sum += _entries[(int)rowKeys[k]].Value;
                }

                if (sum.Imaginary != 0)
                {
                    (imaginary ??= new double[keys.Length])[count] = sum.Imaginary;
                }

                if (sum != Complex.Zero)
                {
                    (columns[count], real[count]) = (column, sum.Real);
                    count++;
                }
            }

            rowStart[row + 1] = count;
        }

        Array.Resize(ref columns, count);
        Array.Resize(ref real, count);
        return new SparseMatrix(rowStart, columns, real, imaginary?[..count]);
    }
}
