using System.Numerics;
using MeshSolve.Numerics;

namespace MeshSolve.Reference;

/// <summary>
/// The central solver that judges the boards' answer. It solves with J, then refines against the user's own A with exact residuals,
/// so its error is that of rounding x to doubles and does not grow with the condition number. Not for use by two threads at once.
/// </summary>
internal sealed class ReferenceSolver(SparseMatrix a, ScaledMatrix scaled, string name, LinearSolve solveScaled)
{
    public const string Direct = "sparse Cholesky";
    public const string Iterative = "conjugate gradients";

    /// <summary>A factorisation of this many multiplications takes a blink, and is used whatever the alternative.</summary>
    private const double NegligibleWork = 5e7;

    /// <summary>Beyond this many rows, ordering and factorising cost more than conjugate gradients at a low condition number.</summary>
    private const int ManyRows = 20_000;
    private const double LowCondition = 1000;

    private const double ReductionPerPass = 1e-8;
    private const double NegligibleCorrection = 1e-14;
    private const int MaxPasses = 30;

    /// <summary>The algorithm in use: <see cref="Direct"/> or <see cref="Iterative"/>.</summary>
    public string Name => name;

    /// <summary>Prepares to solve with <paramref name="a"/>. The token also cancels later calls of <see cref="Solve"/>.</summary>
    /// <exception cref="InvalidInputException">The matrix is not positive definite.</exception>
    public static ReferenceSolver For(SparseMatrix a, ScaledMatrix scaled, CancellationToken cancellation = default) =>
        For(a, scaled, Definiteness.AffordableWork, cancellation);

    /// <summary>As above, with a limit on the multiplications of a factorisation.</summary>
    public static ReferenceSolver For(SparseMatrix a, ScaledMatrix scaled, double maxDirectWork, CancellationToken cancellation)
    {
        Definiteness.RequireSmallCouplings(scaled.Couplings);
        var j = HermitianOperator.WithUnitDiagonal(scaled.Couplings);
        var (low, high) = j.Gershgorin(scaled.Scale);
        CholeskyPlan? plan;
        if (low > Definiteness.SmallestEigenvalue(j))
        {
            // Diagonal dominance proves definiteness and bounds the cost of iterating, so the cheaper algorithm can be picked.
            double iterativeWork = ConjugateGradients.Work(j, high / low, NegligibleCorrection * ReductionPerPass);
            plan = j.Size > ManyRows && high / low < LowCondition
                ? null
                : CholeskyPlan.Within(Math.Min(maxDirectWork, Math.Max(NegligibleWork, iterativeWork)), j, cancellation);
        }
        else
        {
            plan = CholeskyPlan.Within(maxDirectWork, j, cancellation);
            Definiteness.Require(j, plan, cancellation);
        }

        return plan is null
            ? new ReferenceSolver(a, scaled, Iterative, h => ConjugateGradients.Solve(j, h, ReductionPerPass, cancellation))
            : new ReferenceSolver(a, scaled, Direct, plan.Factorise() ?? throw Definiteness.Breakdown(j, plan));
    }

    /// <summary>The x of A x = b, in the user's units. b must be finite.</summary>
    /// <exception cref="InvalidInputException">x overflows, or the matrix is too nearly singular for x to settle.</exception>
    public Complex[] Solve(Complex[] b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Length, a.Size);
        var x = new Complex[b.Length];
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            Complex[] correction = SolveRoughly(pass == 0 ? b : ExactResidual.Of(a, x, b));
            var (change, size) = (0.0, 0.0);
            for (int row = 0; row < x.Length; row++)
            {
                x[row] += correction[row];
                (change, size) = (Math.Max(change, correction[row].Magnitude), Math.Max(size, x[row].Magnitude));
            }

            if (!double.IsFinite(size))
            {
                throw new InvalidInputException("The solution is too large for double precision. Scale the right-hand side down.");
            }

            if (change <= NegligibleCorrection * size)
            {
                return x;
            }
        }

        throw Definiteness.Refusal("the reference solution does not settle");
    }

    private Complex[] SolveRoughly(Complex[] b)
    {
        double[] scale = scaled.Scale;
        if (scaled.Couplings.IsComplex)
        {
            double[] parts = SolveScaled(2 * b.Length, i => scale[i / 2] * (i % 2 == 0 ? b[i / 2].Real : b[i / 2].Imaginary));
            return [.. scale.Select((factor, row) => factor * new Complex(parts[2 * row], parts[(2 * row) + 1]))];
        }

        double[] real = SolveScaled(b.Length, row => scale[row] * b[row].Real);
        double[] imaginary = SolveScaled(b.Length, row => scale[row] * b[row].Imaginary);
        return [.. scale.Select((factor, row) => factor * new Complex(real[row], imaginary[row]))];
    }

    /// <summary>Solves J x = h with h brought to a size of one, so that its squares neither overflow nor vanish.</summary>
    private double[] SolveScaled(int length, Func<int, double> entryOfH)
    {
        double[] h = [.. Enumerable.Range(0, length).Select(entryOfH)];
        double size = Vectors.MaxAbs(h);
        if (size == 0 || !double.IsFinite(size))
        {
            return h;
        }

        Vectors.Divide(h, size);
        return Array.ConvertAll(solveScaled(h), value => value * size);
    }
}
