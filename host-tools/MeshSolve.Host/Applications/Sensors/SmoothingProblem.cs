using System.Numerics;
using MeshSolve.Numerics;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Applications.Sensors;

/// <summary>The field that minimises a <see cref="SmoothingObjective"/>, posed either as it stands or as a linear system.</summary>
internal sealed class SmoothingProblem : SensorProblem
{
    private readonly LinearProblem? _linear;
    private readonly NewtonSolver _newton;
    private readonly CancellationToken _cancellation;

    /// <param name="network">It need not be connected.</param>
    /// <param name="readings">One for each sensor.</param>
    /// <param name="objective">What to minimise.</param>
    /// <param name="isLinear">Poses a quadratic objective as (I + αL) x = y, where I has a zero for each missing reading.</param>
    /// <param name="cancellation">Also cancels later reference solves.</param>
    /// <exception cref="InvalidInputException">A parameter or a reading is out of range.</exception>
    public SmoothingProblem(
        SensorNetwork network,
        IEnumerable<double> readings,
        SmoothingObjective objective,
        bool isLinear = false,
        CancellationToken cancellation = default)
        : base(network, readings)
    {
        objective.Check();
        if (isLinear && !objective.IsQuadratic)
        {
            throw new ArgumentException("Only a quadratic objective is a linear system.", nameof(isLinear));
        }

        Objective = objective;
        _cancellation = cancellation;
        _newton = new NewtonSolver(network, objective, cancellation);
        _linear = isLinear
            ? new LinearProblem(objective.Hessian(network, new double[Values.Length], Values), Readings, cancellation)
            : null;
        Scale = _linear?.Scale ?? [.. Enumerable.Repeat(1.0, Values.Length)];
    }

    public SmoothingObjective Objective { get; }

    /// <summary>The boards get a scaled linear system, and not the objective itself.</summary>
    public bool IsLinear => _linear is not null;

    public override SparseMatrix Couplings => _linear?.Couplings ?? base.Couplings;

    public override double[] Scale { get; }

    /// <summary>1 where float32 has room to spare, so that the plan shows its scales in the user's units.</summary>
    public override double Unit => base.Unit is var unit && (IsLinear || unit is < 1e-12 or > 1e12) ? unit : 1;

    public override string ReferenceName => NewtonSolver.Name;

    /// <summary>
    /// The convex methods serve a scale, --eta, their own names and --method glicd without --s. So they do --survive with a missing
    /// reading, where what is left of the linear system may be singular. The rest is linear.
    /// </summary>
    public static SmoothingProblem For(
        SolveOptions options,
        SensorNetwork network,
        IEnumerable<double> readings,
        SmoothingObjective objective,
        CancellationToken cancellation = default)
    {
        double[] values = [.. readings];
        bool asksForConvex = options.Eta is not null || options.Names("nesterov") || options.Names("convex-glicd")
            || (values.Any(double.IsNaN) ? options.Survive is not null : options.S is null && options.Names("glicd"));
        return new SmoothingProblem(network, values, objective, objective.IsQuadratic && !asksForConvex, cancellation);
    }

    public override Complex[] Reference(Complex[] readings) => [.. _newton.Minimise(WithGaps(readings), Fill(readings))];

    /// <summary>Where a search starts for a sensor without a reading: at the median, which no broken sensor can drag away.</summary>
    public double Fill(Complex[] readings) => Missing.Count == 0
        ? 0
        : WithGaps(readings).Where(value => !double.IsNaN(value)).Order().ElementAt((Size - Missing.Count) / 2);

    /// <summary>The objective's gradient.</summary>
    public override double Residual(Complex[] x, Complex[] readings) =>
        Vectors.MaxAbs(Objective.Gradient(Network, RealParts(x), WithGaps(readings))) / ErrorNorm.Denominator(readings);

    protected override Problem Over(SensorNetwork network, IEnumerable<double> readings) =>
        new SmoothingProblem(network, readings, Objective, isLinear: false, _cancellation);

    protected override Plan PlanFor(SolveOptions options, Site site, CancellationToken cancellation)
    {
        Plan plan = options.Survive is not null
            ? new SurvivalPlanner(options, site, cancellation).ForField(this)
            : _linear?.Choose(options, site, cancellation) ?? new ConvexPlanner(this, options, site, cancellation).Choose();
        return Network.Parts.Count == 1 ? plan : plan with
        {
            Warnings = [.. plan.Warnings, $"The network is not connected, so each part is smoothed by itself. {Network.DescribeParts()}"],
        };
    }
}
