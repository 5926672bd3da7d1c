using MeshSolve.Core.Methods;
using MeshSolve.Problems;

namespace MeshSolve.Planning.Tunings;

/// <summary>What the planner knows of an iterative method. This class goes by its traits; one with more to say has a subclass.</summary>
internal class Tuning(MethodKind method)
{
    /// <summary>The share of its error that an outer turn's inner rounds may leave.</summary>
    private const double InnerLeftover = 0.05;

    private const int MaxInnerRounds = 5_000;
    private const int InnerRoundsWithoutGuarantee = 50;

    private static readonly Tuning[] Subclasses =
        [new ChebyshevTuning(), new GlicdTuning(), new JacobiTuning(), new MinSumFrozenTuning(), new MinSumMinTuning()];

    public MethodKind Method => method;

    /// <summary>The lowest s that a user may ask for.</summary>
    public virtual double LowestS => -100;

    /// <summary>The lowest s that is worth a dry run, in tenths.</summary>
    protected virtual int LowestTenth => 0;

    public static Tuning Of(MethodKind method) => Array.Find(Subclasses, tuning => tuning.Method.Id == method.Id) ?? new(method);

    /// <summary>
    /// The settings that are worth a dry run; the first is the one to trust when dry runs cannot tell. There are none if the method's
    /// constants do not exist for this matrix, or are not found in <paramref name="maxRounds"/>.
    /// </summary>
    public virtual IEnumerable<Plan> Candidates(
        LinearProblem problem, SolveOptions options, int maxRounds, CancellationToken cancellation) =>
        options.DoubleLoop ? DoubleLoops(problem, options.S)
        : method.Parameters.Length == 0 ? [new Plan(method)]
        : (options.S is double given ? [given] : Dampings(problem)).Distinct().Select(s => new Plan(method, s));

    /// <summary>What theory says of the method by itself, outside the double loop.</summary>
    public virtual Guarantee GuaranteeOf(LinearProblem problem, Plan plan, Schedule schedule) =>
        method.Has(MethodTraits.Direct) ? new(true, "it is exact on every positive definite matrix")
        : method.Has(MethodTraits.WalkSummableSuffices) ? new(problem.IsWalkSummable, Guarantee.WalkSummability(problem))
        : new(false, "no condition for its convergence is known");

    /// <summary>Where theory gives it: the error shrinks by the factor e every 1 / rate rounds, whatever b is.</summary>
    public virtual double? ProvenRate(LinearProblem problem, Plan plan) => null;

    protected virtual IEnumerable<double> Dampings(LinearProblem problem)
    {
        double safe = problem.IsWalkSummable ? 0 : Math.Ceiling(100 * Guarantee.DoubleLoopThreshold(problem)) / 100;
        return [Math.Min(safe, 0.999), .. Enumerable.Range(LowestTenth, 10 - LowestTenth).Select(tenths => tenths / 10.0)];
    }

    private IEnumerable<Plan> DoubleLoops(LinearProblem problem, double? given)
    {
        double threshold = Guarantee.DoubleLoopThreshold(problem);
        double[] shares = [0.2, 0.05, 0.1, 0.35, 0.5];
        foreach (double s in given is null ? shares.Select(share => threshold + (share * (1 - threshold))) : [given.Value])
        {
            double contraction = (1 - s) * problem.WalkRadius.Bound;
            double rounds = contraction < 1 ? Math.Log(InnerLeftover) / Math.Log(contraction) : InnerRoundsWithoutGuarantee;
            yield return new Plan(method, new double[method.Parameters.Length])
            {
                Outer = new OuterLoop(s, (int)Math.Clamp(Math.Ceiling(rounds), 1, MaxInnerRounds)),
            };
        }
    }
}
