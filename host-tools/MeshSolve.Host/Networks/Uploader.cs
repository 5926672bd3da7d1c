using MeshSolve.Core.Node.Keeping;
using MeshSolve.Core.Wire;

namespace MeshSolve.Networks;

/// <summary>Carries jobs to boards in pieces, so that each board commits the very bytes that were sent or nothing.</summary>
/// <remarks>
/// A board checks the whole against a seal. The first release's firmware knows no seal and takes pieces from any host, so there each
/// command is chained to the one before, and the upload begins again if the tickets show another host's in between.
/// </remarks>
/// <param name="client">It must hold each board's present ticket.</param>
/// <param name="patience">How long a board may be silent.</param>
/// <param name="jobId">What the jobs are parts of.</param>
/// <param name="jobs">By board.</param>
/// <param name="oldBoards">Those that know no seal.</param>
internal sealed class Uploader(BoardClient client, Patience patience, long jobId, Dictionary<int, byte[]> jobs, ISet<int> oldBoards)
{
    private const int PieceBytes = RequestFrame.MaxBodyBytes - 4;

    /// <summary>Returns the boards that lost their upload on the way.</summary>
    public int[] Send(int[] boards)
    {
        List<int> lost = [.. Command(boards.Select(Begin))];
        for (int offset = 0, longest = boards.Max(board => jobs[board].Length); offset < longest; offset += PieceBytes)
        {
            lost.AddRange(Command(boards.Except(lost).Where(board => offset < jobs[board].Length).Select(board => Piece(board, offset))));
        }

        return [.. lost];
    }

    /// <summary>Returns the boards that no longer had their upload.</summary>
    public int[] Commit(int[] boards) => Command(boards.Select(board => Next(board, Verb.Commit, body => body.Int64(jobId))));

    private static string Explain(Outcome outcome) => outcome switch
    {
        Outcome.TooLarge => "it ran out of memory; spread the rows over more boards",
        Outcome.BadJob => "it cannot read the job; flash it with this version's firmware",
        Outcome.StorageFailed => "it could not write the job to its flash",
        _ => $"it answered {outcome}",
    };

    private Request Begin(int board)
    {
        byte[] job = jobs[board];
        if (oldBoards.Contains(board))
        {
            return new Request(board, Verb.Begin, body => body.Int32(job.Length));
        }

        byte[] whole = new byte[job.Length + JobStore.OverheadBytes];
        new ByteWriter(whole).Int64(jobId).Bytes(job, 0, job.Length);
        client.Tags.Sign(whole, whole.Length);
        return new Request(
            board, Verb.Begin, body => body.Int32(job.Length).Int64(jobId).Bytes(whole, whole.Length - Frame.TagBytes, Frame.TagBytes));
    }

    private Request Piece(int board, int offset) =>
        Next(board, Verb.Piece, body => body.Int32(offset).Bytes(jobs[board], offset, Math.Min(PieceBytes, jobs[board].Length - offset)));

    private Request Next(int board, Verb verb, Action<ByteWriter> body) => new(board, verb, body) { IsChained = oldBoards.Contains(board) };

    private int[] Command(IEnumerable<Request> requests)
    {
        Dictionary<int, Reply> replies = client.Demand([.. requests], patience.ReplyMs);
        foreach (var (board, reply) in replies)
        {
            if (reply.Outcome is not (Outcome.Done or Outcome.NoUpload or Outcome.StaleTicket))
            {
                throw new BoardsUnreachableException([board], $"Board {board} did not take its job: {Explain(reply.Outcome)}.");
            }
        }

        return [.. replies.Keys.Where(board => replies[board].Outcome != Outcome.Done)];
    }
}
