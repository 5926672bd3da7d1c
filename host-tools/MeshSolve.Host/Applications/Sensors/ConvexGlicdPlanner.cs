using MeshSolve.Core.Methods;
using MeshSolve.Planning;
using static System.FormattableString;

namespace MeshSolve.Applications.Sensors;

/// <summary>Plans convex GLiCD. Its η is α unless the user says otherwise: that converges for any readings, later ones included.</summary>
internal sealed class ConvexGlicdPlanner(SmoothingProblem problem, SolveOptions options, CancellationToken cancellation)
{
    /// <summary>A window this much too short can hide an error of seven times the boards' tolerance.</summary>
    private const int WindowShortfall = 20;

    private readonly SmoothingObjective _objective = problem.Objective;
    private readonly SparseMatrix _graph = problem.Couplings;

    public Plan Choose(int trialRounds)
    {
        double alpha = _objective.Alpha, eta = options.Eta ?? alpha, unit = problem.Unit;
        var plan = new Plan(ConvexGlicd.Kind(), alpha, eta, unit / _objective.StepScale ?? 0, unit / _objective.OutlierScale ?? 0)
        {
            EdgeConstants = Array.ConvertAll(_graph.Columns, neighbour => (float)_graph.Degree(neighbour)),
            Reason = Invariant($"convex-glicd (eta = {eta:g4})")
                + (options.Eta is null ? ": η = α converges for any readings" : ", as asked"),
        };
        plan = eta >= alpha ? plan : plan with
        {
            Warnings = [Invariant($"convex-glicd is not guaranteed to converge here: --eta {eta} is below α = {alpha}.")],
            IfDiverged = Invariant($"Leave --eta out, or make it at least α = {alpha}."),
        };
        plan = Rated(plan, eta, DryRun.Try(problem, plan, options.Tolerance, trialRounds, cancellation));
        return options.StaysOnBoards ? ForAnyReadings(plan, eta) : plan;
    }

    private Plan Rated(Plan plan, double eta, Trial trial)
    {
        // A row closes the share curvature / inertia of its error each round. A shift of the whole field fades at the rows' joint rate,
        // and boards must wait for that one even if these readings happen not to excite it.
        double[] curvature = [.. problem.Solution.Select((x, row) => _objective.RowCurvature((x - problem.Readings[row]).Real))];
        double[] inertia = [.. curvature.Select((value, row) => value + (eta * Math.Max(_graph.Degree(row) - 1, 0)))];
        double jointRate = curvature.Sum() / inertia.Sum(), slowestRate = curvature.Select((value, row) => value / inertia[row]).Min();
        int window = Windows.ForTrial(trial, () => slowestRate);
        window = trial.HasDiverged ? window : Windows.PastPlateaus(trial, Math.Max(window, Windows.ForRate(jointRate)));
        int? expected = trial.RoundsToTolerance ?? (trial.HasDiverged ? null : Windows.RoundsTo(options.Tolerance, window));
        return plan with { Trial = trial, WindowRounds = window, ExpectedRounds = expected };
    }

    /// <summary>
    /// A later reading may leave the best linked row with the least curvature. A whole window for that would cost every solve thousands
    /// of rounds, so the boards get a part of it, and a finer tolerance.
    /// </summary>
    private Plan ForAnyReadings(Plan plan, double eta)
    {
        double curvature = _objective.LeastRowCurvature;
        int slowest = Windows.ForRate(curvature / (curvature + (eta * Math.Max(problem.Network.MaxDegree - 1, 0))));
        int window = Math.Max(plan.WindowRounds, slowest / WindowShortfall);
        return plan with { WindowRounds = window, ToleranceShare = Math.Min(1, 2.5 * window / slowest) };
    }
}
