using MeshSolve.Core.Methods;
using MeshSolve.Problems;

namespace MeshSolve.Planning;

/// <summary>The settings of a method that are worth a dry run. The first is the one to trust when dry runs cannot tell.</summary>
internal sealed class Candidates(LinearProblem problem, SolveOptions options, CancellationToken cancellation)
{
    /// <summary>The share of its error that an outer turn's inner rounds may leave.</summary>
    private const double InnerLeftover = 0.05;

    private const int MaxInnerRounds = 5_000;
    private const int InnerRoundsWithoutGuarantee = 50;

    /// <param name="method">The method.</param>
    /// <param name="maxRounds">The most rounds to spend on preparing constants for it.</param>
    /// <returns>Nothing if the method's constants do not exist for this matrix, or were not found in time.</returns>
    public IEnumerable<Plan> For(MethodKind method, int maxRounds)
    {
        if (options.DoubleLoop)
        {
            return DoubleLoops(method);
        }

        if (method.Is(Chebyshev.Kind()))
        {
            return [ChebyshevPlan()];
        }

        if (method.Is(MinSumFrozen.Kind()))
        {
            return FixedPointOfMu(maxRounds) is { } mu ? [new Plan(method) { EdgeConstants = mu }] : [];
        }

        return method.Parameters.Length == 0 ? [new Plan(method)] : Dampings(method).Distinct().Select(s => new Plan(method, s));
    }

    public Plan ChebyshevPlan()
    {
        double low = options.Low ?? problem.Spectrum.Low, high = options.High ?? problem.Spectrum.High;
        OptionRules.Require(
            low > 1e-20 && low <= high && high < 1e20, $"Chebyshev's bounds must satisfy 0 < low ≤ high, not {low} and {high}.");
        return new Plan(Chebyshev.Kind(), low, high);
    }

    private IEnumerable<double> Dampings(MethodKind method)
    {
        if (options.S is double given)
        {
            return [given];
        }

        if (method.Is(Jacobi.Kind()))
        {
            return [JacobiDamping()];
        }

        double safe = problem.IsWalkSummable ? 0 : Math.Ceiling(100 * Guarantee.DoubleLoopThreshold(problem)) / 100;
        int lowestTenth = method.Is(MinSumMin.Kind()) ? -3 : 0;
        return [Math.Min(safe, 0.999), .. Enumerable.Range(lowestTenth, 10 - lowestTenth).Select(tenths => tenths / 10.0)];
    }

    /// <summary>Plain Jacobi wherever it takes at most twice the rounds of the best damping.</summary>
    private double JacobiDamping()
    {
        var (low, high) = (problem.Spectrum.Low, problem.Spectrum.High);
        double plainFactor = Math.Max(1 - low, high - 1), bestFactor = (high - low) / (high + low);
        return plainFactor * plainFactor <= bestFactor || high + low <= 2 ? 0 : 1 - (1.96 / (low + high));
    }

    private IEnumerable<Plan> DoubleLoops(MethodKind inner)
    {
        double threshold = Guarantee.DoubleLoopThreshold(problem);
        double[] shares = [0.2, 0.05, 0.1, 0.35, 0.5];
        foreach (double s in options.S is double given ? [given] : shares.Select(share => threshold + (share * (1 - threshold))))
        {
            double contraction = (1 - s) * problem.WalkRadius.Bound;
            double rounds = contraction < 1 ? Math.Log(InnerLeftover) / Math.Log(contraction) : InnerRoundsWithoutGuarantee;
            yield return new Plan(inner, new double[inner.Parameters.Length])
            {
                Outer = new OuterLoop(s, (int)Math.Clamp(Math.Ceiling(rounds), 1, MaxInnerRounds)),
            };
        }
    }

    /// <summary>Runs min-sum until μ stands still. It only ever rises, so in float32 it does stand still, or turns ill-posed.</summary>
    private float[]? FixedPointOfMu(int maxRounds)
    {
        BlockRunner run = new DryRun(problem, new Plan(MinSum.Kind())).Block;
        int[] source = run.Job.Block.Source;
        float[] mu = new float[source.Length];
        for (int round = 0; round <= maxRounds && !run.Method.IsIllPosed; round++, run.Step())
        {
            cancellation.ThrowIfCancellationRequested();
            bool hasRisen = false;
            for (int edge = 0; edge < mu.Length; edge++)
            {
                float incoming = run.Inbox[run.Method.EvenWidth * source[edge]];
                hasRisen |= incoming > mu[edge];
                mu[edge] = Math.Max(mu[edge], incoming);
            }

            if (!hasRisen)
            {
                return mu;
            }
        }

        return null;
    }
}
