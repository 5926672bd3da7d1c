using System.Numerics;
using MeshSolve.Numerics;
using MeshSolve.Problems;

namespace MeshSolve.Planning.Trees;

/// <summary>How far from the right answer a factor M of A leaves x, as <see cref="ErrorNorm"/> measures it.</summary>
internal sealed class FactorError(LinearProblem problem, LdlFactor factor)
{
    private const int MaxTurns = 5;

    /// <summary>For the problem's own b.</summary>
    public double Today => ErrorNorm.Of(Solve(problem.Readings), problem.Solution);

    /// <summary>
    /// For the worst b: the largest row sum of E = I − M⁻¹ A, since the error is E x. Hager's method climbs from row to row, and what
    /// it finds is seldom less than a third of that.
    /// </summary>
    public double Worst()
    {
        double worst = 0;
        Complex[] pick = ProblemGenerator.Readings(problem.Size, new Random(1));
        pick = [.. pick.Select(share => share / problem.Size)];
        for (int turn = 0; turn < MaxTurns; turn++)
        {
            Complex[] row = Subtract(pick, problem.Matrix.Multiply(Solve(pick)));
            Complex[] x = Array.ConvertAll(row, value => value == 0 ? Complex.One : value / value.Magnitude);
            var (index, error) = Subtract(x, Solve(problem.Matrix.Multiply(x))).Index().MaxBy(entry => entry.Item.Magnitude);
            worst = Math.Max(worst, error.Magnitude);
            pick = new Complex[problem.Size];
            pick[index] = 1;
        }

        return worst;
    }

    private static Complex[] Subtract(Complex[] a, Complex[] b) => [.. a.Zip(b, Complex.Subtract)];

    private Complex[] Solve(Complex[] b) => Scaled(factor.Solve(Scaled(b)));

    private Complex[] Scaled(Complex[] values) => [.. values.Select((value, row) => value * problem.Scale[row])];
}
