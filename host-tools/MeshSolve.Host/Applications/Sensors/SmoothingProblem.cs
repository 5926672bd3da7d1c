using System.Numerics;
using MeshSolve.Numerics;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Applications.Sensors;

/// <summary>The field that minimises a <see cref="SmoothingObjective"/>, posed either for convex GLiCD or for the linear methods.</summary>
internal sealed class SmoothingProblem : SensorProblem, IPlansItself
{
    private readonly LinearProblem? _linear;
    private readonly NewtonSolver _newton;

    /// <param name="network">It need not be connected.</param>
    /// <param name="readings">One for each sensor.</param>
    /// <param name="objective">What to minimise.</param>
    /// <param name="isLinear">Poses a quadratic objective as (I + αL) x = y.</param>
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
        _newton = new NewtonSolver(network, objective, cancellation);
        _linear = isLinear
            ? new LinearProblem(ProblemGenerator.Averaging(Readings.Length, network.Links, objective.Alpha), Readings, cancellation)
            : null;
    }

    public SmoothingObjective Objective { get; }

    /// <summary>The boards get a scaled linear system, and not the objective itself.</summary>
    public bool IsLinear => _linear is not null;

    public override SparseMatrix Couplings => _linear?.Couplings ?? base.Couplings;

    public override double[] Scale => _linear?.Scale ?? base.Scale;

    /// <summary>1 where float32 has room to spare, so that the plan shows its scales in the user's units.</summary>
    public override double Unit => base.Unit is var unit && (IsLinear || unit is < 1e-12 or > 1e12) ? unit : 1;

    public override string ReferenceName => NewtonSolver.Name;

    /// <summary>Convex GLiCD serves a scale, --eta, and --method glicd without --s. The linear methods serve the rest.</summary>
    public static SmoothingProblem For(
        SolveOptions options,
        SensorNetwork network,
        IEnumerable<double> readings,
        SmoothingObjective objective,
        CancellationToken cancellation = default)
    {
        bool asksForConvex = options.Eta is not null || (options.S is null && options.Names("glicd"));
        return new SmoothingProblem(network, readings, objective, objective.IsQuadratic && !asksForConvex, cancellation);
    }

    public override Complex[] Reference(Complex[] readings) => [.. _newton.Minimise(RealParts(readings))];

    /// <summary>The objective's gradient.</summary>
    public override double Residual(Complex[] x, Complex[] readings) =>
        Vectors.MaxAbs(Objective.Gradient(Network, RealParts(x), RealParts(readings))) / ErrorNorm.Denominator(readings);

    public Plan Choose(SolveOptions options, Site site, CancellationToken cancellation)
    {
        Plan plan = _linear?.Choose(options, site, cancellation) ?? new ConvexPlanner(this, options, cancellation).Choose();
        return Network.Parts.Count == 1 ? plan : plan with
        {
            Warnings = [.. plan.Warnings, $"The network is not connected, so each part is smoothed by itself. {Network.DescribeParts()}"],
        };
    }
}
