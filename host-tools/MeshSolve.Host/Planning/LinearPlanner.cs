using MeshSolve.Core.Methods;
using MeshSolve.Planning.Tunings;
using MeshSolve.Problems;
using static System.FormattableString;

namespace MeshSolve.Planning;

/// <summary>Chooses the iterative method for A x = b and its parameters, from the spectrum and from dry runs of bounded cost.</summary>
/// <remarks>A job that stays on boards will meet other readings, so its b proves nothing, and its plan rests on the worst one.</remarks>
internal sealed class LinearPlanner(LinearProblem problem, SolveOptions options, CancellationToken cancellation)
{
    /// <summary>The rows and edges that one dry run may visit: about a fifth of a second.</summary>
    private const double VisitsPerTrial = 6e7;

    private const int MaxTrialRounds = 200_000;

    private readonly int _trialRounds = Math.Min(DryRun.RoundsFor(problem, VisitsPerTrial), MaxTrialRounds);

    public Plan Choose()
    {
        MethodKind? named = MethodNames.Parse(options.Method);
        MethodRules.CheckParameters(named, options);
        if (named is not null && MethodRules.Obstacle(named, problem, options) is { } obstacle)
        {
            throw new InvalidInputException(obstacle);
        }

        Plan plan = named is not null ? Tune(named)
            : MethodRules.Obstacle(Chebyshev.Kind(), problem, options) is null ? ChallengeChebyshev()
            : BestOfAll();
        var guarantee = Guarantee.Of(problem, plan, options.Schedule);
        bool isProvenByDryRun =
            named is null && options is { Schedule: Schedule.Lockstep, StaysOnBoards: false } && plan.ExpectedRounds is not null;
        return guarantee.Holds || isProvenByDryRun ? plan : plan with
        {
            Warnings = [$"{plan.Method.Name} is not guaranteed to converge here: {guarantee.Why}."],
            IfDiverged = $"{char.ToUpperInvariant(guarantee.Why[0])}{guarantee.Why[1..]}. {Remedy(plan, isNamed: named is not null)}",
        };
    }

    /// <summary>Only what is not in use, and goes with the other options.</summary>
    private string Remedy(Plan plan, bool isNamed) =>
        options.Schedule != Schedule.Lockstep ? $"Try --schedule lockstep{(isNamed ? " with --method auto" : "")}."
        : options.High is not null ? "Leave --high out."
        : plan.Outer is not null ? "Leave --s out, or try one nearer to 1."
        : options.Variances ? (isNamed ? "Try --method auto." : "Leave --variances out.")
        : plan.Method.Parameters.Contains("s") ? "Try --method auto, or an --s nearer to 1."
        : plan.Method.Has(MethodTraits.InnerLoop)
            ? "Try --method auto, --method glicd or --double-loop, which all handle any positive definite matrix."
        : "Try --method auto or --method glicd, which both handle any positive definite matrix.";

    private Plan Tune(MethodKind method)
    {
        Plan[] candidates = [.. Candidates(method, MaxTrialRounds)];
        if (candidates.Length == 0)
        {
            throw new InvalidInputException(
                $"{method.Name} cannot work on this matrix: min-sum's μ has no fixed point, and {Guarantee.WalkSummability(problem)}. " +
                "Try --method auto.");
        }

        Plan plan = Rate(Best(candidates));
        string why = candidates.Length == 1 ? "as asked" : $"the best of {candidates.Length} dry runs";
        return plan with { Reason = $"{plan.Label}, {why}" };
    }

    /// <summary>Auto, where the options rule Chebyshev out.</summary>
    private Plan BestOfAll()
    {
        Plan[] candidates = [.. Rivals().SelectMany(method => Candidates(method, _trialRounds))];
        Plan plan = Rate(Best(candidates));
        return plan with { Reason = $"{plan.Label}: the best in dry runs of the methods that suit the options" };
    }

    /// <summary>
    /// Auto. Chebyshev always works and is nearly always fastest; another method takes its place by beating it in a dry run.
    /// </summary>
    private Plan ChallengeChebyshev()
    {
        Plan chebyshev = Rate(Candidates(Chebyshev.Kind(), 0).Single()), best = chebyshev;
        int chebyshevRounds = chebyshev.ExpectedRounds ?? int.MaxValue;

        // The rivals all compute in float32, and a large problem cannot afford them, unless it is a forest, where min-sum is exact.
        bool isForest = problem.Couplings.EntryCount < 2 * problem.Size && IsForest();
        bool canCompare = !options.StaysOnBoards && options.Tolerance >= 1e-7 && (chebyshevRounds <= _trialRounds || isForest);
        IEnumerable<MethodKind> rivals = !canCompare ? [] : chebyshevRounds <= _trialRounds ? Rivals() : [MinSumFrozen.Kind()];
        foreach (MethodKind method in rivals)
        {
            foreach (Plan rival in Candidates(method, (int)Math.Min(_trialRounds, (20L * chebyshevRounds) + 100)).Take(8))
            {
                best = Challenge(rival, Math.Min(best.ExpectedRounds ?? int.MaxValue, _trialRounds)) ?? best;
            }
        }

        string rounds = Plural.Of(best.ExpectedRounds ?? chebyshevRounds, "round");
        string why = !ReferenceEquals(best, chebyshev) ? Invariant($"{rounds} in a dry run, against {chebyshevRounds:N0} for chebyshev")
            : canCompare ? $"{rounds} in a dry run, the fewest of the methods tried"
            : options.Tolerance < 1e-7 ? "the only method that reaches a tolerance below float32's"
            : options.StaysOnBoards ? $"it converges for every right-hand side, for this one in about {rounds}"
            : $"it converges on every positive definite matrix, here in at most about {rounds}";
        return best with { Reason = $"{best.Label}: {why}" };
    }

    private IEnumerable<Plan> Candidates(MethodKind method, int maxRounds) =>
        Tuning.Of(method).Candidates(problem, options, maxRounds, cancellation);

    /// <summary>The float32 methods that auto considers, the cheapest rounds first so that they win ties.</summary>
    private IEnumerable<MethodKind> Rivals() => MethodNames.Linear
        .Where(method => !method.Has(MethodTraits.Exact | MethodTraits.Direct | MethodTraits.TwoExchanges))
        .Where(method => MethodRules.Obstacle(method, problem, options) is null)
        .Where(method => options.Schedule == Schedule.Lockstep || method.Has(MethodTraits.WalkSummableSuffices) || !problem.IsWalkSummable)
        .OrderBy(method => method.Has(MethodTraits.WideSlots));

    private bool IsForest() => problem.Couplings.EntryCount / 2 == problem.Size - Numerics.GraphFacts.Components(problem.Couplings).Count;

    /// <summary>
    /// The rival, if it reaches the tolerance in fewer rounds and is well clear of its floor by the time the boards would stop.
    /// </summary>
    private Plan? Challenge(Plan rival, int roundsToBeat)
    {
        var run = new DryRun(problem, rival);
        Trial trial = run.RunTo(options.Tolerance, roundsToBeat - 1, cancellation);
        if (trial.RoundsToTolerance is not int rounds)
        {
            return null;
        }

        Trial sequel = run.RunTo(tolerance: -1, rounds + 10, cancellation);
        return sequel.Errors.Skip(sequel.Errors.Count / 2).All(error => error <= 0.7 * options.Tolerance) ? Rated(rival, trial) : null;
    }

    /// <summary>
    /// The candidate with the fewest rounds; failing that the one that got furthest, if it got anywhere; failing that the first.
    /// </summary>
    private Plan Best(Plan[] candidates)
    {
        if (candidates.Length == 1)
        {
            return candidates[0];
        }

        // Compared above the float32 floor, so that the fastest wins and not the luckiest in rounding.
        double tolerance = Math.Max(options.Tolerance, Math.Min(1e-7 * problem.Spectrum.Condition, 1e-2));
        (Plan Plan, int Rounds, double Error) best = (candidates[0], Math.Max(_trialRounds / 2, 1) + 1, 0.1);
        foreach (Plan candidate in candidates)
        {
            Trial trial = options.StaysOnBoards
                ? DryRun.Fade(problem, candidate, best.Rounds - 1, cancellation)
                : DryRun.Try(problem, candidate, tolerance, best.Rounds - 1, cancellation);
            if (trial.RoundsToTolerance is int rounds)
            {
                best = (candidate, rounds, 0);
            }
            else if (trial.LastError < best.Error)
            {
                best = (candidate, best.Rounds, trial.LastError);
            }
        }

        return best.Plan;
    }

    private Plan Rate(Plan plan) => Tuning.Of(plan.Method).ProvenRate(problem, plan) is double rate
        ? Rated(plan, rate)
        : Rated(plan, DryRun.Try(problem, plan, options.Tolerance, _trialRounds, cancellation));

    private Plan Rated(Plan plan, Trial trial)
    {
        double s = plan.Outer?.S ?? (plan.Method.Parameters.Contains("s") ? plan.Parameters[0] : 0);
        double SlowestRate() => (1 - s) * problem.Spectrum.Low / (plan.Outer?.InnerRounds ?? 1);
        int window = Windows.ForTrial(trial, SlowestRate);
        if (options.StaysOnBoards && DryRun.Fade(problem, plan, _trialRounds, cancellation) is { HasDiverged: false } worst)
        {
            bool hasFaded = worst.RoundsToTolerance is not null;
            window = Math.Max(window, hasFaded ? Windows.ForTrial(worst, SlowestRate) : Windows.ForRate(SlowestRate()));
        }

        return Windowed(plan, trial, window) with { ExpectedRounds = trial.RoundsToTolerance };
    }

    private Plan Rated(Plan plan, double rate)
    {
        int bound = (int)Math.Min(Math.Ceiling(Math.Log(2 / options.Tolerance) / rate) + 1, int.MaxValue);
        Trial? trial = bound <= _trialRounds
            ? DryRun.Try(problem, plan, options.Tolerance, (int)Math.Min(3L * bound + 50, int.MaxValue), cancellation)
            : null;
        return Windowed(plan, trial, Windows.ForRate(rate)) with { ExpectedRounds = trial?.RoundsToTolerance ?? bound };
    }

    /// <summary>Allows for rows of unlike scale: by the dry run where that speaks for the boards, and otherwise by a bound.</summary>
    private Plan Windowed(Plan plan, Trial? trial, int window)
    {
        if (trial?.HasDiverged != true && (options.StaysOnBoards || trial?.RoundsToTolerance is null || options.Schedule == Schedule.Async))
        {
            double[] scale = problem.Scale;
            double largestInJ = options.StaysOnBoards
                ? 1 / scale.Min()
                : problem.Solution.Select((x, row) => x.Magnitude / scale[row]).Max() / ErrorNorm.Denominator(problem.Solution);
            window = Windows.ForSpread(window, largestInJ * scale.Max());
        }

        // Within a turn of the double loop the estimates come to rest, so a window must span whole turns.
        int turn = plan.Outer?.InnerRounds ?? 1;
        window = turn * Math.Min((window + turn - 1) / turn, Core.Limits.MaxRounds / turn);
        return plan with { Trial = trial, WindowRounds = trial is null ? window : Windows.PastPlateaus(trial, window, turn) };
    }
}
