using MeshSolve.Core;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Tests.Support;
using Xunit.Abstractions;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Node;

/// <summary>What was set, across reboots. Row 0 is on board 0.</summary>
public sealed class SavedReadingsTests(ITestOutputHelper log) : IDisposable
{
    private const int SpanMs = 4 * 3_600_000;

    private readonly SimulatedJob _job = new SimulatedJob(Grid(2), Sim with { Boards = 2 }).Provision();

    private SimulatedBoard Board => _job.Mesh.Boards[0];

    private double Provisioned => _job.Deployment.Problem.Readings[0].Real;

    [Fact]
    public void What_was_set_is_in_flash_by_the_time_of_the_reply()
    {
        _job.Set(0, 7);
        _job.Set(3, -2);
        _job.Set(3, -2);

        Assert.Equal(7, AfterReboot());
        Assert.Equal(-2, _job.Collect().Readings[3]);
        Assert.All(_job.Mesh.Boards, board => Assert.Equal(2, board.Flash.Writes));
    }

    [Theory]
    [InlineData(1_000)]
    [InlineData(3_000)]
    [InlineData(100_000)]
    public void Hours_of_changes_take_few_writes_and_the_last_is_kept(int gapMs)
    {
        using var job = new SimulatedJob(Grid(1), Sim with { Boards = 1 }).Provision();
        int sets = 0;
        for (; job.Mesh.NowMs < SpanMs; job.Mesh.RunFor(gapMs))
        {
            job.Set(0, ++sets);
        }

        int writes = job.Mesh.Boards[0].Flash.Writes - 1;
        log.WriteLine($"{sets} changes in four hours took {writes} writes");
        Assert.InRange(writes, SpanMs / Limits.SetWriteMs, (SpanMs / Limits.SetWriteMs) + Limits.SetWriteCredit + Limits.SetWriteReserve);
        job.Mesh.RunFor(Limits.SetWriteMs);
        job.Mesh.Boards[0].PowerOn();
        Assert.Equal(sets, job.Collect().Readings[0]);
    }

    [Fact]
    public void The_end_of_a_burst_is_written_after_a_short_pause()
    {
        SetOneTo(500);
        Assert.Equal(1 + Limits.SetWriteCredit, Board.Flash.Writes);

        _job.Mesh.RunFor(Limits.SetQuietMs + Limits.TickMs);

        Assert.Equal(500, AfterReboot());
        Assert.Equal(2 + Limits.SetWriteCredit, Board.Flash.Writes);
    }

    [Fact]
    public void A_torn_write_leaves_the_value_before_it_and_later_writes_work()
    {
        double kept = Provisioned;
        for (int tenths = 0; tenths < 10; tenths++)
        {
            // The last change of a burst is written while no host waits for a reply.
            SetOneTo(Limits.SetWriteCredit + 1);
            Board.Flash.TearNextWriteAt = tenths / 10.0;
            _job.Mesh.RunFor(2 * Limits.SetQuietMs);
            Assert.Null(Board.Node);
            Assert.Equal(Limits.SetWriteCredit, AfterReboot());

            _job.Set(0, kept -= 1);
            Assert.Equal(kept, AfterReboot());
        }
    }

    [Fact]
    public void A_new_upload_starts_from_its_own_readings_even_under_the_same_id()
    {
        _job.Set(0, 7);

        _job.Provision();

        Assert.Equal(Provisioned, _job.Collect().Readings[0]);
        Assert.Equal(Provisioned, AfterReboot());
    }

    [Fact]
    public void Readings_of_another_job_are_ignored_where_the_job_files_were_deleted()
    {
        _job.Set(0, 7);
        Board.Flash.Write(Slots.Job, []);
        Board.PowerOn();

        _job.Deployment = _job.Deployment with { JobId = 2 };
        _job.Provision();

        Assert.Equal(Provisioned, AfterReboot());
    }

    [Fact]
    public void An_upload_that_comes_to_nothing_loses_no_change()
    {
        SetOneTo(50);
        BoardClient client = _job.Mesh.NewClient();
        client.Statuses([0], Patience.GlanceMs);

        Assert.Equal(Outcome.Done, client.Demand([new Request(0, Verb.Begin, body => body.Int32(100))], Patience.GlanceMs)[0].Outcome);
        _job.Mesh.RunFor(2 * Limits.UploadPatienceMs);

        Assert.Equal(50, _job.Collect().Readings[0]);
    }

    [Theory]
    [InlineData("01", true)]
    [InlineData("02", false)]
    public void Only_a_record_of_a_known_version_is_used(string version, bool isUsed)
    {
        // Generation 5, for the first upload of job 1, with the entries 7 and −2.
        byte[] record = Convert.FromHexString(
            $"4D5352{version}05000000" + "0100000000000000" + "01000000" + "0000000000001C40" + "00000000000000C0" + "0000000000000000");
        using var tags = new HmacTags(_job.Mesh.Key);
        tags.Sign(record, record.Length);

        Board.Flash.Write(Slots.Readings + 1, record);

        Assert.Equal(isUsed ? 7 : Provisioned, AfterReboot());
    }

    public void Dispose() => _job.Dispose();

    private void SetOneTo(int last)
    {
        for (int value = 1; value <= last; value++)
        {
            _job.Set(0, value);
        }
    }

    /// <summary>Row 0's reading in the verified answer, after every board has lost power.</summary>
    private double AfterReboot()
    {
        foreach (SimulatedBoard board in _job.Mesh.Boards)
        {
            board.PowerOn();
        }

        SolveResult result = _job.Collect();
        Assert.Equal(SolveStatus.Converged, result.Status);
        return result.Readings[0].Real;
    }
}
