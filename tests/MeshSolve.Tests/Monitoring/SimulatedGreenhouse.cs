using MeshSolve.Applications.Sensors;
using MeshSolve.Examples;
using MeshSolve.Formats;
using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Testbeds;
using MeshSolve.Testbeds.Jobs;
using MeshSolve.Testbeds.Live;
using MeshSolve.Testbeds.Setup;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Monitoring;

/// <summary>The bundled testbed with its folder and its drifting sensors, but on simulated boards and in virtual time.</summary>
internal sealed class SimulatedGreenhouse : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public SimulatedGreenhouse(Faults faults)
    {
        TestbedFolder folder = ExampleTestbed.In(_scratch.PathOf("greenhouse"));
        var options = new SolveOptions { Testbed = folder.Root, Survive = TimeSpan.FromSeconds(ExampleTestbed.SurviveSeconds) };
        SensorData data = SensorFiles.Read(
            Path.Join(folder.Root, ExampleTestbed.ReadingsName), null, null, ExampleTestbed.RangeMetres, new ReadOptions(), default);
        var problem = SmoothingProblem.For(options, data.Network, data.Values, new SmoothingObjective(ExampleTestbed.Alpha));
        Site site = new TestbedPlanner(folder.Config, problem, without: []).Place(options, default);

        Mesh = new SimulatedMesh(folder.Config.Boards.Count, faults, seed: 1);
        foreach (SimulatedBoard board in Mesh.Boards)
        {
            var signals = folder.Config.Sensors.Where(sensor => sensor.Board == board.Id).Select(sensor => sensor.Channel)
                .ToDictionary(channel => channel, channel => Signal.Parse(File.ReadAllText(folder.Board(board.Id).SensorPath(channel))));
            board.Sensor = channel => signals[channel].At(Now);
        }

        var deployment = Deployment.Prepare(problem, options, site, default);
        new JobStarter(folder, Mesh.Client).Provision(deployment, Patience.For(options), without: []);
        Lookout = new Lookout(folder, Mesh.Client, default);
    }

    public SimulatedMesh Mesh { get; }

    public Lookout Lookout { get; }

    public DateTime Now => DateTime.UnixEpoch.AddMilliseconds(Mesh.NowMs);

    public void Dispose()
    {
        Mesh.Dispose();
        _scratch.Dispose();
    }
}
