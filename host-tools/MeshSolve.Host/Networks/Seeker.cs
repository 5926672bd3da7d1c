using MeshSolve.Core.Wire;

namespace MeshSolve.Networks;

/// <param name="Board">The id that it gave.</param>
/// <param name="Address">Where it answered from.</param>
/// <param name="Boot">Differs between two boards that were given one id, and between two boots of one board.</param>
internal readonly record struct Sighting(int Board, long Address, int Boot);

/// <summary>
/// Looks for boards that are not where the host last heard them: by broadcast, and by asking the other boards where they hear their
/// neighbours. Only a board's own answer to a fresh query counts as finding it.
/// </summary>
/// <param name="placesOf">Where to call for a board.</param>
internal sealed class Seeker(Func<int, IEnumerable<long>> placesOf)
{
    private const int IntervalMs = 1_000;

    private readonly Dictionary<(int Board, long Address), Sighting> _sightings = [];
    private readonly HashSet<(int Board, long Address)> _followedLeads = [];

    /// <summary>Those of the last two searches, since an answer over Wi-Fi may take longer than the interval.</summary>
    private (int Last, int Before)? _searchIds;
    private IReadOnlyCollection<int> _missing = [];

    public long DueMs { get; private set; }

    /// <summary>All that has answered a search so far: the last answer of each board from each address.</summary>
    public IReadOnlyCollection<Sighting> Sightings => _sightings.Values;

    /// <summary>Sends one round of queries. Those for statuses carry <paramref name="id"/>, and those for links its complement.</summary>
    public void Search(BoardClient client, IReadOnlyCollection<int> missing, int id)
    {
        DueMs = client.NowMs + IntervalMs;
        _searchIds = (id, _searchIds?.Last ?? id);
        _missing = missing;
        _followedLeads.Clear();
        foreach (long place in missing.SelectMany(placesOf).Distinct())
        {
            client.Send(new Request(RequestFrame.AnyBoard, Verb.Status), id, place);
        }

        foreach (var (board, address) in client.KnownAddresses.Where(known => !missing.Contains(known.Key)))
        {
            client.Send(new Request(board, Verb.Links, body => body.Int32(0)), ~id, address);
        }
    }

    /// <summary>Takes in a reply that no request was waiting for. True if it shows where its sender is now.</summary>
    public bool Hear(BoardClient client, ReplyFrame reply, ByteReader body, long from)
    {
        if (_searchIds is not var (last, before))
        {
            return false;
        }

        if (reply.Id == last || reply.Id == before)
        {
            _sightings[(reply.Board, from)] = new Sighting(reply.Board, from, (int)(reply.Ticket >> 32));
            return true;
        }

        for (var link = new LinkStatus(); (reply.Id == ~last || reply.Id == ~before) && link.Read(body);)
        {
            if (_missing.Contains(link.Board) && _followedLeads.Add((link.Board, link.Address)))
            {
                client.Send(new Request(link.Board, Verb.Status), last, link.Address);
            }
        }

        return false;
    }
}
