using MeshSolve.Core;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;

namespace MeshSolve.Testbeds.Checkups;

/// <param name="From">The board that sent the pings.</param>
/// <param name="To">The board that answered them.</param>
/// <param name="RoundTripMs">The mean, or null if no ping came back.</param>
/// <param name="Loss">The share of pings that did not come back.</param>
internal sealed record LinkCheck(int From, int To, double? RoundTripMs, double Loss);

/// <summary>Has boards ping each other. They count and time the pings themselves, so the host's own link is no part of the figures.</summary>
internal sealed class LinkProbe(BoardClient client, long patienceMs)
{
    private const int Pings = 8;

    /// <summary>A link that has lost every ping gets more, so that heavy loss is not taken for isolation.</summary>
    private const int MaxPings = 4 * Pings;

    /// <summary>How long a ping may take before it counts as lost. An ESP32's round trip peaks at about a second.</summary>
    private const int EchoPatienceMs = 1_200;

    private const int EchoPollMs = 50;

    private readonly HashSet<int> _silent = [];

    /// <summary>A link whose first board falls silent meanwhile is left out.</summary>
    public List<LinkCheck> Measure(IEnumerable<(int From, int To)> links)
    {
        var checks = new List<LinkCheck>();
        for (List<(int From, int To)> waiting = [.. links]; waiting.Count > 0;)
        {
            // A board keeps one peer's counts, and pings from several at once could overflow a socket's queue.
            Dictionary<int, int> peers = [];
            HashSet<int> pinged = [];
            waiting.RemoveAll(link => !pinged.Contains(link.To) && peers.TryAdd(link.From, link.To) && pinged.Add(link.To));
            checks.AddRange(MeasureAtOnce(peers));
        }

        return [.. checks.OrderBy(check => (check.From, check.To))];
    }

    private IEnumerable<LinkCheck> MeasureAtOnce(Dictionary<int, int> peers)
    {
        var counts = new Dictionary<int, Counts>();
        void Ask(IEnumerable<int> boards, Func<int, (int Peer, long Address)> target)
        {
            int[] asked = [.. boards];
            Dictionary<int, Reply> replies = client.Ask(
                asked.Select(board => new Request(board, Verb.Ping, body => body.UInt16(target(board).Peer).Int64(target(board).Address))),
                patienceMs);
            foreach (int board in asked)
            {
                if (replies.GetValueOrDefault(board)?.Open() is { } reply)
                {
                    counts[board] = new Counts(reply.Int32(), reply.Int32(), reply.Int32());
                }
                else
                {
                    counts.Remove(board);
                    _silent.Add(board);
                }
            }
        }

        int[] BoardsWhere(Func<Counts, bool> condition) => [.. counts.Keys.Where(board => condition(counts[board]))];

        // Naming another peer clears the counts of an earlier visit.
        Ask(peers.Keys.Except(_silent), _ => (RequestFrame.AnyBoard, 0));
        for (int ping = 0; ping < MaxPings && BoardsWhere(sofar => ping < Pings || sofar.Echoes == 0) is [_, ..] boards; ping++)
        {
            Ask(boards, board => (peers[board], client.AddressOf(peers[board])));
            client.Wait(Limits.TickMs);
        }

        for (long untilMs = client.NowMs + EchoPatienceMs;
            client.NowMs < untilMs && BoardsWhere(sofar => sofar.Echoes < sofar.Pings) is [_, ..] boards;)
        {
            client.Wait(EchoPollMs);
            Ask(boards, board => (peers[board], 0));
        }

        return counts.Where(board => board.Value.Pings > 0).Select(board => board.Value.Of(board.Key, peers[board.Key]));
    }

    private readonly record struct Counts(int Pings, int Echoes, int RoundTripsMs)
    {
        public LinkCheck Of(int from, int to) =>
            new(from, to, Echoes == 0 ? null : Math.Round((double)RoundTripsMs / Echoes, 1), Math.Round(1 - ((double)Echoes / Pings), 3));
    }
}
