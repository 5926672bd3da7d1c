using System.Numerics;
using MeshSolve.Planning;
using MeshSolve.Problems;
using static System.FormattableString;

namespace MeshSolve.Applications.Estimation;

/// <summary>
/// Weighted least squares. The boards solve the normal equations Hᴴ W H x = Hᴴ W z, and are judged against <see cref="LeastSquares"/>.
/// </summary>
internal sealed class EstimationProblem : Problem, IPlansItself
{
    /// <summary>The square of a smaller pivot is lost in the rounding of the normal equations.</summary>
    private const double LeastPivot = 1e-7;

    private readonly LinearProblem _normal;
    private readonly Diagnosis _diagnosis;

    /// <exception cref="InvalidInputException">Some unknowns are not determined, or the normal equations cannot hold the answer.</exception>
    public EstimationProblem(MeasurementModel model, CancellationToken cancellation = default)
    {
        (Model, Equations) = (model, model.Equations());
        var (matrix, order) = NormalMatrix.Of(model, Equations, cancellation);
        Complex[] rightHandSide = LeastSquares.RightHandSide(Equations, model.Unknowns);
        OptionRules.Require(
            Array.TrueForAll(rightHandSide, Complex.IsFinite),
            $"Some value over its variance is beyond the range of double precision. Choose other units.");
        _diagnosis = new Diagnosis(model, Equations, order, cancellation);
        Weighted = order is null ? null : new ScaledModel(Equations, row => row.Sigma, order, LeastPivot, cancellation);
        (_normal, Best) = Attempt(matrix, rightHandSide, cancellation) ?? throw new InvalidInputException(
            _diagnosis.Undetermined() ?? $"{Diagnosis.Lost}: in double precision they are singular. {Cause}");
        Gap = ErrorNorm.Of(_normal.Solution, Best.X);
    }

    public MeasurementModel Model { get; }

    /// <inheritdoc cref="MeasurementModel.Equations"/>
    public Equation[] Equations { get; }

    /// <summary>The normal equations may be real even so.</summary>
    public bool HasComplexMeasurements => Array.Exists(Equations, row => row.IsComplex);

    /// <summary>The factor of H over its sigmas. Null if the model is too large to factorise.</summary>
    public ScaledModel? Weighted { get; }

    /// <summary>The right answer.</summary>
    public LeastSquares Best { get; }

    /// <summary>The error of the normal equations' exact solution.</summary>
    public double Gap { get; }

    /// <summary>Why the normal equations are as bad as they are.</summary>
    public string Cause => _diagnosis.Cause(Weighted);

    public override SparseMatrix Couplings => _normal.Couplings;

    public override double[] Scale => _normal.Scale;

    public override Complex[] Readings => _normal.Readings;

    public override IReadOnlyList<string>? Ids => Model.UnknownIds;

    public override string RowNoun => "unknown";

    public override bool TakesReadings => false;

    public override string ReferenceName => Weighted is null ? "iterated least squares" : "sparse QR";

    public override Complex[] Reference(Complex[] readings) =>
        [.. Best.X.Zip(_normal.Reference([.. readings.Zip(Readings, Complex.Subtract)]), Complex.Add)];

    public override double Residual(Complex[] x, Complex[] readings) => _normal.Residual(x, readings);

    public Plan Choose(SolveOptions options, Site site, CancellationToken cancellation) => Gap <= options.Tolerance
        ? _normal.Choose(options, site, cancellation)
        : throw new InvalidInputException(
            Invariant($"{Diagnosis.Lost}: even their exact solution has an error of {Gap:0.#e0}, above --tol {options.Tolerance:0.##e0}. ")
            + Cause);

    private (LinearProblem, LeastSquares)? Attempt(SparseMatrix matrix, Complex[] rightHandSide, CancellationToken cancellation)
    {
        if (Weighted?.Factor.Deficiency > 0)
        {
            return null;
        }

        try
        {
            var normal = new LinearProblem(matrix, rightHandSide, cancellation);
            _ = normal.Solution;
            return LeastSquares.Of(Equations, Model.Unknowns, Weighted is null ? normal.Reference : Weighted.Solve) is { } best
                ? (normal, best)
                : null;
        }
        catch (InvalidInputException)
        {
            // That speaks of a matrix which the user never gave. The diagnosis speaks of the measurements.
            return null;
        }
    }
}
