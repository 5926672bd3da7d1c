using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MeshSolve.Numerics;
using MeshSolve.Problems;

namespace MeshSolve.Tests.Numerics;

/// <summary>Matrices whose spectra and graphs are known, and dense eigenvalues for the rest.</summary>
internal static class KnownMatrices
{
    public static IEnumerable<(int From, int To)> Line(int size) => ProblemGenerator.GridLinks(size, 1);

    public static IEnumerable<(int From, int To)> Ring(int size) => Line(size).Append((size - 1, 0));

    public static IEnumerable<(int From, int To)> Star(int size) => Enumerable.Range(1, size - 1).Select(leaf => (0, leaf));

    /// <summary>A square grid with diagonals, the pattern of a nine-point stencil.</summary>
    public static IEnumerable<(int From, int To)> NinePointGrid(int side) => ProblemGenerator.GridLinks(side, side).Concat(
        Enumerable.Range(0, side * (side - 1)).Where(row => (row + 1) % side != 0)
            .SelectMany(row => new[] { (row, row + side + 1), (row + 1, row + side) }));

    public static SparseMatrix Graph(int size, IEnumerable<(int From, int To)> links) => Uniform(size, links, 0, 1);

    public static SparseMatrix Uniform(int size, IEnumerable<(int From, int To)> links, double diagonal, Complex coupling)
    {
        var builder = new SparseMatrixBuilder(size);
        Enumerable.Range(0, size).ToList().ForEach(row => builder.Add(row, row, diagonal));
        links.ToList().ForEach(link => builder.AddPair(link.From, link.To, coupling));
        return builder.Build();
    }

    public static SparseMatrix Laplacian(int size, IEnumerable<(int From, int To)> links, Func<double> weight, double shift = 0)
    {
        var builder = new SparseMatrixBuilder(size);
        Enumerable.Range(0, size).ToList().ForEach(row => builder.Add(row, row, shift));
        foreach (var (from, to) in links)
        {
            double value = weight();
            builder.AddPair(from, to, -value);
            builder.Add(from, from, value);
            builder.Add(to, to, value);
        }

        return builder.Build();
    }

    /// <summary>Real or complex, walk-summable or not, connected or not, with condition numbers up to about 1e8.</summary>
    public static SparseMatrix RandomDefinite(Random random)
    {
        int size = random.Next(1, 41);
        bool complex = random.Next(2) == 0;
        return random.Next(2) == 0
            ? ProblemGenerator.WalkSummable(size, 0.3 * random.NextDouble(), random, complex)
            : ProblemGenerator.PositiveDefinite(size, random, Math.Pow(10, -7 * random.NextDouble()), complex);
    }

    public static double[] Eigenvalues(int size, Func<int, int, Complex> entry) =>
        [.. Matrix<Complex>.Build.Dense(size, size, entry).Evd(Symmetricity.Hermitian).EigenValues.Select(value => value.Real).Order()];

    /// <summary>Checks a property once per seed, and names the seed that fails.</summary>
    public static void ForSeeds(int count, Action<Random> check) =>
        Assert.All(Enumerable.Range(0, count), seed => check(new Random(seed)));
}
