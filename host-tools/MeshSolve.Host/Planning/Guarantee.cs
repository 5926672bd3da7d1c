using MeshSolve.Planning.Tunings;
using MeshSolve.Problems;
using static System.FormattableString;

namespace MeshSolve.Planning;

/// <summary>What theory says of a plan on a problem.</summary>
/// <param name="Holds">Convergence is proven, in exact arithmetic.</param>
/// <param name="Why">The reason, as a clause.</param>
internal readonly record struct Guarantee(bool Holds, string Why)
{
    public static Guarantee Of(LinearProblem problem, Plan plan, Schedule schedule) =>
        plan.Outer is not { } outer ? Tuning.Of(plan.Method).GuaranteeOf(problem, plan, schedule)
        : (1 - outer.S) * problem.WalkRadius.Bound < 1 ? new(true, "s makes the inner system walk-summable")
        : new(false, Invariant($"the inner system is walk-summable only for s above {DoubleLoopThreshold(problem):G4}"));

    public static string WalkSummability(LinearProblem problem) =>
        Invariant($"J is {(problem.IsWalkSummable ? "" : "not ")}walk-summable (ρ(|R|) = {problem.WalkRadius.Estimate:G6})");

    /// <summary>Above this s, the double loop's inner system is walk-summable.</summary>
    public static double DoubleLoopThreshold(LinearProblem problem) => Math.Max(0, 1 - (1 / problem.WalkRadius.Bound));

    /// <summary>Above this s, damped Jacobi converges in lockstep. It is negative where plain Jacobi does.</summary>
    public static double JacobiThreshold(LinearProblem problem) => 1 - (2 / problem.Spectrum.High);
}
