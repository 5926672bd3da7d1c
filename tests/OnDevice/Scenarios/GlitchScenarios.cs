using MeshSolve.Core.Wire;
using OnDevice.Rig;

namespace OnDevice.Scenarios;

/// <summary>A huge reading comes and goes, and the boards find the old answer again by themselves.</summary>
[Scenarios]
public static class GlitchScenarios
{
    [Scenario]
    public static void Mean_forgets_a_glitch() => Forgets(new Plan("mean", Problems.SensorMean(), 0.8, 4.5));

    [Scenario]
    public static void Chebyshev_forgets_a_glitch() => Forgets(new Plan("chebyshev", Problems.ChordedCycle(), 0.3168, 1.6968));

    [Scenario]
    public static void Nesterov_forgets_a_glitch() => Forgets(new Plan("nesterov", Problems.SensorSmoothing()));

    private static void Forgets(Plan plan)
    {
        var mesh = Mesh.Running(plan);
        Trial.Settles(mesh, plan.Problem.Solution);
        Check.That(mesh.Host.Set(mesh.Boards[0], plan.JobId, 0, 1e30) == Outcome.Done, "the glitch to be taken");
        mesh.RunUntil(BoardState.Settled);
        Check.That(mesh.Host.Set(mesh.Boards[0], plan.JobId, 0, plan.Problem.RightHandSide[0]) == Outcome.Done, "the reading to be taken");
        Trial.Settles(mesh, plan.Problem.Solution);
    }
}
