using MeshSolve.Core;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Solving;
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

    [Fact]
    public void Boards_that_cannot_rest_are_named_and_not_waited_for_for_ever()
    {
        using var job = new SimulatedJob(Grid(4), Sim with { Method = "licd" }).Provision();
        SimulatedMesh mesh = job.Mesh;
        void Set()
        {
            Assert.True(mesh.NowMs < LongEnoughMs, "The collector waits for the readings to stop.");
            mesh.Boards[0].Node.Run.Readings.Set(0, mesh.Random.Next(100), 0);
            mesh.Boards[0].Enqueue([], 0);
            mesh.At(mesh.NowMs + Limits.TickMs, Set);
        }

        Set();
        using var tags = new HmacTags(mesh.Key);
        var port = new HostPort(mesh, new FirstReleaseStatuses(mesh, tags), mesh, tags, new RandomBits(mesh.Random));

        SolveResult result = MeshRun.Collect(new BoardClient(port, mesh.Client.KnownAddresses, default), job.Deployment, new(30_000));

        Assert.Equal(SolveStatus.Unreachable, result.Status);
        Assert.Contains("cannot be asked to rest", result.Advice);
    }

    /// <summary>Cuts every reply to the length of the first release's status.</summary>
    private sealed class FirstReleaseStatuses(IReceivePort network, ITagPort tags) : IReceivePort
    {
        private const int ReplyBytes = 17 + 75 + Frame.TagBytes;

        public int Receive(byte[] buffer, int waitMs, out long from)
        {
            int length = network.Receive(buffer, waitMs, out from);
            if (length > ReplyBytes)
            {
                tags.Sign(buffer, length = ReplyBytes);
            }

            return length;
        }
    }
}
