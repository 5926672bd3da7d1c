using MeshSolve.Core.Wire;

namespace MeshSolve.Networks;

/// <summary>Boards that answer, but do not hold the job that they should.</summary>
internal static class Strangers
{
    /// <summary>Names each of them with what it has instead, and says what to do. Null if there are none.</summary>
    public static BoardsUnreachableException? Among(IEnumerable<KeyValuePair<int, BoardStatus>> statuses, long jobId)
    {
        var strangers = statuses.Where(board => board.Value.JobId != jobId).ToDictionary();
        string advice =
            strangers.Values.All(status => status.State == BoardState.Uploading)
                ? "A provisioning is under way or was cut short: wait for it, or provision again."
            : strangers.Values.All(status => status.JobFaultText is not null) ? "To mend that, provision again."
            : "It was stopped or replaced, the board is new, or a provisioning was cut short: provision again.";
        int[] boards = [.. strangers.Keys.Order()];
        return boards.Length == 0 ? null : new BoardsUnreachableException(
            boards, $"This job is not on {BoardsUnreachableException.Name(boards, board => $" ({Instead(strangers[board])})")}. {advice}");
    }

    private static string Instead(BoardStatus status) =>
        status.State == BoardState.Uploading ? "in mid-upload"
        : status.JobId == 0 ? status.JobFaultText ?? "no job"
        : status.JobFaultText is null ? "another job"
        : $"an older job, since {status.JobFaultText}";
}
