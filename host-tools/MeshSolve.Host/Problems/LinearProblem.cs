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
        Readings = Require(rightHandSide);
        _reference = ReferenceSolver.For(matrix, Scaled, cancellation);
        _spectrum = new(() => Spectrum.Of(Scaled, cancellation));
        _walkRadius = new(() => Spectrum.WalkRadius(Scaled, cancellation));
    }

    private LinearProblem(LinearProblem other, Complex[] rightHandSide)
    {
        (Matrix, Scaled, RowIds) = (other.Matrix, other.Scaled, other.RowIds);
        (_reference, _spectrum, _walkRadius) = (other._reference, other._spectrum, other._walkRadius);
        Readings = Require(rightHandSide);
    }

    public SparseMatrix Matrix { get; }

    public string[]? RowIds { get; init; }

    public Restatement Restatement { get; set; } = Restatement.None;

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

    public override IReadOnlyList<string>? Ids => RowIds;

    public static Complex[] Ones(int size) => [.. Enumerable.Repeat(Complex.One, size)];

    /// <summary>The same matrix with another b.</summary>
    public LinearProblem With(Complex[] rightHandSide) => new(this, rightHandSide);

    public override string? WhyUnchangeable(int row) =>
        Restatement.Holds(row) ? $"The job holds {NameOf(row)} at a fixed value, which is built into its neighbours' equations."
        : Restatement.Ties(row) ? $"The b of {NameOf(row)} has a neighbour's fixed value built into it."
        : null;

    public override IEnumerable<string> WarningsOn(Complex[] readings) => readings.SequenceEqual(Readings) ? Restatement.Warnings : [];

    /// <summary>Subtracting from zero, unlike negating, makes no −0.</summary>
    public override (Complex[] X, double[]? Variances) Answer(Complex[] x, double[]? variances) => (
        Restatement.IsNegated ? Array.ConvertAll(x, value => Complex.Zero - value) : x,
        variances?.Select((value, row) => Restatement.Holds(row) ? 0 : Restatement.IsNegated ? -value : value).ToArray());

    public override Complex[] Reference(Complex[] readings) => _reference.Solve(readings);

    public override double Residual(Complex[] x, Complex[] readings) => ErrorNorm.Of(Matrix.Multiply(x), readings);

    /// <exception cref="InvalidInputException">This b does not go with the matrix.</exception>
    public Complex[] Require(Complex[] rightHandSide)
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
