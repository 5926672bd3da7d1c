using MeshSolve.Core.Wire;
using MeshSolve.Networks.Simulated;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Node;

public class RestlessReadingsTests
{
    private const int PeriodMs = 20;
    private const int LongEnoughMs = 120_000;

    [Theory]
    [InlineData("licd", 0, false)]
    [InlineData("chebyshev", 0.3, false)]
    [InlineData("tree", 0, false)]
    [InlineData("tree", 0.2, true)]
    public void Readings_set_faster_than_a_solve_give_ever_newer_answers(string method, double loss, bool wifiDelays)
    {
        var faults = new Faults { Loss = loss, WifiDelays = wifiDelays };
        using var job = new SimulatedJob(Grid(4), Sim with { Method = method, Faults = faults, Tolerance = 1e-4 }).Provision();
        SimulatedMesh mesh = job.Mesh;
        long endMs = mesh.NowMs + LongEnoughMs;
        int count = 0;
        void SetEveryBoard()
        {
            count++;
            Assert.True(mesh.NowMs < endMs, "The collector waits for the readings to stop.");
            Assert.All(mesh.Boards, board => Assert.Equal(Outcome.Done, board.Node.Run.Readings.Set(0, count, 0)));
            mesh.At(mesh.NowMs + PeriodMs, () => Array.ForEach([.. mesh.Boards], board => board.Enqueue([], 0)));
            mesh.At(mesh.NowMs + PeriodMs, SetEveryBoard);
        }

        SetEveryBoard();
        for (int look = 0; look < 3; look++)
        {
            int setBefore = count;
            SolveResult result = job.Collect();

            Assert.Equal(SolveStatus.Converged, result.Status);
            Assert.All(job.Deployment.Layout.Rows, rows => Assert.InRange(result.Readings[rows[0]].Real, setBefore, count));
        }
    }
}
