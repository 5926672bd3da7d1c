using MeshSolve.Core;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Wire;
using OnDevice.Rig;

namespace OnDevice.Scenarios;

[Scenarios]
public static class ReadingScenarios
{
    [Scenario]
    public static void Set_wakes_sleeping_licd_boards() => SetWakes(new Plan("licd", Problems.Triangle(0.25)));

    [Scenario]
    public static void Set_wakes_sleeping_chebyshev_boards() => SetWakes(new Plan("chebyshev", Problems.Triangle(0.25), 0.7, 1.6));

    [Scenario]
    public static void Set_wakes_sleeping_async_boards() => SetWakes(new Plan("minsum", Problems.Triangle(0.25)) { AsyncPeriodMs = 50 });

    [Scenario]
    public static void Set_refuses_what_is_not_finite()
    {
        var plan = new Plan("licd", Problems.Triangle(0.25));
        var mesh = Mesh.Running(plan);
        foreach (double value in new[] { double.NaN, double.PositiveInfinity, double.NegativeInfinity })
        {
            Check.That(mesh.Host.Set(mesh.Boards[0], plan.JobId, 0, value) == Outcome.BadRequest, "a refusal");
        }

        Trial.Settles(mesh, plan.Problem.Solution);
    }

    [Scenario]
    public static void Sensor_feeds_its_row_and_a_failed_reading_keeps_the_last()
    {
        var plan = new Plan("licd", Problems.Triangle(0.25));
        var mesh = Mesh.Running(plan);
        Board board = mesh.Boards[0];
        Job job = plan.JobFor(0);
        job.Sensors = new[] { new SensorBinding { Row = 0, Channel = 6, PeriodMs = 5_000, Gain = 1.0 / 1024, Offset = -1 } };
        board.SensorCounts = 2048;
        Check.That(mesh.Host.Upload(board, JobFormat.ToBytes(job), job.Id) == Outcome.Done, "the job to be taken");
        Trial.Settles(mesh, SolutionWithFirstEntry(1));

        board.SensorCounts = 4096;
        mesh.RunFor(6_000);
        Trial.Settles(mesh, SolutionWithFirstEntry(3));

        board.SensorCounts = double.NaN;
        mesh.RunFor(6_000);
        Check.That(mesh.Host.Status(board).SensorFaults > 0, "the fault to be counted");
        Check.SameBits(new double[] { 3, 2, 3 }, mesh.Host.Collect(ResultSection.Readings), "b");
    }

    [Scenario]
    public static void Sensor_is_used_only_beyond_its_deadband_and_within_its_range()
    {
        var plan = new Plan("licd", Problems.Triangle(0.25));
        var mesh = Mesh.Running(plan);
        Board board = mesh.Boards[0];
        Job job = plan.JobFor(0);
        job.Sensors = new[] { new SensorBinding { PeriodMs = 1_000, Gain = 0.25, Deadband = 0.5, Min = -2, Max = 4 } };
        board.SensorCounts = 5;
        Check.That(mesh.Host.Upload(board, JobFormat.ToBytes(job), job.Id) == Outcome.Done, "the job to be taken");
        double[] counts = { 5, 7, 3, 8, 17, double.NaN, -9, -8, 16 }, used = { 1.25, 1.25, 1.25, 2, 2, 2, 2, -2, 4 };
        for (int i = 0; i < counts.Length; i++)
        {
            board.SensorCounts = counts[i];
            mesh.RunFor(1_500);
            Trial.Settles(mesh, SolutionWithFirstEntry(used[i]));
            Check.That(mesh.Host.Status(board).SensorFaults > 0 == i >= 4, "faults only for what is out of range");
        }
    }

    [Scenario]
    public static void What_was_set_outlives_a_reboot_and_a_torn_write()
    {
        var plan = new Plan("licd", Problems.Triangle(0.25));
        var mesh = Mesh.Running(plan);
        Board board = mesh.Boards[0];
        for (int value = 1; value <= 40; value++)
        {
            mesh.Host.Set(board, plan.JobId, 0, value / 8.0);
        }

        mesh.RunFor(2 * Limits.SetQuietMs);
        Check.Equal(2 + Limits.SetWriteCredit, board.Flash.Writes, "the writes to flash");
        board.Reboot();
        Trial.Settles(mesh, SolutionWithFirstEntry(5));

        board.Flash.TearAfterBytes = 30;
        mesh.Host.Set(board, plan.JobId, 0, 9);
        board.Reboot();
        Trial.Settles(mesh, SolutionWithFirstEntry(5));
    }

    [Scenario]
    public static void Minsum_variances_are_exact_on_a_tree()
    {
        var problem = new Problem(3, new double[] { 2, -1, 0, -1, 2, -1, 0, -1, 2 }, new double[] { 1, 0, 1 }, new double[] { 1, 1, 1 });
        var mesh = Mesh.Running(new Plan("minsum", problem));
        Trial.Settles(mesh, problem.Solution);
        Check.Close(new[] { 0.75, 1, 0.75 }, mesh.Host.Collect(ResultSection.Variances), 1e-6, "the variances");
    }

    private static void SetWakes(Plan plan)
    {
        var mesh = Mesh.Running(plan);
        Trial.Settles(mesh, plan.Problem.Solution);
        mesh.RunFor(40_000);
        Check.That(mesh.Host.Set(mesh.Boards[0], plan.JobId, 0, 1.5) == Outcome.Done, "the entry to be taken");
        Trial.Settles(mesh, SolutionWithFirstEntry(1.5));
        Check.Equal(0, mesh.Host.Status(mesh.Boards[2]).Epoch, "the epoch, since the boards go on from where they were,");
        Check.Equal(2, mesh.Boards[0].Flash.Writes, "the writes to flash, of the job and of what was set,");
    }

    /// <summary>A is 0.75 I plus 0.25 everywhere, so x = (b − Σb / 6) / 0.75.</summary>
    private static double[] SolutionWithFirstEntry(double first)
    {
        double shared = (first + 5) / 6;
        return new[] { (first - shared) / 0.75, (2 - shared) / 0.75, (3 - shared) / 0.75 };
    }
}
