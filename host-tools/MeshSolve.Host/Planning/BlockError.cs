using System.Numerics;
using MeshSolve.Problems;

namespace MeshSolve.Planning;

/// <summary>
/// Measures a block's estimates against the reference solution, as <see cref="ErrorNorm"/> does, quickly enough for every round.
/// </summary>
internal sealed class BlockError
{
    /// <summary>The solution in the boards' units, laid out like the estimates.</summary>
    private readonly double[] _target;

    /// <summary>For each row, what turns a difference in the boards' units into a share of the largest x*.</summary>
    private readonly double[] _weight;

    private BlockError(Problem problem, Complex[] solution, int[] rows, double unit, double denominator, int components)
    {
        _target = new double[rows.Length * components];
        _weight = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            double toUser = problem.Scale[rows[i]] * unit;
            Complex target = solution[rows[i]] / toUser;
            _weight[i] = toUser / denominator;
            _target[i * components] = target.Real;
            if (components == 2)
            {
                _target[(2 * i) + 1] = target.Imaginary;
            }
        }
    }

    /// <summary>One for each board of the layout, in its order.</summary>
    public static BlockError[] ForBoards(Problem problem, Layout layout, Complex[]? solution = null)
    {
        solution ??= problem.Solution;
        double unit = problem.Unit, denominator = ErrorNorm.Denominator(solution);
        int components = problem.IsComplex ? 2 : 1;
        return [.. layout.Rows.Select(rows => new BlockError(problem, solution, rows, unit, denominator, components))];
    }

    /// <summary>Infinity if an estimate is not finite.</summary>
    public double Of(double[] estimates)
    {
        double[] target = _target, weight = _weight;
        bool complex = target.Length > weight.Length;
        double largest = 0, sum = 0;
        for (int i = 0; i < weight.Length; i++)
        {
            double error = weight[i] * (complex
                ? double.Hypot(estimates[2 * i] - target[2 * i], estimates[(2 * i) + 1] - target[(2 * i) + 1])
                : Math.Abs(estimates[i] - target[i]));
            largest = error > largest ? error : largest;
            sum += error;
        }

        return double.IsFinite(sum) ? largest : double.PositiveInfinity;
    }
}
