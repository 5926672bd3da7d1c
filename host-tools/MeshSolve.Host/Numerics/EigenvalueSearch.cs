namespace MeshSolve.Numerics;

/// <summary>An extreme eigenvalue lies between these two.</summary>
/// <param name="Estimate">The inner end, and usually much the nearer.</param>
/// <param name="Bound">The outer end: no eigenvalue lies beyond it.</param>
internal readonly record struct Bracket(double Estimate, double Bound)
{
    public Bracket Negated() => new(-Estimate, -Bound);
}

/// <summary>
/// Narrows brackets round the extreme eigenvalues of a matrix. Lanczos gives the estimate. The bound is the first of these to come
/// near enough to it: the one known beforehand, a shift at which a cheap Cholesky factorisation succeeds, or what Lanczos rules out.
/// </summary>
internal sealed class EigenvalueSearch
{
    /// <summary>Matrices whose Lanczos step is this cheap get narrow brackets whatever was asked.</summary>
    private const double SmallStepWork = 40_000;
    private const double SmallMatrixTolerance = 1e-4;

    /// <summary>Lanczos gets this many steps before factorising is considered, and a factorisation may cost as much as they did.</summary>
    private const int StepsBeforeCholesky = 150;
    private const double NegligibleCholeskyWork = 2e7;

    /// <summary>After this many multiplications and steps, a bracket ten times as wide is better than waiting.</summary>
    private const double PatientWork = 1e9;
    private const int PatientSteps = 300;
    private const int MaxSteps = 200_000;

    private readonly HermitianOperator _matrix;
    private readonly Lanczos _lanczos;
    private readonly Lazy<CholeskyPlan?> _cheapCholesky;
    private readonly double _roundingError;
    private readonly CancellationToken _cancellation;

    /// <param name="matrix">The matrix.</param>
    /// <param name="norm">A bound on the size of its eigenvalues, which sets the size of rounding errors.</param>
    /// <param name="skipConstant">Ignores the eigenvalue of the constant vector.</param>
    /// <param name="cancellation">Cancels any search.</param>
    public EigenvalueSearch(HermitianOperator matrix, double norm, bool skipConstant, CancellationToken cancellation)
    {
        _matrix = matrix;
        _lanczos = new Lanczos(matrix, skipConstant);
        _roundingError = matrix.Rounding * norm;
        _cancellation = cancellation;

        // A factorisation cannot leave an eigenvector out.
        double cheapWork = Math.Max(NegligibleCholeskyWork, StepsBeforeCholesky * matrix.StepWork);
        _cheapCholesky = new(() => skipConstant ? null : CholeskyPlan.Within(cheapWork, matrix, cancellation));
        _lanczos.Advance(10, cancellation);
    }

    /// <summary>Narrows what is <paramref name="known"/> to a width of <paramref name="tolerance"/> times the eigenvalue.</summary>
    public Bracket Lowest(Bracket known, double tolerance) => Narrow(known, tolerance, sign: 1);

    /// <inheritdoc cref="Lowest"/>
    public Bracket Highest(Bracket known, double tolerance) => Narrow(known.Negated(), tolerance, sign: -1).Negated();

    private Bracket Narrow(Bracket known, double tolerance, int sign)
    {
        Bracket found = Search(known, _matrix.StepWork <= SmallStepWork ? SmallMatrixTolerance : tolerance, sign);
        return found with { Bound = Math.Min(found.Bound, found.Estimate) - _roundingError };
    }

    /// <summary>Brackets the lowest eigenvalue of sign · M.</summary>
    private Bracket Search(Bracket bracket, double tolerance, int sign)
    {
        while (true)
        {
            bracket = bracket with { Estimate = Math.Min(bracket.Estimate, _lanczos.Lowest(sign)) };
            bool impatient = _lanczos.Steps > PatientSteps && _lanczos.Steps * _matrix.StepWork > PatientWork;
            double wanted = Below(bracket.Estimate, impatient ? 10 * tolerance : tolerance);
            if (bracket.Bound >= wanted)
            {
                return bracket;
            }

            bool finished = _lanczos.RulesOut(wanted, sign) || _lanczos.IsExhausted || _lanczos.Steps >= MaxSteps;
            if ((finished || _lanczos.Steps >= StepsBeforeCholesky) && _cheapCholesky.Value is { } cholesky)
            {
                return Bisect(bracket, tolerance, shift => cholesky.Factorise(shift, sign) is not null);
            }

            if (finished)
            {
                return bracket with { Bound = Bisect(bracket, tolerance / 10, value => _lanczos.RulesOut(value, sign)).Bound };
            }

            _lanczos.Advance(Math.Max(10, _lanczos.Steps / 8), _cancellation);
        }
    }

    private Bracket Bisect(Bracket bracket, double tolerance, Func<double, bool> isBound)
    {
        // The estimate is usually good, so the first trial, just below it, is usually the last.
        double trial = Below(bracket.Estimate, tolerance);
        while (bracket.Bound < Below(bracket.Estimate, tolerance))
        {
            bracket = isBound(trial) ? bracket with { Bound = trial } : bracket with { Estimate = trial };

            // The eigenvalue may be orders of magnitude nearer to zero, so halve on a scale that is logarithmic down to rounding.
            double middle = (Math.Asinh(bracket.Estimate / _roundingError) + Math.Asinh(bracket.Bound / _roundingError)) / 2;
            trial = _roundingError * Math.Sinh(middle);
        }

        return bracket;
    }

    private double Below(double estimate, double tolerance) => estimate - Math.Max(tolerance * Math.Abs(estimate), _roundingError);
}
