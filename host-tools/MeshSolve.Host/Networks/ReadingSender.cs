using System.Numerics;
using MeshSolve.Core.Wire;
using MeshSolve.Planning;

namespace MeshSolve.Networks;

/// <summary>Gives the boards of a job new readings.</summary>
internal sealed class ReadingSender(BoardClient client, Deployment deployment)
{
    /// <summary>Each round trip carries one reading to every board that still lacks some. Returns the replies, by row.</summary>
    /// <exception cref="BoardsUnreachableException">Some board is silent, or holds another job.</exception>
    public Dictionary<int, Reply> Send(IReadOnlyDictionary<int, Complex> readings, Patience patience)
    {
        Request Set(int row) => new(deployment.BoardOf(row), Verb.Set, body => body
            .Int64(deployment.JobId).Int32(deployment.Layout.IndexInBoard[row]).Double(readings[row].Real).Double(readings[row].Imaginary));

        var replies = new Dictionary<int, Reply>();
        var turns = readings.Keys.GroupBy(deployment.BoardOf).SelectMany(rows => rows.Index()).GroupBy(row => row.Index, row => row.Item);
        foreach (IEnumerable<int> rows in turns)
        {
            Dictionary<int, Reply> ofBoard = client.Demand([.. rows.Select(Set)], patience.ReplyMs);
            foreach (int row in rows)
            {
                int board = deployment.BoardOf(row);
                replies[row] = ofBoard[board].Outcome == Outcome.Done ? ofBoard[board] : throw new BoardsUnreachableException(
                    [board], $"Board {board} does not hold the job, so its reading was not set. Provision again.");
            }
        }

        return replies;
    }
}
