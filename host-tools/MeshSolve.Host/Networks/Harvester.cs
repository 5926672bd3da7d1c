using System.Numerics;
using MeshSolve.Core.Node;
using MeshSolve.Core.Wire;
using MeshSolve.Planning;

namespace MeshSolve.Networks;

/// <summary>Fetches the boards' estimates, readings and traffic counts, piece by piece.</summary>
internal sealed class Harvester(BoardClient client, Deployment deployment, IReadOnlyDictionary<int, BoardStatus> statuses, long patienceMs)
{
    private readonly Layout _layout = deployment.Layout;
    private readonly int _components = deployment.Problem.IsComplex ? 2 : 1;

    /// <summary>Some board woke, rebooted or changed its job while it was being read, so the pieces may not belong together.</summary>
    public bool IsDisturbed { get; private set; }

    /// <exception cref="BoardsUnreachableException">Some board is silent.</exception>
    public Harvest Fetch()
    {
        // The estimates come last, so that their check of the step also covers the time spent on the rest.
        List<LinkTraffic> traffic = FetchTraffic();
        double[]? variances = deployment.WantsVariances ? FetchSection(ResultSection.Variances, 1) : null;
        Complex[] readings = ToComplex(FetchSection(ResultSection.Readings, _components));
        Complex[] x = ToComplex(FetchSection(ResultSection.Estimates, _components));
        return new Harvest(x, readings, variances, [.. statuses.Values], traffic);
    }

    private Complex[] ToComplex(double[] values) =>
        [.. Enumerable.Range(0, values.Length / _components)
            .Select(row => new Complex(values[row * _components], _components == 2 ? values[(2 * row) + 1] : 0))];

    private double[] FetchSection(ResultSection section, int components)
    {
        double[] values = new double[deployment.Problem.Size * components];
        Page(
            place => _layout.Rows[place].Length * components,
            HostDesk.ResultsPerReply,
            (board, first) => new Request(board, Verb.Results, body => body.Byte((int)section).Int32(first)),
            (place, first, end, reader) =>
            {
                BoardStatus status = statuses[_layout.Boards[place]];
                IsDisturbed |= (reader.Int32(), reader.Int32()) != (status.Salt, status.Step);
                for (int i = first; i < end; i++)
                {
                    values[(_layout.Rows[place][i / components] * components) + (i % components)] = reader.Double();
                }
            });
        return values;
    }

    private List<LinkTraffic> FetchTraffic()
    {
        var traffic = new List<LinkTraffic>();
        Page(
            _layout.Links.Degree,
            LinkStatus.PerReply,
            (board, first) => new Request(board, Verb.Links, body => body.Int32(first)),
            (place, _, _, reader) =>
            {
                for (var link = new LinkStatus(); reader.Remaining > 0 && link.Read(reader);)
                {
                    traffic.Add(new LinkTraffic(_layout.Boards[place], link.Board, link.Datagrams, link.Bytes));
                }
            });
        return traffic;
    }

    /// <summary>
    /// Reads a list from every board, a page of each at a time. <paramref name="read"/> gets the place and the page's range.
    /// </summary>
    private void Page(Func<int, int> lengthAt, int pageLength, Func<int, int, Request> request, Action<int, int, int, ByteReader> read)
    {
        int[] places = [.. Enumerable.Range(0, _layout.Boards.Count)];
        for (int first = 0; (places = [.. places.Where(place => first < lengthAt(place))]).Length > 0; first += pageLength)
        {
            Dictionary<int, Reply> replies = client.Demand([.. places.Select(place => request(_layout.Boards[place], first))], patienceMs);
            foreach (int place in places)
            {
                ByteReader reader = replies[_layout.Boards[place]].Open();
                read(place, first, Math.Min(first + pageLength, lengthAt(place)), reader);
                IsDisturbed |= replies[_layout.Boards[place]].Outcome != Outcome.Done || !reader.IsExactlyUsed;
            }
        }
    }
}
