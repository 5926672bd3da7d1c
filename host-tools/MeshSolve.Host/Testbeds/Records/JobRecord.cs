using MeshSolve.Core.Methods;
using MeshSolve.Planning;
using MeshSolve.Testbeds.Records.Problems;

namespace MeshSolve.Testbeds.Records;

/// <summary>
/// A deployment as the testbed's folder stores it, so that another process can collect and verify it when the user's files are gone.
/// The names here are a file format: they stay when the classes that they stand for change.
/// </summary>
internal sealed record JobRecord(
    long Job,
    ProblemRecord Problem,
    JobRecord.PlanRecord Plan,
    int[] Boards,
    int[] BoardOfRow,
    Schedule Schedule,
    int AsyncPeriodMs,
    double Tolerance,
    int MaxRounds,
    bool HasFixedRounds,
    bool WantsVariances,
    JobRecord.SensorRecord[] Sensors,
    int SurvivalMs = 0)
{
    /// <summary>
    /// The lowest format version that holds this job, so that a release which could not verify it says so, and any other still can.
    /// </summary>
    public int Version() => Plan.Method > MethodCatalog.LastOfFirstRelease || SurvivalMs > 0 || Problem.NeedsVersion2() ? 2 : 1;

    public static JobRecord Of(Deployment deployment) => new(
        deployment.JobId,
        ProblemRecord.Of(deployment.Problem),
        PlanRecord.Of(deployment.Plan),
        [.. deployment.Layout.Boards],
        [.. deployment.Layout.PlaceOfRow.Select(place => deployment.Layout.Boards[place])],
        deployment.Schedule,
        deployment.AsyncPeriodMs,
        deployment.Tolerance,
        deployment.MaxRounds,
        deployment.HasFixedRounds,
        deployment.WantsVariances,
        [.. deployment.Sensors.Select(SensorRecord.Of)],
        deployment.SurvivalMs);

    public Deployment ToDeployment(CancellationToken cancellation)
    {
        var problem = Problem.ToProblem(cancellation);
        ArgumentOutOfRangeException.ThrowIfNotEqual(BoardOfRow.Length, problem.Size);
        var layout = new Layout(problem.Couplings, Boards, [.. BoardOfRow.Select(board => Array.BinarySearch(Boards, board))]);
        return new Deployment(problem, Plan.ToPlan(), layout)
        {
            JobId = Job,
            Schedule = Schedule,
            AsyncPeriodMs = AsyncPeriodMs,
            Tolerance = Tolerance,
            MaxRounds = MaxRounds,
            HasFixedRounds = HasFixedRounds,
            WantsVariances = WantsVariances,
            Sensors = [.. Sensors.Select(sensor => sensor.ToInput())],
            SurvivalMs = SurvivalMs,
        };
    }

    internal sealed record SensorRecord(
        int Row, int Channel, double Gain, double Offset, int PeriodMs, double Deadband = 0, double? Min = null, double? Max = null)
    {
        public static SensorRecord Of(SensorInput input) => new(
            input.Row, input.Channel, input.Gain, input.Offset, input.PeriodMs, input.Limits.Deadband, input.Limits.Min, input.Limits.Max);

        public SensorInput ToInput() => new(Row, Channel, Gain, Offset, PeriodMs, new SensorLimits(Deadband, Min, Max));
    }

    internal sealed record PlanRecord(
        int Method,
        double[] Parameters,
        double OuterS,
        int InnerRounds,
        float[]? EdgeConstants,
        int WindowRounds,
        int? ExpectedRounds,
        string Reason,
        string[] Warnings,
        string IfDiverged,
        double ToleranceShare = 1,
        double[]? Variances = null)
    {
        /// <summary>What the format holds for a plan that has no remedy of its own.</summary>
        private const string NoRemedy = "Try --method auto.";

        public static PlanRecord Of(Plan plan) => new(
            plan.Method.Id, plan.Parameters, plan.Outer?.S ?? 0, plan.Outer?.InnerRounds ?? 0, plan.EdgeConstants, plan.WindowRounds,
            plan.ExpectedRounds, plan.Reason, [.. plan.Warnings], plan.IfDiverged ?? NoRemedy, plan.ToleranceShare, plan.Variances);

        public Plan ToPlan() => new(MethodCatalog.Find(Method) ?? throw new InvalidOperationException("The method is unknown."), Parameters)
        {
            Outer = InnerRounds == 0 ? null : new OuterLoop(OuterS, InnerRounds),
            EdgeConstants = EdgeConstants,
            WindowRounds = WindowRounds,
            ExpectedRounds = ExpectedRounds,
            Reason = Reason,
            Warnings = Warnings,
            IfDiverged = IfDiverged == NoRemedy ? null : IfDiverged,
            ToleranceShare = ToleranceShare,
            Variances = Variances,
        };
    }
}
