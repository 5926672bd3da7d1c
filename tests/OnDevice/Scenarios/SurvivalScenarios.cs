using MeshSolve.Core.Node.Running;
using MeshSolve.Core.Wire;
using OnDevice.Rig;

namespace OnDevice.Scenarios;

/// <summary>Five sensors on a board each, with --survive. Board 0 is the mean's root, and only board 3 leads to board 4.</summary>
[Scenarios]
public static class SurvivalScenarios
{
    private const int SurviveMs = 5_000;

    [Scenario]
    public static void Mean_goes_on_without_its_root_and_takes_it_back()
    {
        Mesh mesh = Running("echo", Problems.SensorMean());
        mesh.LossPercent = 10;
        mesh.Boards[0].PowerOff();
        Expect(mesh, new[] { 0, 1.425, 1.425, 1.425, 1.425 }, 1e-12);
        int[] absent = mesh.Host.Status(mesh.Boards[1]).AbsentNeighbours;
        Check.That(absent.Length == 1 && absent[0] == 0, "board 1 to name board 0 as absent");

        mesh.Boards[0].Reboot();
        Expect(mesh, Problems.SensorMean().Solution, 1e-12);
    }

    [Scenario]
    public static void Two_deaths_at_once_split_the_mean()
    {
        Mesh mesh = Running("echo", Problems.SensorMean());
        mesh.Boards[1].PowerOff();
        mesh.Boards[3].PowerOff();
        Expect(mesh, new[] { 0.55, 0, 0.55, 0, 2 }, 1e-12);
    }

    [Scenario]
    public static void Chebyshev_smooths_what_is_left() => SmoothsWhatIsLeft("chebyshev");

    [Scenario]
    public static void Nesterov_smooths_what_is_left() => SmoothsWhatIsLeft("nesterov");

    /// <summary>A triangle is left, on which x = (y + α Σy) / (1 + 3α); and one sensor alone.</summary>
    private static void SmoothsWhatIsLeft(string method)
    {
        Mesh mesh = Running(method, Problems.SensorSmoothing());
        mesh.Boards[3].PowerOff();
        Expect(mesh, new[] { 11.4 / 13, 12.9 / 13, 12.1 / 13, 0, 2 }, 1e-4);
    }

    private static Mesh Running(string method, Problem problem)
    {
        var mesh = Mesh.Running(new Plan(method, problem) { Boards = 5, Flags = "--survive 5 --method " + method });
        mesh.RunFor(200);
        return mesh;
    }

    /// <summary>A board that is off counts as 0.</summary>
    private static void Expect(Mesh mesh, double[] solution, double tolerance)
    {
        mesh.RunFor(SurviveMs + 3_000);
        double[] x = new double[solution.Length];
        foreach (Board board in mesh.Boards)
        {
            JobRun run = board.Node.Run!;
            Check.That(board.IsOff || mesh.Host.Status(board).State == BoardState.Settled, "the survivors to settle");
            x[board.Id] = board.IsOff ? 0 : run.Method.Estimates[0] * run.Job.Scale[0] * run.Job.Unit;
        }

        Check.Close(solution, x, tolerance, "x");
    }
}
