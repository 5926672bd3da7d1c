using System.Numerics;
using MeshSolve.Applications.Sensors;
using MeshSolve.Core;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Keeping;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Running;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Tests.Applications.Sensors;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Node;

/// <summary>Datagrams and jobs that no well-behaved peer would send.</summary>
public class StrangerTests
{
    [Theory]
    [InlineData(Schedule.Lockstep, false)]
    [InlineData(Schedule.Lockstep, true)]
    [InlineData(Schedule.Async, false)]
    [InlineData(Schedule.Async, true)]
    public void Replayed_frames_and_commands_change_nothing_and_are_counted(Schedule schedule, bool reboot)
    {
        using var job = new SimulatedJob(Grid(4), Sim with { Method = "licd", Schedule = schedule });
        List<byte[]> recording = Record(job, board: 1);
        job.Provision().Collect();
        job.Set(job.Deployment.Layout.Rows[1][0], 50);
        job.Collect();
        job.Set(job.Deployment.Layout.Rows[1][0], 1);
        if (reboot)
        {
            job.Mesh.Boards[1].PowerOn();
        }

        SolveResult before = job.Collect();
        byte[][] replays = [.. recording.Where(frame => frame[1] != Frame.Request || frame[16] >= (byte)Verb.Begin)];
        BoardNode node = job.Mesh.Boards[1].Node;
        int staleBefore = node.Describe().Stale;

        Receipt[] receipts = [.. replays.Select(frame => node.Receive(frame, frame.Length, from: 12345, job.Mesh.NowMs))];

        Assert.Superset(new HashSet<byte> { Frame.Edge, Frame.Hello, Frame.Request }, replays.Select(frame => frame[1]).ToHashSet());
        Assert.All(receipts, receipt => Assert.Equal(Receipt.Stale, receipt));
        Assert.Equal(staleBefore + replays.Length, node.Describe().Stale);
        AssertUnchanged(before, job, sets: 2);
    }

    [Fact]
    public void Frames_under_another_key_truncated_or_oversized_change_nothing_and_are_counted()
    {
        using var job = new SimulatedJob(Grid(4), Sim);
        List<byte[]> recording = Record(job, board: 1);
        SolveResult before = job.Provision().Collect();
        BoardNode node = job.Mesh.Boards[1].Node;
        using var otherKey = new HmacTags(new byte[HmacTags.KeyBytes]);
        byte[][] samples = [.. recording.DistinctBy(frame => (frame[1], frame.Length))];

        foreach (byte[] frame in samples)
        {
            Assert.NotEqual(Receipt.Accepted, node.Receive(frame, frame.Length - 1, 0, job.Mesh.NowMs));
            Assert.Equal(Receipt.Malformed, node.Receive(frame, 3, 0, job.Mesh.NowMs));
            Assert.Equal(Receipt.Malformed, node.Receive([.. frame, .. new byte[1_500]], Limits.MaxDatagramBytes + 1, 0, job.Mesh.NowMs));
            otherKey.Sign(frame, frame.Length);
            Assert.Equal(Receipt.BadTag, node.Receive(frame, frame.Length, 0, job.Mesh.NowMs));
        }

        Assert.Equal(4 * samples.Length, node.Describe().Malformed + node.Describe().BadTags);
        AssertUnchanged(before, job);
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.NegativeInfinity)]
    public void A_value_that_is_not_finite_is_refused_even_under_the_right_key(float value)
    {
        using var job = new SimulatedJob(Grid(4), Sim with { KeepsToIterative = true });
        List<byte[]> recording = Record(job, board: 1);
        job.Provision().Collect();
        byte[] frame = recording.Last(frame => frame[1] == Frame.Edge);
        BitConverter.GetBytes(value).CopyTo(frame, EdgeFrame.HeaderBytes);
        using var tags = new HmacTags(job.Mesh.Key);
        tags.Sign(frame, frame.Length);

        Assert.Equal(Receipt.Malformed, job.Mesh.Boards[1].Node.Receive(frame, frame.Length, 0, job.Mesh.NowMs));
    }

    /// <summary>Tagged properly, or hardly any would get past the first check.</summary>
    [Theory]
    [InlineData(Schedule.Lockstep)]
    [InlineData(Schedule.Async)]
    public void No_exception_escapes_from_mangled_frames(Schedule schedule)
    {
        var random = new Random(11);
        var receipts = new HashSet<Receipt>();
        for (int run = 0; run < 10; run++)
        {
            using var job =
                new SimulatedJob(Grid(4), Sim with { Method = "minsum", Schedule = schedule, Seed = run, Faults = new() { Loss = 0.1 } });
            using var tags = new HmacTags(job.Mesh.Key);
            List<byte[]> recording = Record(job, board: 1);
            job.Provision();
            for (int i = 0; i < 2_000; i++)
            {
                job.Mesh.RunFor(i % 50 == 0 ? 10 : 0);
                byte[] frame = Mangle(recording[random.Next(2) == 0 ? ^1 : random.Next(recording.Count)], random);
                if (frame.Length >= Frame.TagBytes)
                {
                    tags.Sign(frame, frame.Length);
                }

                receipts.Add(job.Mesh.Boards[1].Node.Receive(frame, frame.Length, SimulatedMesh.HostAddress, job.Mesh.NowMs));
            }
        }

        Assert.Equal([Receipt.Accepted, Receipt.Malformed, Receipt.Stale], receipts.Order());
    }

    [Fact]
    public void A_mangled_job_is_refused_or_runs_and_never_allocates_beyond_the_budget()
    {
        const int BudgetBytes = 50_000;
        var random = new Random(12);
        using var tags = new HmacTags(new byte[HmacTags.KeyBytes]);
        var ports = new NodePorts(new Nowhere(), tags, new MemoryStorage(), new RandomBits(random), new FunctionSensors());
        var radio = new Radio(ports, 0);
        int accepted = 0, refused = 0;
        SensorNetwork network = SensorFixtures.Grid(3, 3);
        SolveOptions surviving = Sim with { Survive = TimeSpan.FromSeconds(1) };
        Deployment[] deployments =
        [
            .. MethodVariant.All.Select(variant => Grid(3).Deploy(variant.In(Sim), 2)),
            new AverageProblem(network, new double[9]).Deploy(surviving, 2) with { Sensors = [new SensorInput(0, 0, 1, 0, 10, new(1))] },
            SmoothingProblem.For(surviving, network, new double[9], new(1)).Deploy(surviving, 2),
        ];
        foreach (Deployment deployment in deployments)
        {
            byte[] sound = JobFormat.ToBytes(new JobBuilder(deployment).Build(0));
            for (int i = 0; i < 1_000; i++)
            {
                byte[] record = [.. new byte[JobStore.HeaderBytes], .. Mangle(sound, random), .. new byte[Frame.TagBytes]];
                long allocated = GC.GetAllocatedBytesForCurrentThread();
                try
                {
                    JobRun run = JobKeeper.Load(record, radio, ports, BudgetBytes);
                    run.Start(0);
                    run.Exchange.Compute();
                    run.Exchange.Continue(0);
                    run.Poll(1_000);
                    accepted++;
                }
                catch (JobRefusedException)
                {
                    refused++;
                }

                // The first exception loads a good deal of the runtime.
                Assert.True(refused <= 1 || GC.GetAllocatedBytesForCurrentThread() - allocated < 4 * BudgetBytes);
            }
        }

        Assert.True(accepted > 500 && refused > 500, $"{accepted} accepted and {refused} refused");
    }

    private static List<byte[]> Record(SimulatedJob job, int board)
    {
        var recording = new List<byte[]>();
        job.Mesh.Delivered += (datagram, _, to) => recording.AddRange(to == job.Mesh.Boards[board].Address ? [datagram[..]] : []);
        return recording;
    }

    private static void AssertUnchanged(SolveResult before, SimulatedJob job, int sets = 0)
    {
        var moments = job.Statuses.Select(status => (status.Epoch, status.Step)).ToArray();
        job.Mesh.RunFor(5_000);
        SolveResult after = job.Collect();

        Assert.Equal(moments, job.Statuses.Select(status => (status.Epoch, status.Step)));
        Assert.Equal<Complex>([.. before.X, .. before.Readings], [.. after.X, .. after.Readings]);
        Assert.Equal(job.Mesh.Boards.Count + sets, job.Mesh.Boards.Sum(board => board.Flash.Writes));
    }

    /// <summary>Cuts or pads the bytes now and then, and overwrites a few, often with values at the edge of a field's range.</summary>
    private static byte[] Mangle(byte[] sound, Random random)
    {
        byte[] bytes = sound[..];
        Array.Resize(ref bytes, random.Next(5) == 0 ? random.Next(sound.Length + 20) : sound.Length);
        byte[] edges = [0, 1, 0x7F, 0x80, 0xFF];
        for (int changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            bytes[random.Next(bytes.Length)] = random.Next(2) == 0 ? edges[random.Next(edges.Length)] : (byte)random.Next(256);
        }

        return bytes;
    }

    private sealed class Nowhere : IDatagramPort
    {
        public void Send(byte[] datagram, int length, long address) => Assert.InRange(length, Frame.MinBytes, Limits.MaxDatagramBytes);
    }
}
