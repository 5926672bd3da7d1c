using MeshSolve.Core;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Node;

public class RecoveryTests
{
    private const int LongEnoughMs = 120_000;

    public static TheoryData<string> Variants => [.. MethodVariant.All.Select(variant => variant.Name)];

    public static TheoryData<string> IterativeVariants => [.. MethodVariant.Iterative.Select(variant => variant.Name)];

    [Theory]
    [MemberData(nameof(Variants))]
    public void Rebooted_boards_rejoin_with_no_host_and_the_answer_is_unchanged(string name)
    {
        SolveOptions options = MethodVariant.All.Single(variant => variant.Name == name).In(Sim with { Boards = 4 });
        SolveResult undisturbed = Grid(4).Solve(options);
        using var job = new SimulatedJob(Grid(4), options).Provision();

        // One in mid-solve, then all, then one after they have gone to sleep.
        foreach (var (afterMs, boards) in new (int, int[])[] { (150, [1]), (200, [0, 1, 2, 3]), (LongEnoughMs, [2]) })
        {
            job.Mesh.RunFor(afterMs);
            Array.ForEach(boards, board => job.Mesh.Boards[board].PowerOn());
        }

        job.Mesh.RunFor(LongEnoughMs);

        Assert.All(job.Statuses, status => Assert.True(status.HasStopped));
        Assert.Equal(undisturbed.X, job.Collect().X);
        Assert.All(job.Mesh.Boards, board => Assert.Equal(1, board.Flash.Writes));
    }

    [Theory]
    [InlineData(0.0, 1)]
    [InlineData(0.5, 1)]
    [InlineData(0.999, 1)]
    [InlineData(1.0, 2)]
    public void A_torn_write_leaves_the_old_job_or_the_new(double share, long survivor)
    {
        using var job = new SimulatedJob(Grid(3), Sim with { Boards = 1 }).Provision();
        job.Deployment = job.Deployment with { JobId = 2 };
        job.Mesh.Boards[0].Flash.TearNextWriteAt = share;
        Assert.Throws<BoardsUnreachableException>(job.Provision);

        job.Mesh.Boards[0].PowerOn();

        Assert.Equal(survivor, job.Statuses[0].JobId);
    }

    [Fact]
    public void An_abandoned_upload_gives_way_to_the_stored_job()
    {
        using var job = new SimulatedJob(Grid(4), Sim).Provision();
        job.Mesh.Client.Demand([new Request(0, Verb.Begin, body => body.Int32(5_000))], 1_000);
        Assert.Equal(BoardState.Uploading, job.Statuses[0].State);

        job.Mesh.RunFor(Limits.UploadPatienceMs + 1_000);

        Assert.Equal(SolveStatus.Converged, job.Collect().Status);
    }

    [Fact]
    public void A_stopped_job_stays_stopped_after_a_reboot()
    {
        using var job = new SimulatedJob(Grid(3), Sim with { Boards = 1 }).Provision();
        job.Mesh.Client.Demand([new Request(0, Verb.Stop)], 1_000);

        job.Mesh.Boards[0].PowerOn();

        Assert.Equal(BoardState.Idle, job.Statuses[0].State);
    }

    [Fact]
    public void A_partition_is_named_while_it_lasts_and_needs_no_action_once_healed()
    {
        using var job = new SimulatedJob(Grid(4), Sim).Provision();
        job.Mesh.IsCut = (from, to) => from == 0 != (to == 0);
        SolveResult cut = job.Collect();
        job.Mesh.IsCut = null;

        Assert.Equal(SolveStatus.Unreachable, cut.Status);
        Assert.Contains("board 0", cut.Advice);
        Assert.Equal(SolveStatus.Converged, job.Collect().Status);
    }

    [Fact]
    public void Boards_that_move_one_after_another_need_no_broadcast() => Assert.All(Enumerable.Range(1, 10), seed =>
    {
        var random = new Random(seed);
        using var job = new SimulatedJob(Grid(4), Sim with { Faults = new() { Loss = 0.3 }, Seed = seed }).Provision();
        job.Mesh.CarriesBroadcasts = false;
        for (int move = 0; move < 8; move++)
        {
            SimulatedBoard board = job.Mesh.Boards[random.Next(4)];
            board.Move();
            board.PowerOn();
            job.Mesh.RunFor(60_000);
        }

        Assert.Equal(SolveStatus.Converged, job.Collect().Status);
    });

    [Fact]
    public void Neighbours_that_have_lost_each_others_addresses_are_named_and_provisioning_mends_that()
    {
        using var job = new SimulatedJob(Grid(4), Sim with { Boards = 2, Method = "licd" }).Provision();
        job.Mesh.CarriesBroadcasts = false;
        long before = job.Mesh.Boards[1].Address;
        job.Mesh.Boards[0].Move();
        job.Mesh.Boards[1].Move();

        Assert.Contains($"Board 0 calls board 1 at {Addresses.Show(before)}, but that has moved", job.Collect().Advice);
        Assert.Equal(SolveStatus.Converged, job.Provision().Collect().Status);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(4, true)]
    [InlineData(4, false)]
    public void Boards_that_return_with_other_addresses_find_each_other(int moved, bool reboot)
    {
        using var job = new SimulatedJob(Grid(4), Sim).Provision();
        job.Mesh.RunFor(100);
        foreach (SimulatedBoard board in job.Mesh.Boards.Take(moved))
        {
            board.Move();
            if (reboot)
            {
                board.PowerOn();
            }
        }

        Assert.Equal(SolveStatus.Converged, job.Collect().Status);
    }

    [Theory]
    [MemberData(nameof(IterativeVariants))]
    public void A_changed_reading_wakes_the_boards_and_costs_fewer_rounds_than_a_cold_start(string name)
    {
        using var job = new SimulatedJob(Grid(4), MethodVariant.All.Single(variant => variant.Name == name).In(Sim)).Provision();
        SolveResult cold = job.Collect();
        double value = 1.01 * cold.Readings[5].Real;

        Assert.Equal(Outcome.Done, job.Set(5, value));
        SolveResult warm = job.Collect();

        Assert.Equal((SolveStatus.Converged, value), (warm.Status, warm.Readings[5].Real));
        Assert.InRange(warm.Rounds, 1, cold.Rounds - 1);
    }

    [Fact]
    public void A_sensor_that_never_rests_still_gives_an_answer_for_the_readings_that_were_used()
    {
        using var job = new SimulatedJob(Grid(4), Sim);
        job.Deployment = job.Deployment with { Sensors = [new SensorInput(Row: 3, Channel: 2, Gain: 0.01, Offset: 100, PeriodMs: 20)] };
        job.Mesh.Boards[job.Deployment.Layout.PlaceOfRow[3]].Sensor = channel => channel == 2 ? job.Mesh.Random.Next(4096) : double.NaN;
        job.Provision().Mesh.RunFor(5_000);

        SolveResult result = job.Collect();

        Assert.Equal(SolveStatus.Converged, result.Status);
        Assert.InRange(result.Readings[3].Real, 100, 141);
        Assert.Equal(Outcome.BoundToSensor, job.Set(3, 0));
    }
}
