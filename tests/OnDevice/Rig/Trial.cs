using MeshSolve.Core.Methods;
using MeshSolve.Core.Wire;

namespace OnDevice.Rig;

/// <summary>
/// What every method must show: after a fixed number of rounds its estimates have exactly the recorded bits, and left to itself it settles
/// on the solution. Desktop .NET and the interpreter are held to the same fingerprints. For a new scenario, give 0 and read the failure.
/// </summary>
internal static class Trial
{
    /// <summary>Few enough that no method has converged, so that the bits still depend on every operation.</summary>
    private const int Rounds = 9;

    public static void Real(Plan plan, long fingerprint)
    {
        Check.Equal(1, plan.Problem.Components, "the components of a value");
        Lockstep(plan, fingerprint);
    }

    public static void Complex(Plan plan, long fingerprint)
    {
        Check.Equal(2, plan.Problem.Components, "the components of a value");
        Lockstep(plan, fingerprint);
    }

    public static void DoubleLoop(Plan plan, long fingerprint)
    {
        plan.InnerRounds = 4;
        plan.OuterDamping = 0.4;
        plan.WindowRounds = 40;
        Lockstep(plan, fingerprint);
    }

    /// <summary>
    /// The bits are taken without loss, so that the resend timers have no part in them, but with a period shorter than a datagram's way,
    /// so that boards do update on stale values. Then it must settle on a lossy network.
    /// </summary>
    public static void Async(Plan plan, long fingerprint)
    {
        plan.AsyncPeriodMs = 6;
        Check.Equal(fingerprint, Check.Fingerprint(RunExactly(plan, Rounds, plan.Boards)), "the fingerprint");
        plan.AsyncPeriodMs = 50;
        var mesh = Mesh.Running(plan);
        mesh.LossPercent = 30;
        mesh.JitterMs = 40;
        Settles(mesh, plan.Problem.Solution);
    }

    public static double[] RunExactly(Plan plan, int rounds, int boards) =>
        Mesh.Running(plan.Exactly(rounds, boards)).RunUntil(BoardState.OutOfRounds);

    /// <summary>The boards only estimate their error, so this allows ten times a plan's usual tolerance.</summary>
    public static void Settles(Mesh mesh, double[] solution) => Check.Close(solution, mesh.RunUntil(BoardState.Settled), 1e-4, "x");

    /// <summary>Its bits depend on the tree of boards, and on nothing that the network does.</summary>
    private static void Direct(Plan plan, long fingerprint)
    {
        plan.Boards = plan.Problem.Rows;
        double[] calm = Mesh.Running(plan).RunUntil(BoardState.Settled);
        var mesh = Mesh.Running(plan);
        mesh.LossPercent = 30;
        mesh.JitterMs = 40;
        Check.SameBits(calm, mesh.RunUntil(BoardState.Settled), "x under loss");
        Check.Close(plan.Problem.Solution, calm, 1e-10, "x");
        Check.Equal(fingerprint, Check.Fingerprint(calm), "the fingerprint");
    }

    private static void Lockstep(Plan plan, long fingerprint)
    {
        if (plan.Kind.Has(MethodTraits.Direct | MethodTraits.Clustered))
        {
            Direct(plan, fingerprint);
            return;
        }

        double[] alone = RunExactly(plan, Rounds, boards: 1);
        Check.SameBits(alone, RunExactly(plan, Rounds, boards: plan.Problem.Rows), "x with a board for each row");
        Settles(Mesh.Running(plan), plan.Problem.Solution);
        Check.Equal(fingerprint, Check.Fingerprint(alone), "the fingerprint");
    }
}
