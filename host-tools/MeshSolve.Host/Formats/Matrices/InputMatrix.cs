using System.Numerics;
using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Matrices;

/// <summary>A matrix as a file gives it: of any shape, and perhaps with names.</summary>
/// <param name="Rows">The number of rows.</param>
/// <param name="Columns">The number of columns.</param>
/// <param name="Padded">The entries, in the smallest square matrix that holds them.</param>
internal sealed record InputMatrix(int Rows, int Columns, SparseMatrix Padded)
{
    public string[]? RowNames { get; init; }

    public string[]? ColumnNames { get; init; }

    /// <summary>Where each row stands in the file, if the rows were sorted into the order of the columns.</summary>
    public int[]? FileOrder { get; init; }

    /// <summary>The names of the unknowns of a square matrix, unless they merely count or do not tell the rows apart.</summary>
    public string[]? Names => new[] { ColumnNames, RowNames }.FirstOrDefault(names => names is not null && RowLabels.AreNames(names));

    public IEnumerable<(int Row, int Column, Complex Value)> Entries() => Padded.Entries();
}
