using System.Numerics;
using MeshSolve.Numerics;
using MeshSolve.Problems;

namespace MeshSolve.Tests.Numerics;

public class LdlFactorTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(12, true)]
    [InlineData(60, false)]
    [InlineData(60, true)]
    public void Inverse_diagonal_is_that_of_one_solve_for_each_row(int size, bool complex)
    {
        var problem = new LinearProblem(ProblemGenerator.PositiveDefinite(size, new Random(size), 0.01, complex), LinearProblem.Ones(size));

        double[] variances = InverseDiagonal.Of(problem.Scaled, default);

        for (int row = 0; row < size; row++)
        {
            var unit = new Complex[size];
            unit[row] = 1;
            Assert.Equal(1, variances[row] / problem.Reference(unit)[row].Real, tolerance: 1e-11);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Factor_in_any_order_solves_the_system(bool complex)
    {
        var random = new Random(3);
        var scaled = ScaledMatrix.Of(ProblemGenerator.PositiveDefinite(40, random, complex: complex));
        Complex[] h = ProblemGenerator.Readings(40, random);
        int[] order = [.. Enumerable.Range(0, 40)];
        random.Shuffle(order);

        Complex[] x = LdlFactor.Of(scaled.Couplings, order, default).Solve(h);

        Assert.InRange(ErrorNorm.Of([.. scaled.Couplings.Multiply(x).Zip(x, Complex.Add)], h), 0, 1e-12);
    }
}
