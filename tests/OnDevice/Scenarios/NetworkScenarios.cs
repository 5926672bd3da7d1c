using System.Collections;
using MeshSolve.Core;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;
using OnDevice.Rig;

namespace OnDevice.Scenarios;

[Scenarios]
public static class NetworkScenarios
{
    [Scenario]
    public static void Losing_half_of_all_datagrams_changes_no_bit()
    {
        BoardStatus status = RunUnchanged(new Mesh(4) { LossPercent = 50 }, Licd());
        Check.That(status.Resends > 0, "resends");
    }

    [Scenario]
    public static void Duplicated_and_reordered_datagrams_change_no_bit()
    {
        BoardStatus status = RunUnchanged(new Mesh(4) { DuplicatePercent = 50, JitterMs = 80 }, Licd());
        Check.That(status.Stale > 0, "duplicates to be counted");
    }

    [Scenario]
    public static void Corrupted_datagrams_change_no_bit()
    {
        BoardStatus status = RunUnchanged(new Mesh(4) { CorruptPercent = 30 }, Licd());
        Check.That(status.BadTags > 0, "damage to be counted");
    }

    [Scenario]
    public static void Two_exchanges_a_round_survive_all_faults_at_once() => RunUnchanged(
        new Mesh(4) { LossPercent = 30, DuplicatePercent = 20, CorruptPercent = 10, JitterMs = 50 },
        new Plan("minsummin", Problems.ChordedCycle(), 0.4));

    [Scenario]
    public static void Cut_off_board_names_whom_it_waits_for_and_goes_on_when_the_network_heals()
    {
        Plan plan = Licd();
        var mesh = Mesh.Running(plan);
        mesh.RunFor(80);
        mesh.LossPercent = 100;
        mesh.RunFor(10_000);
        Check.Equal(1, mesh.Host.Status(mesh.Boards[0]).WaitingFor, "the board that board 0 waits for");
        mesh.LossPercent = 0;
        Trial.Settles(mesh, plan.Problem.Solution);
    }

    [Scenario]
    public static void Replayed_edge_frames_are_rejected_also_after_a_reboot()
    {
        var mesh = Mesh.Running(Licd().Exactly(rounds: 8, boards: 3));
        var recording = new ArrayList();
        mesh.Recording = recording;
        double[] x = mesh.RunUntil(BoardState.OutOfRounds);
        mesh.Recording = null;
        ReplayEdgeFrames(recording);
        Check.SameBits(x, mesh.RunUntil(BoardState.OutOfRounds), "x after the replay");

        mesh.Boards[1].Reboot();
        mesh.RunFor(70);
        ReplayEdgeFrames(recording);
        Check.SameBits(x, mesh.RunUntil(BoardState.OutOfRounds), "x after a replay into the second run");
    }

    [Scenario]
    public static void Replayed_command_does_nothing_also_after_a_reboot()
    {
        Plan plan = Licd();
        var mesh = new Mesh(plan.Boards);
        Board board = mesh.Boards[0];
        mesh.Host.Begin(board, Verb.Stop);
        Check.That(mesh.Host.Send(board) == Outcome.Done, "the stop to work once");
        byte[] stop = mesh.Host.LastRequest;
        mesh.Host.Provision(plan);
        Check.That(board.Receive(stop, Laptop.Address) == Receipt.Stale, "the replay to be stale");
        board.Reboot();
        Check.That(board.Receive(stop, Laptop.Address) == Receipt.Stale, "the replay to be stale after a reboot");
        Trial.Settles(mesh, plan.Problem.Solution);
    }

    [Scenario]
    public static void Wrong_key_and_wrong_lengths_are_counted()
    {
        var mesh = new Mesh(1);
        Board board = mesh.Boards[0];
        mesh.Host.Status(board);
        byte[] request = mesh.Host.LastRequest, oversized = new byte[Limits.MaxDatagramBytes + 1];
        Array.Copy(request, oversized, request.Length);
        mesh.Tags.Sign(oversized, oversized.Length);
        board.Receive(oversized, Laptop.Address);
        board.Receive(Bytes.Prefix(request, Frame.MinBytes - 1), Laptop.Address);
        board.Receive(new byte[0], Laptop.Address);
        new ChecksumTags(key: 2).Sign(request, request.Length);
        board.Receive(request, Laptop.Address);

        BoardStatus status = mesh.Host.Status(board);
        Check.Equal(3, status.Malformed, "the malformed frames");
        Check.Equal(1, status.BadTags, "the bad tags");
    }

    private static Plan Licd() => new("licd", Problems.ChordedCycle());

    /// <summary>Holds a faulty mesh to the bits of one board, and returns the status of its first board.</summary>
    private static BoardStatus RunUnchanged(Mesh mesh, Plan plan)
    {
        const int Rounds = 16;
        mesh.Host.Provision(plan.Exactly(Rounds, mesh.Boards.Length));
        Check.SameBits(Trial.RunExactly(plan, Rounds, boards: 1), mesh.RunUntil(BoardState.OutOfRounds), "x");
        return mesh.Host.Status(mesh.Boards[0]);
    }

    private static void ReplayEdgeFrames(ArrayList recording)
    {
        int replayed = 0;
        foreach (Datagram datagram in recording)
        {
            if (datagram.Bytes[1] == Frame.Edge)
            {
                Check.That(datagram.To.Receive(datagram.Bytes, datagram.From) == Receipt.Stale, "a replayed frame to be stale");
                replayed++;
            }
        }

        Check.That(replayed > 0, "edge frames in the recording");
    }
}
