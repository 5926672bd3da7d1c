using MeshSolve.Applications.Sensors;
using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Solving;
using static MeshSolve.Tests.Applications.Sensors.SensorFixtures;

namespace MeshSolve.Tests.Applications.Sensors;

/// <summary>Every reading comes from a board's own analog input. The job itself holds only zeros.</summary>
public class LiveSensorTests
{
    private const int Size = 20;
    private const int PeriodMs = 60_000;

    [Theory]
    [InlineData("mean")]
    [InlineData("quadratic")]
    [InlineData("robust")]
    public void The_answer_follows_a_changed_sensor_and_survives_a_reboot(string kind)
    {
        SensorProblem Pose(double[] readings) => kind == "mean"
            ? new AverageProblem(Grid(5, 4), readings)
            : new SmoothingProblem(Grid(5, 4), readings, kind == "robust" ? new(2, 0.5, 1) : new(2));
        double[] values = Uniform(Size, new Random(1));
        Deployment deployment = Support.Systems.Deploy(Pose(new double[Size]), Sim with { KeepsToIterative = true }, boards: 4) with
        {
            Sensors = [.. Enumerable.Range(0, Size).Select(row => new SensorInput(row, Channel: row, Gain: 1, Offset: 0, PeriodMs))],
        };
        using var mesh = new SimulatedMesh(4, new Faults { Loss = 0.1 }, seed: 1);
        foreach (SimulatedBoard board in mesh.Boards)
        {
            board.Sensor = channel => values[channel];
        }

        int RoundsToFollow()
        {
            mesh.RunFor(PeriodMs * 3 / 2);
            SolveResult result = MeshRun.Collect(mesh.Client, deployment, Patience.For(Sim));
            AssertConverged(result);
            Assert.Equal(Pose(values).Solution, result.X, (a, b) => (a - b).Magnitude < 3e-5);
            return result.Rounds;
        }

        new Provisioner(mesh.Client, Patience.For(Sim)).Provision(deployment);
        RoundsToFollow();

        values[7] += 9;
        int afterJump = RoundsToFollow();

        values[12] += 0.01;
        Assert.InRange(RoundsToFollow(), 1, afterJump - 1);

        mesh.Boards[2].PowerOff();
        values[3] = -1;
        mesh.Boards[2].PowerOn();
        RoundsToFollow();
    }
}
