using MeshSolve.Testbeds.Checkups;
using MeshSolve.Tests.Support;
using Xunit.Abstractions;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Testbeds;

/// <summary>What only shows with the delays and the loss of a radio, and so needs the simulator.</summary>
public sealed class WifiTests(ITestOutputHelper log)
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void Doctor_foretells_the_time_of_a_solve_on_the_simulators_wifi(double loss)
    {
        SolveOptions options = Sim with { Method = "licd", Rounds = 100, Boards = 8, Faults = new() { WifiDelays = true, Loss = loss } };
        using var job = new SimulatedJob(Grid(8), options);
        int[] boards = [.. job.Deployment.Layout.Boards];

        List<LinkCheck> links = new LinkProbe(job.Mesh.Client, patienceMs: 5_000)
            .Measure(from first in boards from second in boards where first != second select (first, second));
        long startMs = job.Provision().Mesh.NowMs;
        job.Collect();

        // Simulated boards compute in no time.
        double foretold = Forecast.Of([new SelfTest { UpdatesPerSecond = 1e9 }], links, job.Deployment).JobSeconds.Value;
        double seconds = (job.Mesh.NowMs - startMs) / 1e3;
        log.WriteLine($"Probed until {startMs / 1e3} s; foretold {foretold:0.0} s; took {seconds:0.0} s");
        Assert.InRange(foretold / seconds, 0.7, 1.5);
        Assert.Equal(1 - ((1 - loss) * (1 - loss)), links.Average(link => link.Loss), 0.05);
    }

    [Theory]
    [InlineData("licd", Schedule.Lockstep, 0)]
    [InlineData("licd", Schedule.Lockstep, 0.2)]
    [InlineData("licd", Schedule.Async, 0.1)]
    [InlineData("tree", Schedule.Lockstep, 0)]
    [InlineData("tree", Schedule.Lockstep, 0.2)]
    public void Healthy_boards_reject_nothing(string method, Schedule schedule, double loss) => Assert.All(Enumerable.Range(1, 10), seed =>
    {
        var faults = new Faults { WifiDelays = true, Loss = loss };
        using var job = new SimulatedJob(Grid(4), Sim with { Method = method, Schedule = schedule, Faults = faults, Seed = seed });
        job.Provision().Collect();
        job.Set(5, 2);
        job.Collect();
        job.Deployment = job.Deployment with { JobId = 2 };
        job.Provision().Collect();

        Assert.Equal(0, job.Statuses.Sum(status => status.Rejected));
    });
}
