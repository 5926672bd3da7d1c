using MeshSolve.Applications.Sensors;
using MeshSolve.Core;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Solving;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Applications.Sensors.SensorFixtures;

namespace MeshSolve.Tests.Surviving;

/// <summary>Boards with --survive, in the simulator. <see cref="SurvivingJob"/> checks every answer on the way.</summary>
public class SurvivalTests
{
    private const int SurviveMs = 6_000;

    private static readonly SolveOptions Options = Sim with { Survive = TimeSpan.FromMilliseconds(SurviveMs) };

    [Theory]
    [InlineData("echo")]
    [InlineData("chebyshev")]
    [InlineData("nesterov")]
    public void Whichever_board_dies_the_others_answer_without_it_and_take_it_back(string method)
    {
        using SurvivingJob job = Ordeal.Testbed(6, seed: 1, method == "echo" ? null : new(2, method == "nesterov" ? 1 : null));
        Assert.Equal(method, job.Deployment.Plan.Method.Name);
        foreach (int board in job.Deployment.Layout.Boards)
        {
            job.Kill(board);
            job.RunUntilRight();
            AssertAnswer(job, absent: [board]);

            job.Boot(board);
            job.RunUntilRight();
            AssertAnswer(job, absent: []);
            job.Mesh.RunFor(20_000);
        }
    }

    [Fact]
    public void Split_gives_each_part_its_own_mean_though_one_board_holds_sensors_of_both()
    {
        using SurvivingJob job = Path([0, 1, 2, 0, 3], [1, 10, 20, 3, 7]);
        job.Kill(1);

        SolveResult result = job.Collect();

        Assert.Equal([1, double.NaN, 10, 10, 10], result.X.Select(x => x.Real));
        Assert.Equal([[2, 3, 4], [0]], result.Parts);
        Assert.Contains(result.Warnings, warning => warning.Contains("split into 2 parts") && warning.Contains("sensor 1 alone"));
    }

    [Fact]
    public void Part_without_a_reading_has_no_answer_and_missing_readings_do_not_count()
    {
        using SurvivingJob job = Path([0, 1, 2, 2, 3], [double.NaN, 5, 2, double.NaN, 4]);
        job.Kill(1);

        SolveResult result = job.Collect();

        AssertConverged(result);
        Assert.Equal([double.NaN, double.NaN, 3, 3, 3], result.X.Select(x => Math.Round(x.Real, 12)));
        Assert.Contains(result.Warnings, warning => warning.Contains("no answer for 1 sensor"));

        job.Kill(2, 3);
        Assert.All(job.Collect().X, x => Assert.Equal(double.NaN, x.Real));
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void Link_that_fails_is_left_out_and_named(bool isOneWay, int silences)
    {
        using SurvivingJob job = Path([0, 1, 2], [1, 2, 6]);
        job.Cuts.UnionWith(isOneWay ? [(1, 2)] : [(1, 2), (2, 1)]);

        Assert.InRange(job.RunUntilRight(), 0, (silences * SurviveMs) + 500);
        SolveResult result = AssertAnswer(job, absent: []);
        Assert.Equal([(1, 2)], result.LostLinks);
        Assert.Equal([1.5, 1.5, 6], result.X.Select(x => x.Real));

        job.Cuts.Clear();
        Assert.InRange(job.RunUntilRight(), 0, Limits.ProbeMs + 500);
        Assert.Empty(AssertAnswer(job, absent: []).LostLinks);
    }

    [Fact]
    public void Board_is_given_up_after_the_silence_and_no_sooner()
    {
        using SurvivingJob job = Path([0, 1], [1, 3]);
        long heardMs = job.RunOf(0).Neighbours.Links[0].GreetedMs;
        job.Kill(1);

        job.RunUntilRight();

        Assert.InRange(job.Mesh.NowMs - heardMs, SurviveMs, SurviveMs + 100);
    }

    [Fact]
    public void Board_that_reboots_beside_a_dead_one_does_not_wait_for_it_again()
    {
        using SurvivingJob job = Path([0, 1, 2], [1, 2, 6], Options with { Survive = TimeSpan.FromMinutes(5) });
        job.Kill(2);
        job.RunUntilRight();

        job.Boot(1);

        Assert.InRange(job.RunUntilRight(), 0, Limits.JoinPatienceMs + 500);
    }

    [Fact]
    public void Boards_that_power_up_with_one_missing_wait_for_it_once()
    {
        using SurvivingJob job = Path([0, 1, 2], [1, 2, 6]);
        job.Kill(0, 1, 2);
        job.Boot(1, 2);

        Assert.InRange(job.RunUntilRight(), SurviveMs, SurviveMs + 500);
        AssertAnswer(job, absent: [0]);
    }

    [Fact]
    public void Host_waits_for_boards_that_power_up_late_to_give_up_the_missing_one()
    {
        using SurvivingJob job = Path([0, 1, 2], [1, 2, 6], Options with { Survive = TimeSpan.FromSeconds(30) });
        job.Kill(0, 1, 2);
        job.Mesh.At(job.Mesh.NowMs + 20_000, () => job.Boot(1, 2));

        AssertAnswer(job, absent: [0]);
    }

    [Fact]
    public void Boards_that_both_move_while_cut_off_find_each_other()
    {
        using SurvivingJob job = Path([0, 1], [1, 3]);
        job.Isolate(0);
        job.RunUntilRight();
        job.Mesh.Boards[0].Move();
        job.Mesh.Boards[1].Move();
        job.Cuts.Clear();

        Assert.InRange(job.RunUntilRight(), 0, 30_000);
    }

    [Theory]
    [InlineData(true, 400, 100)]
    [InlineData(true, 3_000, 1_000)]
    [InlineData(true, 1_000, SurviveMs + 500)]
    [InlineData(true, 12_000, 500)]
    [InlineData(false, 1_000, SurviveMs + 500)]
    [InlineData(false, 4_000, SurviveMs + 500)]
    public void Flapping_board_does_not_stop_a_long_solve_and_is_taken_back_once_steady(bool losesPower, int upMs, int downMs)
    {
        using SurvivingJob job = Ordeal.Testbed(6, seed: 1, new(4));
        long endMs = job.Mesh.NowMs + 900_000;
        Ordeal.Flap(job, board: 3, losesPower, upMs, downMs, endMs);
        for (int collections = 0; collections < 3; collections++)
        {
            job.Mesh.RunFor(60_000);
            SolveResult result = job.Collect();
            AssertConverged(result);
            Assert.Subset(new HashSet<int> { 3 }, result.AbsentBoards.ToHashSet());
            Assert.True(result.Parts.Count == 1 || !losesPower, "A board that is kept out is absent, and no part of its own.");
        }

        Assert.InRange(job.Mesh.NowMs, 0, endMs - 300_000);
        job.RunUntil(endMs);
        job.RunUntilRight(limitMs: 120_000);
    }

    [Fact]
    public void Steady_link_carries_at_most_3_datagrams_in_10_s()
    {
        using SurvivingJob job = Path([0, 1], [1, 3], Options with { Survive = TimeSpan.FromSeconds(30), Faults = new() { Loss = 0.1 } });
        int datagrams = 0, epoch = job.RunOf(0).Neighbours.Epoch;
        job.Mesh.Delivered += (_, _, _) => datagrams++;

        job.Mesh.RunFor(10_000_000);

        Assert.InRange(datagrams, 1_000, 2_500);
        Assert.Equal(epoch, job.RunOf(0).Neighbours.Epoch);
    }

    [Fact]
    public void Frames_of_a_solve_keep_a_link_alive_whose_hellos_are_all_lost()
    {
        using SurvivingJob job = Ordeal.Testbed(6, seed: 1, new(2, 1, 1));
        job.Mesh.RunFor(3_000);
        int epoch = job.RunOf(0).Neighbours.Epoch;
        job.Mesh.Delivered += (datagram, _, _) => datagram[^1] ^= (byte)(datagram[1] == Frame.Hello ? 1 : 0);

        job.Mesh.RunFor(5 * SurviveMs);

        Assert.Equal((epoch, false), (job.RunOf(0).Neighbours.Epoch, job.RunOf(0).Exchange.IsAsleep));
    }

    [Fact]
    public void Recorded_hellos_neither_keep_a_dead_board_in_nor_bring_it_back()
    {
        using SurvivingJob job = Path([0, 1], [1, 3]);
        long from = job.Mesh.Boards[1].Address;
        List<byte[]> recording = [];
        job.Mesh.Delivered += (datagram, sender, _) => recording.AddRange(sender == from && job.Living.Contains(1) ? [datagram] : []);
        job.Boot(1);
        job.Mesh.RunFor(SurviveMs);
        job.Kill(1);

        for (int elapsedMs = 0; elapsedMs < 3 * SurviveMs; elapsedMs += 20)
        {
            job.Mesh.Boards[0].Enqueue(recording[elapsedMs / 20 % recording.Count], from);
            job.Mesh.RunFor(20);
            Assert.True(job.IsRight || elapsedMs <= SurviveMs, $"at {elapsedMs} ms");
        }
    }

    [Fact]
    public void Board_that_only_the_host_cannot_hear_is_not_passed_off_as_absent()
    {
        using SurvivingJob job = Path([0, 1, 2], [1, 2, 6]);
        SimulatedMesh mesh = job.Mesh;
        using var tags = new HmacTags(mesh.Key);
        var addresses = mesh.Boards.ToDictionary(board => board.Id, board => board.Id == 2 ? 1 : board.Address);
        var client = new BoardClient(new HostPort(mesh, mesh, mesh, tags, new RandomBits(mesh.Random)), addresses, CancellationToken.None);

        SolveResult result = MeshRun.Collect(client, job.Deployment, new Patience(30_000));

        Assert.Equal(SolveStatus.Unreachable, result.Status);
        Assert.Equal([2], result.MissingBoards);
        Assert.Contains("The other boards do hear", result.Advice);
    }

    [Fact]
    public void Board_that_has_lost_the_job_is_absent_and_the_reason_is_given()
    {
        using SurvivingJob job = Path([0, 1, 2], [1, 2, 6]);
        job.Mesh.Client.Statuses([2], 1_000);
        job.Mesh.Client.Demand([new Request(2, Verb.Stop)], 1_000);

        SolveResult result = job.Collect();

        AssertConverged(result);
        Assert.Equal([2], result.AbsentBoards);
        Assert.Contains(result.Warnings, warning => warning.Contains("not on board 2 (no job)"));
    }

    [Fact]
    public void With_no_board_left_there_is_no_answer()
    {
        using SurvivingJob job = Path([0, 1], [1, 3]);
        job.Kill(0, 1);

        Assert.Equal([0, 1], job.Collect().MissingBoards);
    }

    [Fact]
    public void Survivors_wrong_answer_is_not_verified()
    {
        using SurvivingJob job = Path([0, 1, 2], [1, 2, 6]);
        job.Kill(2);
        job.RunUntilRight();
        job.RunOf(1).Method.Estimates[0] *= 2;

        SolveResult result = job.Collect();

        Assert.Equal((SolveStatus.Stalled, 1.0), (result.Status, result.Error));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(2.0)]
    public void Hours_of_mishaps_leave_the_boards_memory_as_planned(double? alpha)
    {
        var random = new Random(2);
        using SurvivingJob job = Ordeal.Testbed(30, seed: 2, alpha is double a ? new(a) : null, readEveryMs: 300_000);
        long Weight() => DeviceHeap.Weigh(job.Mesh, board: 0);
        long before = Weight();

        Ordeal.Hour(job, random);
        Ordeal.Hour(job, random);

        Assert.InRange(job.Answers, 30, int.MaxValue);
        Assert.Equal(before, Weight());
        var (estimate, _, peak) = DeviceHeap.Weigh(job.Deployment);
        Assert.InRange(estimate, peak, 1.2 * peak);
    }

    /// <summary>The mean of sensors in a row, once the boards have found it.</summary>
    private static SurvivingJob Path(int[] boardOfRow, double[] readings, SolveOptions options = null)
    {
        var problem = new AverageProblem(Grid(readings.Length, 1), readings);
        var layout = new Layout(problem.Couplings, [.. boardOfRow.Distinct().Order()], boardOfRow);
        var job = new SurvivingJob(problem, options ?? Options, layout);
        job.RunUntilRight();
        return job;
    }

    private static SolveResult AssertAnswer(SurvivingJob job, int[] absent)
    {
        SolveResult result = job.Collect();
        AssertConverged(result);
        Assert.Equal(absent, result.AbsentBoards);
        Assert.Equal(job.Truth(), result.X.Select(x => x.Real), (a, b) => a.Equals(b) || Math.Abs(a - b) < 3e-4);
        return result;
    }
}
