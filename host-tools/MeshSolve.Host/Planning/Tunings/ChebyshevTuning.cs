using MeshSolve.Core.Methods;
using MeshSolve.Problems;
using static System.FormattableString;

namespace MeshSolve.Planning.Tunings;

internal sealed class ChebyshevTuning() : Tuning(Chebyshev.Kind())
{
    public override IEnumerable<Plan> Candidates(
        LinearProblem problem, SolveOptions options, int maxRounds, CancellationToken cancellation)
    {
        double low = options.Low ?? problem.Spectrum.Low, high = options.High ?? problem.Spectrum.High;
        OptionRules.Require(
            low > 1e-20 && low <= high && high < 1e20, $"Chebyshev's bounds must satisfy 0 < low ≤ high, not {low} and {high}.");
        return [new Plan(Method, low, high)];
    }

    public override Guarantee GuaranteeOf(LinearProblem problem, Plan plan, Schedule schedule) => plan.Parameters[1] >= problem.Spectrum.Max
        ? new(true, "it converges on every positive definite matrix")
        : new(false, Invariant($"--high is below the largest eigenvalue of J, {problem.Spectrum.Max:G6}"));

    /// <summary>Below a bound that the user set too high, the error shrinks at about the rate λmin / √(low · high).</summary>
    public override double? ProvenRate(LinearProblem problem, Plan plan)
    {
        var (low, high) = (plan.Parameters[0], plan.Parameters[1]);
        return low <= problem.Spectrum.Min ? Windows.ChebyshevRate(low, high) : problem.Spectrum.Low / Math.Sqrt(low * high);
    }
}
