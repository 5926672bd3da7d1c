using MeshSolve.Core.Wire;
using MeshSolve.Networks;

namespace MeshSolve.Testbeds.Live;

/// <summary>Turns the boards' counts for each link into rates, in which the past fades away.</summary>
internal sealed class LinkMeter
{
    private const double FadeMs = 5_000;
    private const double QuietPerSecond = 0.5;
    private const double LossyShare = 0.05;

    private readonly Dictionary<(int From, int To), Way> _ways = [];

    /// <summary>Asks the boards that have just answered, for as many links as one reply holds.</summary>
    public void Measure(BoardClient client, IEnumerable<BoardReport> boards)
    {
        var requests = boards.Where(board => board.Status is not null).ToDictionary(board => board.Board, board => new Request(
            board.Board, board.Status!.Level > BoardStatus.FirstLevel ? Verb.LinkHealth : Verb.Links, body => body.Int32(0)));
        foreach (var (board, reply) in client.Ask(requests.Values, Patience.GlanceMs))
        {
            var ways = new Dictionary<(int From, int To), Way>();
            bool hasHealth = requests[board].Verb == Verb.LinkHealth;
            ByteReader reader = reply.Open();
            for (var link = new LinkStatus(); reader.Remaining > 0 && link.Read(reader) && (!hasHealth || link.ReadHealth(reader));)
            {
                var way = new Way(client.NowMs, link.Datagrams, hasHealth ? link.Resends : null, IsUp: !hasHealth || link.IsUp);
                ways[(board, link.Board)] = _ways.TryGetValue((board, link.Board), out Way? before) ? way.After(before) : way;
            }

            // A new job brings other links.
            foreach (var gone in _ways.Keys.Where(way => way.From == board).Except(ways.Keys).ToList())
            {
                _ways.Remove(gone);
                _ways.Remove((gone.To, gone.From));
            }

            ways.ToList().ForEach(way => _ways[way.Key] = way.Value);
        }
    }

    public LinkHealth[] Judge(IEnumerable<BoardHealth> boards)
    {
        var heard = boards.Where(board => !board.IsSilent).ToDictionary(board => board.Id);
        return
        [
            .. _ways.GroupBy(way => (A: Math.Min(way.Key.From, way.Key.To), B: Math.Max(way.Key.From, way.Key.To)), way => way.Value)
                .OrderBy(link => link.Key)
                .Select(link => heard.TryGetValue(link.Key.A, out BoardHealth? a) && heard.TryGetValue(link.Key.B, out BoardHealth? b)
                    ? Judge(a, b, [.. link])
                    : new LinkHealth(link.Key.A, link.Key.B, LinkState.Down, 0, null)),
        ];
    }

    private static LinkHealth Judge(BoardHealth a, BoardHealth b, Way[] ways)
    {
        double rate = ways.Sum(way => way.DatagramRate);
        double? resent = rate >= QuietPerSecond && ways.All(way => way.Resends is not null)
            ? Math.Min(1, ways.Sum(way => way.ResendRate) / rate)
            : null;
        LinkState state = ways.Any(way => way.StaysDown) ? LinkState.Down
            : a.StuckFor == b.Id || b.StuckFor == a.Id ? LinkState.Waiting
            : resent >= LossyShare ? LinkState.Lossy
            : rate >= QuietPerSecond ? LinkState.Busy
            : LinkState.Quiet;
        return new LinkHealth(a.Id, b.Id, state, rate, resent);
    }

    /// <summary>One direction of a link, as its sender last told it.</summary>
    private sealed record Way(long AtMs, long Datagrams, int? Resends, bool IsUp)
    {
        public double DatagramRate { get; private init; }

        public double ResendRate { get; private init; }

        /// <summary>Every new epoch takes each link down for a moment.</summary>
        public bool StaysDown { get; private init; }

        public Way After(Way before)
        {
            double elapsedMs = Math.Max(AtMs - before.AtMs, 1), kept = Math.Exp(-elapsedMs / FadeMs);

            // A board that has rebooted counts from zero.
            double Rate(double rate, long count, long countBefore) =>
                (kept * rate) + ((1 - kept) * 1_000 * (count >= countBefore ? count - countBefore : count) / elapsedMs);

            return this with
            {
                DatagramRate = Rate(before.DatagramRate, Datagrams, before.Datagrams),
                ResendRate = Rate(before.ResendRate, Resends ?? 0, before.Resends ?? 0),
                StaysDown = !IsUp && !before.IsUp,
            };
        }
    }
}
