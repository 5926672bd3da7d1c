using MeshSolve.Core.Methods;
using MeshSolve.Planning;
using static System.FormattableString;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Applications.Sensors;

/// <summary>Plans convex GLiCD. Its η is α unless the user says otherwise: that converges for any readings, later ones included.</summary>
internal sealed class ConvexPlanner(SmoothingProblem problem, SolveOptions options, CancellationToken cancellation)
{
    /// <summary>The rows and edges that the dry run may visit: about half a second.</summary>
    private const double VisitsPerTrial = 2e7;

    private const int MaxTrialRounds = 1_000_000;

    private readonly SmoothingObjective _objective = problem.Objective;
    private readonly SparseMatrix _graph = problem.Couplings;

    public Plan Choose()
    {
        Check();
        double alpha = _objective.Alpha, eta = options.Eta ?? alpha, unit = problem.Unit;
        var plan = new Plan(ConvexGlicd.Kind(), alpha, eta, unit / _objective.StepScale ?? 0, unit / _objective.OutlierScale ?? 0)
        {
            EdgeConstants = Array.ConvertAll(_graph.Columns, neighbour => (float)_graph.Degree(neighbour)),
            Reason = Invariant($"convex-glicd (eta = {eta:g4})")
                + (options.Eta is null ? ": η = α converges for any readings" : ", as asked"),
            Warnings = eta >= alpha
                ? []
                : [Invariant($"convex-glicd is not guaranteed to converge here: --eta {eta} is below α = {alpha}.")],
            IfDiverged = Invariant($"Leave --eta out, or make it at least α = {alpha}."),
        };
        return Rated(plan, eta);
    }

    private Plan Rated(Plan plan, double eta)
    {
        int trialRounds = Math.Min(DryRun.RoundsFor(problem, VisitsPerTrial), MaxTrialRounds);
        Trial trial = DryRun.Try(problem, plan, options.Tolerance, trialRounds, cancellation);

        // A row closes the share curvature / inertia of its error each round. A shift of the whole field fades at the rows' joint rate,
        // and boards must wait for that one even if these readings happen not to excite it.
        double[] curvature = [.. problem.Solution.Select((x, row) => _objective.RowCurvature((x - problem.Readings[row]).Real))];
        double[] inertia = [.. curvature.Select((value, row) => value + (eta * Math.Max(_graph.Degree(row) - 1, 0)))];
        double jointRate = curvature.Sum() / inertia.Sum(), slowestRate = curvature.Select((value, row) => value / inertia[row]).Min();
        int window = Windows.ForTrial(trial, () => slowestRate);
        window = trial.HasDiverged ? window : Math.Max(window, Windows.ForRate(jointRate));
        int estimate = (int)Math.Min(2.0 * window * -Math.Log10(options.Tolerance), int.MaxValue);
        int? expected = trial.RoundsToTolerance ?? (trial.HasDiverged ? null : estimate);
        return plan with { Trial = trial, WindowRounds = window, ExpectedRounds = expected };
    }

    private void Check()
    {
        string cause = !_objective.IsQuadratic ? "With --step-scale or --outlier-scale"
            : options.Eta is not null ? "With --eta"
            : "With --method glicd and no --s";
        MethodKind? named = MethodNames.Parse(options.Method);
        Require(
            named is null || options.Names("glicd"),
            $"{cause}, the method is convex GLiCD, and cannot be {named?.Name}. Leave --method out.");
        Require(
            (options.S ?? options.Low ?? options.High) is null && !options.DoubleLoop && !options.Variances,
            $"{cause}, the method is convex GLiCD, which takes --eta and none of --s, --low, --high, --double-loop and --variances.");
        Require(options.Eta is null or (>= 0 and <= SmoothingObjective.LargestWeight), $"--eta must be from 0 to 1e9, not {options.Eta}.");
        Require(
            _objective.OutlierScale is null || options.Schedule == Schedule.Lockstep,
            $"--outlier-scale works in lockstep only, because neighbours first exchange their readings. Leave --schedule out.");
    }
}
