using MeshSolve.Core;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Node.Keeping;
using MeshSolve.Core.Wire;
using OnDevice.Rig;

namespace OnDevice.Scenarios;

[Scenarios]
public static class PowerLossScenarios
{
    [Scenario]
    public static void Rebooted_board_rejoins_and_no_bit_changes()
    {
        Plan plan = new Plan("chebyshev", Problems.ChordedCycle(), 0.3168, 1.6968).Exactly(rounds: 12, boards: 3);
        double[] undisturbed = Trial.RunExactly(plan, plan.MaxRounds, boards: 1);
        for (int rebootMs = 0; rebootMs <= 200; rebootMs += 25)
        {
            var mesh = Mesh.Running(plan);
            mesh.RunFor(rebootMs);
            mesh.Boards[1].Reboot();
            Check.SameBits(undisturbed, mesh.RunUntil(BoardState.OutOfRounds), "x after a reboot at " + rebootMs.ToString() + " ms");
        }
    }

    [Scenario]
    public static void All_boards_come_back_from_flash_without_writing_to_it()
    {
        var plan = new Plan("minsum", Problems.HermitianTriangle());
        var mesh = Mesh.Running(plan);
        mesh.RunFor(60);
        foreach (Board board in mesh.Boards)
        {
            board.Reboot();
        }

        Trial.Settles(mesh, plan.Problem.Solution);
        foreach (Board board in mesh.Boards)
        {
            Check.Equal(1, board.Flash.Writes, "the writes to flash");
        }
    }

    [Scenario]
    public static void Torn_write_leaves_the_old_job_or_the_new()
    {
        Plan old = OneBoard(Problems.ChordedCycle(), jobId: 1), next = OneBoard(Problems.TreeWithLoneRow(), jobId: 2);
        byte[] job = JobFormat.ToBytes(next.JobFor(0));
        int whole = job.Length + JobStore.OverheadBytes;
        int[] tears = { 0, 3, JobStore.HeaderBytes, JobStore.OverheadBytes, whole / 2, whole - Frame.TagBytes, whole - 1, whole };
        foreach (int stored in tears)
        {
            var mesh = Mesh.Running(old);
            Board board = mesh.Boards[0];
            board.Flash.TearAfterBytes = stored;
            mesh.Host.Upload(board, job, next.JobId);
            board.Reboot();

            Plan survivor = stored == whole ? next : old;
            Check.Equal(survivor.JobId, mesh.Host.Status(board).JobId, "the job after " + stored.ToString() + " bytes");
            Trial.Settles(mesh, survivor.Problem.Solution);
        }
    }

    [Scenario]
    public static void Abandoned_upload_brings_the_old_job_back()
    {
        Plan plan = OneBoard(Problems.ChordedCycle(), jobId: 1);
        var mesh = Mesh.Running(plan);
        Board board = mesh.Boards[0];
        mesh.Host.Begin(board, Verb.Begin).Int32(500);
        mesh.Host.Send(board);
        Check.That(mesh.Host.Status(board).State == BoardState.Uploading, "an upload");
        mesh.RunFor(Limits.UploadPatienceMs + 1);
        Trial.Settles(mesh, plan.Problem.Solution);
    }

    [Scenario]
    public static void Stopped_job_stays_stopped_after_a_reboot()
    {
        var mesh = Mesh.Running(OneBoard(Problems.ChordedCycle(), jobId: 1));
        Board board = mesh.Boards[0];
        mesh.Host.Begin(board, Verb.Stop);
        mesh.Host.Send(board);
        board.Reboot();
        Check.That(mesh.Host.Status(board).State == BoardState.Idle, "an idle board");
    }

    private static Plan OneBoard(Problem problem, long jobId) => new("licd", problem) { Boards = 1, JobId = jobId };
}
