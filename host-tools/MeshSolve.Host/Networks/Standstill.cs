using MeshSolve.Core.Wire;

namespace MeshSolve.Networks;

/// <summary>Finds out why boards that all answer the host take no step.</summary>
internal static class Standstill
{
    /// <param name="client">It has just heard every board.</param>
    /// <param name="statuses">By board.</param>
    /// <param name="stuck">The boards that have stood still for too long.</param>
    public static BoardsUnreachableException Explain(BoardClient client, IReadOnlyDictionary<int, BoardStatus> statuses, int[] stuck)
    {
        // A board that waits for one at an earlier step is only held up by it.
        bool CannotHear(int board) =>
            statuses.TryGetValue(statuses[board].WaitingFor, out BoardStatus? other) && other.Step >= statuses[board].Step;
        int[] waiting = [.. stuck.Where(CannotHear)];
        waiting = waiting.Length > 0 ? waiting : stuck;

        string? misdirection = client.Ask(waiting.Select(LinksQuery), (long)(Patience.GlanceMs * client.TriesPerAnswer))
            .OrderBy(reply => reply.Key)
            .Select(reply => Misdirection(client, reply.Key, statuses[reply.Key].WaitingFor, reply.Value.Open()))
            .FirstOrDefault(finding => finding is not null);
        return new BoardsUnreachableException(
            waiting,
            "The boards answer the host, but not each other: " +
            $"{BoardsUnreachableException.Name(waiting, board => $" waits for board {statuses[board].WaitingFor}")}. " +
            (misdirection ?? "Check that the access point lets its clients talk to each other."));
    }

    private static Request LinksQuery(int board) => new(board, Verb.Links, body => body.Int32(0));

    /// <summary>Null unless the board calls for its neighbour where that no longer is.</summary>
    private static string? Misdirection(BoardClient client, int board, int neighbour, ByteReader links)
    {
        for (var link = new LinkStatus(); link.Read(links);)
        {
            if (link.Board == neighbour && client.KnownAddresses.TryGetValue(neighbour, out long address) && address != link.Address)
            {
                return $"Board {board} calls board {neighbour} at {Addresses.Show(link.Address)}, but that has moved to " +
                    $"{Addresses.Show(address)}. Provision again. Neighbours that move together find each other only by broadcast.";
            }
        }

        return null;
    }
}
