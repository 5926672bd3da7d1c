using System.Numerics;
using MeshSolve.Formats.Matrices;
using MeshSolve.Problems;
using MeshSolve.Tests.Formats;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Cli;

/// <summary>Systems as users bring them, from the file to the verified answer. The right values are from SciPy.</summary>
public sealed class MatrixInputTests : FileTests
{
    private const string TwoChains = "1 -1 0 0\n-1 1 0 0\n0 0 2 -2\n0 0 -2 2\n";

    [Theory]
    [InlineData("named.csv named-rhs.csv", "by name", new[] { 0.617647, 0.980392, 0.995098 })]
    [InlineData("matrix.xlsx named-rhs.csv", "by name", new[] { 0.617647, 0.980392, 0.995098 })]
    [InlineData("named-triplets.csv named-rhs.csv", "by name", new[] { 0.617647, 0.980392, 0.995098 })]
    [InlineData("system.xlsx system.xlsx --sheet A --sheet b", "", new[] { 0.617647, 0.980392, 0.995098 })]
    [InlineData("system.npz system.npz", "'b' has the shape", new[] { 0.617647, 0.980392, 0.995098 })]
    [InlineData("negative.mtx", "negative definite", new[] { -2.5, -4, -4.5, -4, -2.5 })]
    [InlineData("rounded.csv", "but for rounding", new[] { 1.85517, 3.29873, 2.12246, 9.63931, 3.21938 })]
    [InlineData("fixed-ends.mtx fixed-ends-rhs.txt", "rows 1, 6", new[] { 20.0, 32, 44, 56, 68, 80 })]
    [InlineData("fixed-ends.mtx fixed-ends-rhs.txt --method licd", "rows 1, 6", new[] { 20.0, 32, 44, 56, 68, 80 })]
    [InlineData("laplacian.mtx laplacian-rhs.txt --ground 1", "", new[] { 0, -0.373692, -0.619703, -1.281133, -1.007464, -0.463668 })]
    public void Answer_is_right_and_assumptions_are_noted(string arguments, string note, double[] x)
    {
        CliRun run = Run($"solve {arguments}");

        AssertNear(x, run.X);
        Assert.Equal("converged", run.Status);
        Assert.Empty(run.Texts("warnings"));
        Assert.Contains(note, string.Concat(run.Texts("notes")));
    }

    [Fact]
    public void Names_of_rows_reach_the_output_and_serve_the_options()
    {
        CliRun run = Run($"solve named.csv named-rhs.csv --ground b --out {Folder.PathOf("x.csv")}");

        Assert.Equal(["a", "b", "c"], run.Texts("ids"));
        Assert.Equal("id,value\na,0.25\nb,0\nc,0.75\n", File.ReadAllText(Folder.PathOf("x.csv")));
    }

    [Theory]
    [InlineData("x.csv")]
    [InlineData("x.mtx")]
    public void Several_right_hand_sides_are_each_solved_and_saved(string name)
    {
        double[][] expected = [[0.294118, 0.117647, 0.029412], [1.367647, 0.313725, 0.203431]];

        CliRun run = Run($"solve named.csv two-rhs.csv --variances --out {Folder.PathOf(name)}");

        Assert.Equal(15 / 51.0, run.Json.GetProperty("variances")[0].GetDouble(), 1e-9);
        Assert.Equal("converged", run.Status);
        InputVectors saved = VectorFile.ReadFor(MatrixFile.ReadSquare(Sample("named.csv"), Options()), Folder.PathOf(name), Options());
        Assert.All(expected.Index(), x =>
        {
            AssertNear(x.Item, run.Json.GetProperty("x")[x.Index].EnumerateArray().Select(value => value.GetDouble()));
            AssertNear(x.Item, saved.Columns[x.Index].Select(value => value.Real));
        });
    }

    [Fact]
    public void One_right_hand_side_that_falls_short_decides_the_verdict()
    {
        Save("easy,hard,easy too\n0,5,0\n0,-1,0\n0,0.5,0\n");

        CliRun run = Run("solve named.csv input.txt --method licd --tol 1e-12");

        Assert.Equal((1, "stalled"), (run.ExitCode, run.Status));
        Assert.Equal(["converged", "stalled", "converged"], run.Each("solves", "status").Select(status => status.GetString()));
    }

    [Theory]
    [InlineData("1 -1\n-1 1\n", "", "Laplacian", "--ground 1.")]
    [InlineData(",a,b\na,-3,3\nb,3,-3\n", "", "Laplacian", "--ground a.")]
    [InlineData(TwoChains, "", "Laplacian", "--ground 1,3.")]
    [InlineData(TwoChains, " --ground 2", "Laplacian", "--ground 2,3.")]
    [InlineData("1 -1 0\n-1 1 0\n0 0 0\n", " --ground 1", "--ground 1,3.")]
    [InlineData(TwoChains, " --ground 5", "no row '5'")]
    [InlineData("-1 2\n2 -1\n", "", "−A was tried", "not positive definite")]
    [InlineData("1 0\n0 -1\n", "", "not positive definite")]
    [InlineData("2 1\n1.001 2\n", "", "not symmetric", "1.001")]
    [InlineData("1 0 0 0\n-1 2 -1 0\n0 -3 5 -1\n0 0 0 1\n", "", "not symmetric", "row 2, column 3")]
    [InlineData("1 0\n0 1\n1.5 1\n", "", "not square", "meshsolve estimate")]
    public void What_cannot_be_solved_is_refused_with_its_cause(string matrix, string options, params string[] parts)
    {
        Save(matrix);

        CliRun run = Run($"solve input.txt{options}");

        Assert.Equal(2, run.ExitCode);
        Assert.All(parts, part => Assert.Contains(part, run.Error));
    }

    [Theory]
    [InlineData("1 -1\n-1 1\n", " --ground 1", "breaks the equation of row 1, by 2")]
    [InlineData("0.333334 -0.333333\n-0.333333 0.333333\n", "", "all but a graph's Laplacian")]
    [InlineData("0.667 -0.333 -0.333\n-0.333 0.667 -0.333\n-0.333 -0.333 0.6655\n", "", "all but a graph's Laplacian")]
    [InlineData("1 0.99999\n0.999991 1.0001\n", "", "its rounding shows in x")]
    public void Answer_that_may_not_be_the_one_meant_draws_a_warning(string matrix, string options, string part)
    {
        Save(matrix);
        Assert.Contains(Run($"solve input.txt{options}").Texts("warnings"), warning => warning.Contains(part));
    }

    [Fact]
    public void Analyze_describes_the_restated_matrix() =>
        Assert.Contains("once restated", Run("analyze negative.mtx").Json.GetProperty("verdict").GetString());

    [Fact]
    public void Variances_belong_to_the_matrix_as_given()
    {
        var matrix = SparseMatrix.FromRows([-2, 1, 0], [0, 1, 0], [0, 1, -2]);
        AssertNear([-0.5, 0, -0.5], Solver.Solve(matrix, [1, 1, 1], Systems.Sim with { Variances = true }).Variances);
    }

    /// <summary>The oracle is an x that was chosen first, with b made from it by the matrix as given.</summary>
    [Fact]
    public void Any_mix_of_sign_fixed_rows_and_rounding_gives_the_x_that_b_was_made_from()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            int size = random.Next(2, 12), sign = random.Next(2) * 2 - 1;
            double blur = seed % 3 == 0 ? 1e-7 : 0;
            int[] fixing = [.. Enumerable.Range(1, size - 1).Where(_ => random.Next(4) == 0)];
            var matrix = SparseMatrix.FromEntries(size, RandomMatrices.PositiveDefinite(size, random, shift: 1, complex: seed % 4 == 0)
                .Entries().Where(at => !fixing.Contains(at.Row))
                .Select(at => at with { Value = sign * at.Value * (1 + (blur * random.NextDouble())) })
                .Concat(fixing.Select(row => (row, row, (Complex)((random.Next(2) - 0.5) * Math.Pow(10, random.Next(-6, 6)))))));
            Complex[] x = ProblemGenerator.Readings(size, random);

            SolveResult result = Solver.Solve(matrix, matrix.Multiply(x), Systems.Sim with { Boards = 3 });

            Assert.True(result.Status == SolveStatus.Converged && ErrorNorm.Of([.. result.X], x) < 2e-5, $"Seed {seed}");
        }
    }
}
