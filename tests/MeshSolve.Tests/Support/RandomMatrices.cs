using System.Numerics;
using MeshSolve.Numerics;

namespace MeshSolve.Problems;

/// <summary>The seeded problems that only tests need.</summary>
internal static class RandomMatrices
{
    extension(ProblemGenerator)
    {
        /// <summary>A strictly diagonally dominant matrix, so walk-summable, with unevenly scaled rows. It may be disconnected.</summary>
        public static SparseMatrix WalkSummable(int size, double density, Random random, bool complex = false)
        {
            double[] units = [.. Enumerable.Range(0, size).Select(_ => 0.5 + (2 * random.NextDouble()))];
            double[] sums = new double[size];
            var builder = new SparseMatrixBuilder(size);
            foreach (var (from, to) in ProblemGenerator.AllLinks(size).Where(_ => random.NextDouble() < density))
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

        /// <summary>Small outer products plus <paramref name="shift"/> · I: positive definite, and seldom walk-summable.</summary>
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
    }

    private static Complex Entry(Random random, bool complex) =>
        new((2 * random.NextDouble()) - 1, complex ? (2 * random.NextDouble()) - 1 : 0);
}
