using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds.Jobs;

/// <summary>Takes the job off a testbed's boards, and out of its folder.</summary>
internal sealed class JobStopper(TestbedFolder folder, BoardClient client)
{
    /// <summary>Ends the job and erases it from the boards' flash. Returns the boards.</summary>
    /// <exception cref="BoardsUnreachableException">Some board is silent or could not erase its job. The others have stopped.</exception>
    public int[] Stop(Patience patience, IReadOnlyCollection<int> without)
    {
        int[] boards = folder.Config.BoardsWithout(without);
        using IDisposable held = folder.State.Lock();

        // Stopping only boards that have no part in the job leaves it to be collected.
        bool sparesJob = without.Count > 0 && folder.State.Jobs is [var job, ..]
            && !folder.State.BoardsOf(job).Intersect(boards).Any();
        long patienceMs = patience.ReplyMs;
        var stops = client.Statuses(boards, patienceMs).Keys.Select(board => new Request(board, Verb.Stop));
        Dictionary<int, Reply> replies = client.Ask(stops, patience.ReplyMs);
        if (boards.Except(replies.Keys).ToArray() is [_, ..] silent)
        {
            string others = replies.Count > 0 ? " The other boards have stopped." : "";
            throw new BoardsUnreachableException(silent, client.Unreachable(silent, patienceMs).Message + others);
        }

        if (boards.Where(board => replies[board].Outcome != Outcome.Done).ToArray() is [_, ..] failed)
        {
            throw new BoardsUnreachableException(
                failed, $"The job goes on, since {BoardsUnreachableException.Name(failed)} could not write to flash.");
        }

        if (!sparesJob)
        {
            folder.State.KeepOnly(null);
        }

        return boards;
    }
}
