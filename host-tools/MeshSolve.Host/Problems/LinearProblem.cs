using System.Numerics;
using MeshSolve.Numerics;
using MeshSolve.Reference;

namespace MeshSolve.Problems;

/// <summary>A x = b, with A symmetric or Hermitian, and positive definite.</summary>
internal sealed class LinearProblem : Problem
{
    private readonly ReferenceSolver _reference;
    private readonly Lazy<Spectrum> _spectrum;
    private readonly Lazy<Bracket> _walkRadius;

    /// <exception cref="InvalidInputException">A is not finite, Hermitian and positive definite, or b does not go with it.</exception>
    public LinearProblem(SparseMatrix matrix, Complex[] rightHandSide, CancellationToken cancellation = default)
    {
        Matrix = matrix;
        Scaled = ScaledMatrix.Of(matrix);
        Readings = Checked(rightHandSide);
        _reference = ReferenceSolver.For(matrix, Scaled, cancellation);
        _spectrum = new(() => Spectrum.Of(Scaled, cancellation));
        _walkRadius = new(() => Spectrum.WalkRadius(Scaled, cancellation));
    }

    public SparseMatrix Matrix { get; }

    public ScaledMatrix Scaled { get; }

    /// <summary>The extreme eigenvalues of J.</summary>
    public Spectrum Spectrum => _spectrum.Value;

    /// <summary>ρ(|R|).</summary>
    public Bracket WalkRadius => _walkRadius.Value;

    public bool IsWalkSummable => WalkRadius.Bound < 1;

    public override SparseMatrix Couplings => Scaled.Couplings;

    public override double[] Scale => Scaled.Scale;

    public override Complex[] Readings { get; }

    public override string ReferenceName => _reference.Name;

    public static Complex[] Ones(int size) => [.. Enumerable.Repeat(Complex.One, size)];

    public override Complex[] Reference(Complex[] readings) => _reference.Solve(readings);

    public override double Residual(Complex[] x, Complex[] readings) => ErrorNorm.Of(Matrix.Multiply(x), readings);

    private Complex[] Checked(Complex[] rightHandSide)
    {
        if (rightHandSide.Length != Matrix.Size)
        {
            throw new InvalidInputException(
                $"The right-hand side has the wrong length: it has {rightHandSide.Length} entries, and the matrix has {Matrix.Size} rows.");
        }

        for (int row = 0; row < rightHandSide.Length; row++)
        {
            if (!Complex.IsFinite(rightHandSide[row] * Scale[row] * Scale[row]))
            {
                throw new InvalidInputException(
                    $"The right-hand side is not finite in row {row + 1}, or is too large for the diagonal there.");
            }
        }

        return rightHandSide;
    }
}
