using System.Numerics;
using MeshSolve.Core.Methods;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;
using static System.FormattableString;

namespace MeshSolve.Solving;

/// <summary>
/// Says why a solve fell short, and what to try. It names a cause only where a dry run on the boards' own readings has shown it, and
/// suggests only what is not in use and goes with the options.
/// </summary>
/// <param name="deployment">What the boards ran.</param>
/// <param name="harvest">What they handed in.</param>
/// <param name="solution">The reference solution for their readings.</param>
internal sealed class Advice(Deployment deployment, Harvest harvest, Complex[] solution)
{
    private const double VisitsPerTrial = 6e7;

    /// <summary>Beyond these, h leaves float32 too little room for a method's growth or for its last digits.</summary>
    private const double LargestSafe = 1e28, SmallestSafe = 1e-28;

    private const double StrandedSteps = 1e3;

    private readonly Plan _plan = deployment.Plan;
    private readonly int _rounds = harvest.Statuses.Max(status => status.Rounds);

    private bool IsFloat32 => !_plan.Method.Has(MethodTraits.Exact | MethodTraits.Special);

    private bool IsDirect => _plan.Method.Has(MethodTraits.Direct);

    /// <summary>A solve that began its epoch has as many steps as its rounds take, and at most one before them.</summary>
    private bool IsWarm => harvest.Statuses.Any(
        status => status.Step > (status.Rounds + 1) * (_plan.Method.Has(MethodTraits.TwoExchanges) ? 2 : 1));

    /// <summary>How to get to a method that always converges and has no float32 floor, unless one is in use.</summary>
    private string? Better =>
        (IsFloat32 ? "chebyshev" : _plan.Method.Id == ConvexGlicd.Kind().Id ? "nesterov" : null) is { } name
            ? $"--method {name}"
                + (deployment.Schedule == Schedule.Lockstep ? "" : " with --schedule lockstep")
                + (deployment.WantsVariances ? " without --variances" : _plan.Outer is null ? "" : " without --double-loop")
            : null;

    private string OrBetter => Better is { } better ? $", or try {better}" : "";

    private int TrialRounds => (int)Math.Min(
        DryRun.RoundsFor(deployment.Problem, VisitsPerTrial), 500 + (4L * Math.Max(_rounds, _plan.ExpectedRounds ?? 0)));

    public string IfOutOfRounds() => deployment.Schedule == Schedule.Lockstep && FreshStart()?.RoundsToTolerance is int needed
        ? $"Raise --max-rounds: a dry run needs {Plural.Of(needed, "round")}, and boards a few more to stop."
        : $"Raise --max-rounds{OrBetter}.";

    public string IfDiverged()
    {
        Trial? fresh = FreshStart();
        return OutOfRange(fresh) ?? Inherited(fresh) ?? _plan.IfDiverged
            ?? (Better is { } better ? $"Try {better}, which converges for any readings." : "Provision again with the present readings.");
    }

    public string IfStalled()
    {
        Trial? fresh = FreshStart();
        return Inherited(fresh) ?? Stranded() ?? OutOfRange(fresh) ?? fresh switch
        {
            null when IsDirect => "The method is direct, so what is left is rounding. Raise --tol.",
            { RoundsToTolerance: not null } when deployment.Schedule != Schedule.Lockstep =>
                "A dry run in lockstep reaches it: try --schedule lockstep.",
            { RoundsToTolerance: int needed } when needed > _rounds =>
                Invariant($"The boards stopped too soon, since a dry run reaches it in round {needed}. Try --rounds {2 * needed}."),
            { RoundsToTolerance: null, HasDiverged: false } when fresh.Errors.Count < TrialRounds =>
                $"A dry run levels off too{(IsFloat32 ? ", at float32's floor" : "")}. Raise --tol{OrBetter}.",
            _ => $"Raise --tol{OrBetter}.",
        };
    }

    /// <summary>Null for a direct method, whose jobs hold for their own layout only, and where boards may have left.</summary>
    private Trial? FreshStart() => IsDirect || deployment.Survives
        ? null
        : new DryRun(deployment.Problem, _plan, harvest.Readings, solution).RunTo(deployment.Tolerance, TrialRounds);

    private string? Inherited(Trial? fresh) => IsWarm && fresh?.RoundsToTolerance is int needed
        ? $"The boards went on from earlier readings, and a dry run from a fresh start needs only {Plural.Of(needed, "round")}. "
            + (harvest.Statuses.Any(status => status.Level == BoardStatus.FirstLevel)
                ? "Provision again with the present readings, and flash the boards that have firmware 0.1.0."
                : $"Provision again with the present readings{OrBetter}.")
        : null;

    /// <summary>Where the worst row has no reading, and far to go on links that pull no harder than the step scale.</summary>
    private string? Stranded()
    {
        Problem problem = deployment.Problem;
        int row = Enumerable.Range(0, solution.Length).MaxBy(row => (harvest.X[row] - solution[row]).Magnitude);
        double steps = (harvest.X[row] - solution[row]).Magnitude / problem.Unit
            * _plan.NamedParameters.GetValueOrDefault(Nesterov.InverseStepScale);
        return problem.HasReading(row) || !(steps > StrandedSteps) ? null
            : Invariant($"The worst is {problem.NameOf(row)}, which has no reading and is {steps:0e0} step scales from its answer: ")
                + "too far for its links to pull it. List the far reading beside it in --missing, or raise --step-scale.";
    }

    private string? OutOfRange(Trial? fresh)
    {
        var (readings, scale) = (harvest.Readings, deployment.Problem.Scale);
        int row = Enumerable.Range(0, readings.Length).MaxBy(row => readings[row].Magnitude * scale[row]);
        double largest = readings[row].Magnitude * scale[row] / deployment.Problem.Unit;
        return fresh is not { RoundsToTolerance: null } || largest is 0 or (> SmallestSafe and < LargestSafe) ? null
            : Invariant($"The largest reading, {readings[row].Magnitude:0.##e0} in size at {deployment.Problem.NameOf(row)}, ")
                + "is too far from those that the job was provisioned with for its float32 messages. "
                + "Correct the reading, or provision again with the present ones.";
    }
}
