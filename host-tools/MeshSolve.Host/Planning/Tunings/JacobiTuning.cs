using MeshSolve.Core.Methods;
using MeshSolve.Problems;
using static System.FormattableString;

namespace MeshSolve.Planning.Tunings;

internal sealed class JacobiTuning() : Tuning(Jacobi.Kind())
{
    public override Guarantee GuaranteeOf(LinearProblem problem, Plan plan, Schedule schedule)
    {
        double s = plan.Parameters[0], threshold = schedule == Schedule.Lockstep ? Guarantee.JacobiThreshold(problem) : 0;
        return schedule != Schedule.Lockstep && s >= 0 ? base.GuaranteeOf(problem, plan, schedule)
            : s > threshold ? new(true, "(1 − s) λmax is below 2")
            : new(false, Invariant($"it needs s above {threshold:G4}"));
    }

    /// <summary>Plain Jacobi wherever it takes at most twice the rounds of the best damping.</summary>
    protected override IEnumerable<double> Dampings(LinearProblem problem)
    {
        var (low, high) = (problem.Spectrum.Low, problem.Spectrum.High);
        double plainFactor = Math.Max(1 - low, high - 1), bestFactor = (high - low) / (high + low);
        return [plainFactor * plainFactor <= bestFactor || high + low <= 2 ? 0 : 1 - (1.96 / (low + high))];
    }
}
