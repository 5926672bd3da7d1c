using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MeshSolve.Applications.Estimation;

namespace MeshSolve.Tests.Applications.Estimation;

public class EstimationTests
{
    private static readonly SolveOptions Sim = new() { On = Network.Sim, Boards = 2 };

    [Fact]
    public void Two_readings_of_one_unknown_give_their_weighted_mean()
    {
        EstimateResult result = Solver.Estimate([(0, 0, 1), (1, 0, 1), (2, 0, 1)], [10, double.NaN, 15], [1, 1, 4], Sim);

        Assert.Equal((SolveStatus.Converged, 1), (result.Solve.Status, result.DegreesOfFreedom));
        Assert.Equal(11, result.Solve.X[0].Real, 1e-4);
        Assert.Equal(Math.Sqrt(0.8), result.StandardErrors[0], 1e-12);
        Assert.Equal(5, result.ChiSquare, 1e-12);
        Assert.Equal(0.0253473, result.PValue, 1e-7);
        Assert.Equal([2.236068, double.NaN, 2.236068], result.NormalizedResiduals.Select(residual => Math.Round(residual, 6)));
    }

    [Fact]
    public void Arguments_that_do_not_go_together_are_named()
    {
        static string Refusal((int, int, double)[] model, double[] values, double[] variances = null) =>
            Assert.Throws<InvalidInputException>(() => Solver.Estimate(model, values, variances, Sim)).Message;

        Assert.Contains("no unknowns", Refusal([], [1]));
        Assert.Contains("a measurement 1, but there are 1 values", Refusal([(1, 0, 1)], [1]));
        Assert.Contains("cannot be -1", Refusal([(0, -1, 1)], [1]));
        Assert.Contains("but 2 variances", Refusal([(0, 0, 1)], [1], [1, 1]));
        Assert.Contains("measurement 0 needs a finite variance", Refusal([(0, 0, 1)], [1], [0]));
        Assert.Contains("not finite", Refusal([(0, 0, double.NaN)], [1]));
        Assert.Contains("No measurement has a value", Refusal([(0, 0, 1)], [double.NaN]));
        Assert.Contains("beyond the range of double precision", Refusal([(0, 0, 1e200)], [1]));
        Assert.Contains("do not determine unknown 0.", Refusal([(0, 1, 1)], [1]));
    }

    /// <summary>Small sparse models, some of them short of rank, with variances from 1e-60 to 1e60.</summary>
    [Fact]
    public void Whatever_the_variances_an_answer_is_exactly_right_or_its_loss_is_named()
    {
        var outcomes = new List<string>();
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            int n = random.Next(1, 7), m = random.Next(n, (3 * n) + 2);
            int[] levels = [0, 0, 0, random.Next(-50, 50), random.Next(-200, 201), -200, 200], bits = random.GetItems(levels, m);
            int[][] h = [.. bits.Select(_ => random.GetItems([0, 0, 0, 0, 0, 0, 1, -1, 3, -7], n))];
            int[] z = [.. bits.Select(_ => random.Next(-1000, 1000))];
            var exact = ExactLeastSquares.Of(h, z, bits);

            EstimateResult result = null;
            Exception error = Record.Exception(() => result = Solver.Estimate(
                h.SelectMany((row, i) => row.Select((value, j) => (i, j, (double)value))),
                Array.ConvertAll(z, value => (double)value),
                Array.ConvertAll(bits, power => Math.ScaleB(1, power)),
                Sim));

            string expected = exact is null ? "do not determine" : Diagnosis.Lost;
            Assert.True(error is null ? exact is not null : error.Message.Contains(expected), $"Seed {seed}: {error}");
            outcomes.Add(error is null && result.Solve.Advice?.Contains(Diagnosis.Lost) != true ? $"{result.Solve.Status}" : expected);
            if (error is null)
            {
                double size = exact.X.Max(Math.Abs), tolerance = result.Solve.Status == SolveStatus.Converged ? 1e-5 : double.MaxValue;
                Assert.True(exact.X.Zip(result.Problem.Best.X).All(x => (x.First - x.Second).Magnitude <= 1e-13 * size), $"Seed {seed}");
                Assert.True(exact.X.Zip(result.Solve.X).All(x => (x.First - x.Second).Magnitude <= tolerance * size), $"Seed {seed}");
                Assert.True(exact.Variances.Zip(result.StandardErrors).All(v => Math.Abs((v.Second / Math.Sqrt(v.First)) - 1) < 1e-7));
                Assert.True(Math.Abs(exact.ChiSquare - result.ChiSquare) <= 1e-9 * Math.Max(1, exact.ChiSquare), $"Seed {seed}");
            }
        }

        Assert.Equal(["Converged", "do not determine", Diagnosis.Lost], outcomes.Distinct().Order(StringComparer.OrdinalIgnoreCase));
        Assert.All(outcomes.CountBy(outcome => outcome), count => Assert.InRange(count.Value, 40, 400));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_statistics_of_a_sparse_model_are_those_of_a_dense_solver(int imaginary)
    {
        const int n = 40, m = 100;
        var random = new Random(1);
        Complex Draw() => new(random.NextDouble() - 0.5, imaginary * (random.NextDouble() - 0.5));
        Equation[] rows = [.. Enumerable.Range(0, m).Select(row =>
            Equation.Of([(row % n, Draw()), (random.Next(n), Draw()), (random.Next(n), Draw())], Draw(), 0.1 + random.NextDouble()))];
        var a = CreateMatrix.DenseOfIndexed(
            m, n, rows.SelectMany((row, i) => row.Columns.Zip(row.Coefficients, (j, value) => (i, j, value / row.Sigma))));
        var (z, inverse) = (CreateVector.Dense(m, i => rows[i].Value / rows[i].Sigma), a.PseudoInverse());
        var (x, covariance, hat) = (inverse * z, inverse * inverse.ConjugateTranspose(), a * inverse);

        var result = new EstimateResult(Solver.Solve(new EstimationProblem(new MeasurementModel(n, rows)), Sim));

        Assert.Equal((SolveStatus.Converged, m - n), (result.Solve.Status, result.DegreesOfFreedom));
        Assert.InRange((CreateVector.DenseOfEnumerable(result.Solve.X) - x).InfinityNorm(), 0, 1e-5 * x.InfinityNorm());
        Assert.Equal(Math.Pow((z - (a * x)).L2Norm(), 2), result.ChiSquare, 1e-9);
        Assert.All(result.StandardErrors, (error, j) => Assert.Equal(Math.Sqrt(covariance[j, j].Real), error, 1e-9));
        Assert.All(
            result.NormalizedResiduals,
            (residual, i) => Assert.Equal((z - (a * x))[i].Magnitude / Math.Sqrt(1 - hat[i, i].Real), residual, 1e-6));
    }

    [Fact]
    public void A_model_that_is_too_large_to_factorise_still_has_a_reference()
    {
        const int n = 3_000;
        var random = new Random(1);
        double[] truth = [.. Enumerable.Range(0, n).Select(_ => random.NextDouble())];
        Equation Sum(params int[] columns) => Equation.Of(columns.Select(j => (j, Complex.One)), columns.Sum(j => truth[j]), 1);
        Equation[] rows = [.. Enumerable.Range(0, n).SelectMany(j => new[] { Sum(j), Sum(j, random.Next(n), random.Next(n), random.Next(n)) })];

        var problem = new EstimationProblem(new MeasurementModel(n, rows));

        Assert.Equal("iterated least squares", problem.ReferenceName);
        Assert.All(problem.Solution, (x, j) => Assert.Equal(truth[j], x.Real, 1e-13));
    }
}
