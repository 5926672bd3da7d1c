using System.Numerics;
using MeshSolve.Numerics;

namespace MeshSolve.Problems;

/// <summary>Seeded problems for examples, experiments, tests and benchmarks.</summary>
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

    /// <summary>A strictly diagonally dominant matrix, so walk-summable, with unevenly scaled rows. It may be disconnected.</summary>
    public static SparseMatrix WalkSummable(int size, double density, Random random, bool complex = false)
    {
        double[] units = [.. Enumerable.Range(0, size).Select(_ => 0.5 + (2 * random.NextDouble()))];
        double[] sums = new double[size];
        var builder = new SparseMatrixBuilder(size);
        foreach (var (from, to) in AllLinks(size).Where(_ => random.NextDouble() < density))
        {
            Complex value = Entry(random, complex);
            builder.AddPair(from, to, value * units[from] * units[to]);
            sums[from] += value.Magnitude;
            sums[to] += value.Magnitude;
        }

        for (int row = 0; row < size; row++)
        {
            builder.Add(row, row, ((sums[row] * (1.05 + (0.5 * random.NextDouble()))) + 0.05) * units[row] * units[row]);
        }

        return builder.Build();
    }

    /// <summary>A sum of small outer products plus <paramref name="shift"/> · I: positive definite, and seldom walk-summable.</summary>
    public static SparseMatrix PositiveDefinite(int size, Random random, double shift = 0.1, bool complex = false)
    {
        var builder = new SparseMatrixBuilder(size);
        int[] rows = [.. Enumerable.Range(0, size)];
        for (int term = 0; term < size; term++)
        {
            builder.Add(term, term, shift);
            random.Shuffle(rows);
            Complex[] vector = [.. rows.Take(4).Select(_ => Entry(random, complex))];
            for (int i = 0; i < vector.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    builder.AddPair(rows[i], rows[j], vector[i] * Complex.Conjugate(vector[j]));
                }
            }
        }

        return builder.Build();
    }

    private static Complex Entry(Random random, bool complex) =>
        new((2 * random.NextDouble()) - 1, complex ? (2 * random.NextDouble()) - 1 : 0);
}
