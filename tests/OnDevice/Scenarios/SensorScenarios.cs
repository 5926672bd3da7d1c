using MeshSolve.Core.Wire;
using OnDevice.Rig;

namespace OnDevice.Scenarios;

/// <summary>The exact mean and convex GLiCD, on the five sensors of the reference vector smoothing.json.</summary>
[Scenarios]
public static class SensorScenarios
{
    [Scenario]
    public static void Mean_reaches_1e_10_and_follows_a_changed_reading()
    {
        var plan = new Plan("mean", Problems.SensorMean(), 0.8, 4.5) { Tolerance = 1e-10 };
        var mesh = Mesh.Running(plan);
        Check.Close(Everywhere(1.18), mesh.RunUntil(BoardState.Settled), 1e-10, "x");
        Check.That(mesh.Host.Set(mesh.Boards[0], plan.JobId, 0, 5.2) == Outcome.Done, "the reading to be taken");
        Check.Close(Everywhere(2.18), mesh.RunUntil(BoardState.Settled), 1e-10, "x");
    }

    [Scenario]
    public static void Convex_glicd_matches_rounds_one_to_six()
    {
        double[][] expected =
        {
            new[] { 0.057141008218, 0.240594059406, 0.111484285683, 0.16373215953, 0.620408163265 },
            new[] { 0.196416033669, 0.327255177469, 0.2447598351, 0.362983937868, 0.669707883153 },
            new[] { 0.34471228709, 0.434746929595, 0.38075473, 0.478419440322, 0.784198661294 },
            new[] { 0.450487237038, 0.559843292854, 0.491192068393, 0.575494969398, 0.853145572279 },
            new[] { 0.54379439718, 0.651692588591, 0.586353968242, 0.662733035148, 0.927025771936 },
            new[] { 0.625184978279, 0.7266461485, 0.666143066776, 0.739377061771, 0.98785218713 },
        };
        for (int round = 1; round <= expected.Length; round++)
        {
            double[] x = Trial.RunExactly(ConvexPlan(Problems.SensorSmoothing()), round, boards: 3);
            Check.Close(expected[round - 1], x, 1e-6, "x in round " + round.ToString());
        }
    }

    [Scenario]
    public static void Convex_glicd_finds_the_robust_solution()
    {
        Plan plan = ConvexPlan(Problems.RobustSensorSmoothing());
        Check.Close(plan.Problem.Solution, Mesh.Running(plan).RunUntil(BoardState.Settled), 1e-5, "x");
    }

    private static double[] Everywhere(double value) => new[] { value, value, value, value, value };

    private static Plan ConvexPlan(Problem problem) => new("convex-glicd", problem) { Flags = "--method glicd" };
}
