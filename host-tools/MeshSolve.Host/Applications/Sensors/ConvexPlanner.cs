using MeshSolve.Planning;
using static System.FormattableString;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Applications.Sensors;

/// <summary>Chooses between convex GLiCD and Nesterov's method, which minimise the smoothing objective as it stands.</summary>
internal sealed class ConvexPlanner(SmoothingProblem problem, SolveOptions options, Site site, CancellationToken cancellation)
{
    /// <summary>The rows and edges that a dry run may visit: about half a second.</summary>
    private const double VisitsPerTrial = 2e7;

    private const int MaxTrialRounds = 1_000_000;

    private readonly int _trialRounds = TrialRoundsFor(problem);

    private bool AsksForGlicd => options.Eta is not null || options.Names("glicd") || options.Names("convex-glicd");

    private string? GlicdObstacle => problem.Missing is [int row, ..]
        ? $"Convex GLiCD needs a reading from every sensor, and {problem.NameOf(row)} has none"
        : null;

    private string? NesterovObstacle => options.Schedule != Schedule.Lockstep ? "nesterov works in lockstep only"
        : site.OldBoards.Any() ? $"nesterov needs newer firmware on board {string.Join(", ", site.OldBoards)}"
        : null;

    public static int TrialRoundsFor(SmoothingProblem problem) => Math.Min(DryRun.RoundsFor(problem, VisitsPerTrial), MaxTrialRounds);

    public Plan Choose()
    {
        Check();
        if (AsksForGlicd)
        {
            Require(GlicdObstacle is null, $"{GlicdObstacle}. Leave --method and --eta out.");
            return Glicd(_trialRounds);
        }

        if (NesterovObstacle is { } obstacle)
        {
            Require(!options.Names("nesterov"), $"{obstacle}. Leave --method out.");
            Require(GlicdObstacle is null, $"{GlicdObstacle}; {obstacle}. Without the two scales, smooth fills in readings on any boards.");
            Plan fallback = Glicd(_trialRounds);
            return fallback with { Reason = $"{fallback.Reason}, and {obstacle}" };
        }

        Plan nesterov = new NesterovPlanner(problem, options, cancellation).Choose(_trialRounds);
        string? why = options.Names("nesterov") ? ", as asked"
            : GlicdObstacle is not null ? ": it fills in missing readings"
            : options.StaysOnBoards ? ": it stays fast when a later reading is far off"
            : null;
        return why is null ? Faster(nesterov) : nesterov with { Reason = nesterov.Reason + why };
    }

    private Plan Glicd(int trialRounds) => new ConvexGlicdPlanner(problem, options, cancellation).Choose(trialRounds);

    /// <summary>Convex GLiCD takes Nesterov's place by beating it in a dry run.</summary>
    private Plan Faster(Plan nesterov)
    {
        long rounds = Windows.RoundsToStop(nesterov);
        Plan glicd = Glicd((int)Math.Min(_trialRounds, rounds));
        return glicd.Trial?.RoundsToTolerance is not null && Windows.RoundsToStop(glicd) <= rounds
            ? glicd with { Reason = Invariant($"{glicd.Reason}, and in a dry run it stops sooner than nesterov") }
            : nesterov with { Reason = $"{nesterov.Reason}: convex-glicd did not beat it in a dry run" };
    }

    private void Check()
    {
        SmoothingObjective objective = problem.Objective;
        string cause = !objective.IsQuadratic ? "With --step-scale or --outlier-scale"
            : options.Eta is not null ? "With --eta"
            : $"With --method {options.Method}{(options.Names("glicd") ? " and no --s" : "")}";
        string methods = AsksForGlicd ? "convex GLiCD" : "convex GLiCD or nesterov";
        string? named = MethodNames.Parse(options.Method)?.Name;
        Require(
            named is null or "glicd" or "convex-glicd" || (named is "nesterov" && options.Eta is null),
            $"{cause}, the method is {methods}, and cannot be {named}. Leave --method out.");
        Require(
            (options.S ?? options.Low ?? options.High) is null && !options.DoubleLoop && !options.Variances,
            $"{cause}, the method is {methods}, which takes none of --s, --low, --high, --double-loop and --variances.");
        Require(options.Eta is null or (>= 0 and <= SmoothingObjective.LargestWeight), $"--eta must be from 0 to 1e9, not {options.Eta}.");
        Require(
            objective.OutlierScale is null || options.Schedule == Schedule.Lockstep,
            $"--outlier-scale works in lockstep only. Leave --schedule out.");
    }
}
