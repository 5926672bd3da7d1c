using MeshSolve.Core.Jobs;
using MeshSolve.Core.Wire;
using MeshSolve.Planning;

namespace MeshSolve.Networks;

/// <summary>
/// Gives every board its job. No board commits before all have the whole of theirs, so a mix of two jobs can last only a moment.
/// </summary>
internal sealed class Provisioner(BoardClient client, Patience patience)
{
    private const int PieceBytes = RequestFrame.MaxBodyBytes - 4;

    /// <summary>A board that reboots in mid-upload has to be given its job again.</summary>
    private const int MaxAttempts = 20;

    /// <summary>Returns once every board has stored its job.</summary>
    /// <param name="deployment">What to give them.</param>
    /// <param name="beforeUpload">Runs once the job is known to fit, and before any board is changed.</param>
    /// <exception cref="InvalidInputException">Some board cannot hold its job. No board has been touched.</exception>
    /// <exception cref="BoardsUnreachableException">Some board is silent, or fails to take its job.</exception>
    public void Provision(Deployment deployment, Action? beforeUpload = null)
    {
        Dictionary<int, byte[]> jobs = BuildJobs(deployment);
        beforeUpload?.Invoke();
        int[] uncommitted = [.. jobs.Keys], lost = uncommitted;
        for (int attempt = 0; lost.Length > 0; attempt++)
        {
            if (attempt == MaxAttempts)
            {
                throw new BoardsUnreachableException(
                    lost,
                    $"The upload to {BoardsUnreachableException.Name(lost)} keeps being lost. " +
                    "Is it rebooting, or is another host at work?");
            }

            lost = Upload(lost, jobs);
            if (lost.Length == 0)
            {
                lost = uncommitted = Command(uncommitted, board => new Request(board, Verb.Commit, body => body.Int64(deployment.JobId)));
            }
        }
    }

    /// <summary>
    /// Sends boards that are in mid-upload back to their stored job now, and not when their own patience ends. It uploads a job of one
    /// byte, which a board refuses before it writes anything. Boards that do not answer are left alone.
    /// </summary>
    public void Abandon(IEnumerable<int> boards, long patienceMs)
    {
        boards = client.Ask(boards.Select(board => new Request(board, Verb.Begin, body => body.Int32(1))), patienceMs).Keys;
        boards = client.Ask(boards.Select(board => Piece(board, [0], 0)), patienceMs).Keys;
        client.Ask(boards.Select(board => new Request(board, Verb.Commit, body => body.Int64(0))), patienceMs);
    }

    private static Request Piece(int board, byte[] job, int offset) =>
        new(board, Verb.Piece, body => body.Int32(offset).Bytes(job, offset, Math.Min(PieceBytes, job.Length - offset)));

    private static string Explain(Outcome outcome) => outcome switch
    {
        Outcome.TooLarge => "it ran out of memory; spread the rows over more boards",
        Outcome.BadJob => "it cannot read the job; flash it with this version's firmware",
        Outcome.StorageFailed => "it could not write the job to its flash",
        _ => $"it answered {outcome}",
    };

    /// <summary>Asks for the boards' statuses first, which also brings their tickets and present addresses.</summary>
    private Dictionary<int, byte[]> BuildJobs(Deployment deployment)
    {
        IReadOnlyList<int> boards = deployment.Layout.Boards;
        long patienceMs = patience.ReplyMs;
        Dictionary<int, BoardStatus> statuses = client.Statuses(boards, patienceMs);
        if (statuses.Count < boards.Count)
        {
            throw client.Unreachable([.. boards.Except(statuses.Keys)], patienceMs);
        }

        var builder = new JobBuilder(deployment);
        var jobs = new Dictionary<int, byte[]>();
        foreach (var (place, board) in boards.Index())
        {
            Job job = builder.Build(place, client.AddressOf);
            long budgetBytes = statuses[board].BudgetBytes;
            if (budgetBytes != Core.HeapBudget.Unlimited && BoardMemory.Of(job) is var neededBytes && neededBytes > budgetBytes)
            {
                throw new InvalidInputException(
                    $"The job does not fit board {board}: its {job.Block.Rows} rows and {job.Block.Edges} edges need {neededBytes} " +
                    $"bytes of memory, and it has {budgetBytes}. Use more boards, or raise \"memoryBytes\" in the settings of a board " +
                    "that has more (a process, or one with PSRAM). No board has been changed.");
            }

            jobs[board] = JobFormat.ToBytes(job);
        }

        return jobs;
    }

    /// <summary>Returns the boards that lost their upload on the way.</summary>
    private int[] Upload(int[] boards, Dictionary<int, byte[]> jobs)
    {
        List<int> lost = [.. Command(boards, board => new Request(board, Verb.Begin, body => body.Int32(jobs[board].Length)))];
        for (int offset = 0, longest = boards.Max(board => jobs[board].Length); offset < longest; offset += PieceBytes)
        {
            IEnumerable<int> unfinished = boards.Except(lost).Where(board => offset < jobs[board].Length);
            lost.AddRange(Command(unfinished, board => Piece(board, jobs[board], offset)));
        }

        return [.. lost];
    }

    /// <summary>Returns the boards that no longer have their upload.</summary>
    private int[] Command(IEnumerable<int> boards, Func<int, Request> request)
    {
        Dictionary<int, Reply> replies = client.Demand([.. boards.Select(request)], patience.ReplyMs);
        foreach (var (board, reply) in replies)
        {
            if (reply.Outcome is not (Outcome.Done or Outcome.NoUpload))
            {
                throw new BoardsUnreachableException([board], $"Board {board} did not take its job: {Explain(reply.Outcome)}.");
            }
        }

        return [.. replies.Keys.Where(board => replies[board].Outcome == Outcome.NoUpload)];
    }
}
