using MeshSolve.Core;
using MeshSolve.Problems;

namespace MeshSolve.Planning;

/// <summary>
/// A problem, a plan and a layout: all that makes up the boards' jobs, and all that the host needs to judge their answer.
/// </summary>
internal sealed record Deployment(Problem Problem, Plan Plan, Layout Layout)
{
    private const int DefaultMaxRounds = 100_000;
    private const int QuickPeriodMs = 2 * Limits.TickMs;
    private const int WifiPeriodMs = 150;

    /// <summary>Tells this provisioning from every other. Never 0.</summary>
    public long JobId { get; init; } = 1;

    public Schedule Schedule { get; init; }

    /// <summary>On the asynchronous schedule, a board updates at least this often.</summary>
    public int AsyncPeriodMs { get; init; } = QuickPeriodMs;

    public double Tolerance { get; init; } = 1e-5;

    public int MaxRounds { get; init; } = DefaultMaxRounds;

    /// <summary>The boards run all of <see cref="MaxRounds"/>, whatever the error.</summary>
    public bool HasFixedRounds { get; init; }

    /// <summary>The boards' estimates of the variances are to be fetched.</summary>
    public bool WantsVariances { get; init; }

    /// <summary>The rows whose readings come from analog inputs.</summary>
    public IReadOnlyList<SensorInput> Sensors { get; init; } = [];

    /// <summary>How long boards wait for a silent neighbour before they carry on without it, or 0 if they wait for ever.</summary>
    public int SurvivalMs { get; init; }

    public bool Survives => SurvivalMs > 0;

    /// <summary>Plans a problem for its site.</summary>
    /// <exception cref="InvalidInputException">The options cannot work on this problem.</exception>
    public static Deployment Prepare(Problem problem, SolveOptions options, Site site, CancellationToken cancellation)
    {
        OptionRules.Require(
            options.Survive is null || problem is IDivisible,
            $"--survive is for average and smooth: other problems have no answer without some of their rows.");
        string? obstacle = site.Sensors.Select(sensor => problem.WhyUnchangeable(sensor.Row)).FirstOrDefault(why => why is not null);
        OptionRules.Require(obstacle is null, $"{obstacle} It can have no analog input: take it out of \"sensors\".");
        Plan plan = problem.Choose(options, site, cancellation);
        plan = plan with { Warnings = [.. plan.Warnings, .. site.Warnings] };
        return Of(problem, plan, site.Layout, options) with { Sensors = site.Sensors };
    }

    public static Deployment Of(Problem problem, Plan plan, Layout layout, SolveOptions options) => new(problem, plan, layout)
    {
        Schedule = options.Schedule,
        AsyncPeriodMs = options.Faults.DelayMs + (options.StaysOnBoards || options.Faults.WifiDelays ? WifiPeriodMs : QuickPeriodMs),
        Tolerance = options.Tolerance,
        MaxRounds = options.Rounds ?? options.MaxRounds ?? (options.Schedule == Schedule.Walk
            ? Limits.MaxRounds
            : (int)Math.Clamp(3L * (plan.ExpectedRounds ?? 0), DefaultMaxRounds, Limits.MaxRounds)),
        SurvivalMs = (int)(options.Survive?.TotalMilliseconds ?? 0),
        HasFixedRounds = options.Rounds is not null,
        WantsVariances = options.Variances && plan.Variances is null,
    };
}
