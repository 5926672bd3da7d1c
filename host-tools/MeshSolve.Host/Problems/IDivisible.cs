namespace MeshSolve.Problems;

/// <summary>A problem that keeps its meaning when rows and links are taken away.</summary>
internal interface IDivisible
{
    /// <summary>The same question about one connected part of what is left.</summary>
    /// <param name="rows">The part's rows, at least one of which has a reading.</param>
    /// <param name="links">Its links, as pairs of indices into <paramref name="rows"/>.</param>
    Problem Restrict(int[] rows, IEnumerable<(int A, int B)> links);
}
