using System.Numerics;
using MeshSolve.Numerics;

namespace MeshSolve.Problems;

/// <summary>Seeded problems for examples and experiments.</summary>
internal static class ProblemGenerator
{
    public static IEnumerable<(int From, int To)> GridLinks(int width, int height)
    {
        for (int row = 0; row < width * height; row++)
        {
            if ((row + 1) % width != 0)
            {
                yield return (row, row + 1);
            }

            if (row + width < width * height)
            {
                yield return (row, row + width);
            }
        }
    }

    public static IEnumerable<(int From, int To)> AllLinks(int size) =>
        Enumerable.Range(0, size).SelectMany(to => Enumerable.Range(0, to).Select(from => (from, to)));

    /// <summary>I + αL, the papers' averaging objective, where L is the Laplacian of the links.</summary>
    public static SparseMatrix Averaging(int size, IEnumerable<(int From, int To)> links, double alpha)
    {
        var builder = new SparseMatrixBuilder(size);
        for (int row = 0; row < size; row++)
        {
            builder.Add(row, row, 1);
        }

        foreach (var (from, to) in links)
        {
            builder.AddPair(from, to, -alpha);
            builder.Add(from, from, alpha);
            builder.Add(to, to, alpha);
        }

        return builder.Build();
    }

    /// <summary>Readings uniform in [0, 2], as in the papers' sensor problems.</summary>
    public static Complex[] Readings(int size, Random random) => [.. Enumerable.Range(0, size).Select(_ => 2 * random.NextDouble())];
}
