using System.Numerics;
using MeshSolve.Core.Node;
using MeshSolve.Core.Wire;
using MeshSolve.Planning;

namespace MeshSolve.Networks;

/// <summary>
/// Fetches the boards' estimates, readings and traffic counts, piece by piece. The pieces belong together only if the boards' statuses
/// are the same afterwards as before, which is for the caller to check.
/// </summary>
internal sealed class Harvester(BoardClient client, Deployment deployment, long patienceMs)
{
    private readonly Layout _layout = deployment.Layout;
    private readonly int _components = deployment.Problem.IsComplex ? 2 : 1;

    /// <summary>How many round trips <see cref="Fetch"/> takes, at most.</summary>
    public int RoundTrips => 1 + (3 * (1 + (_layout.Rows.Max(rows => rows.Length) * _components / HostDesk.ResultsPerReply)));

    /// <summary>Whom to leave out. Their rows get NaN.</summary>
    public Attendance Attendance { get; init; } = Attendance.Full;

    /// <summary>Some board did not give what its job must hold.</summary>
    public bool IsIncomplete { get; private set; }

    /// <exception cref="BoardsUnreachableException">Some board is silent.</exception>
    public Harvest Fetch(IReadOnlyCollection<BoardStatus> statuses)
    {
        List<LinkTraffic> traffic = FetchTraffic();
        double[]? variances = deployment.WantsVariances ? FetchSection(ResultSection.Variances, 1) : null;
        Complex[] readings = FetchReadings();
        Complex[] estimates = ToComplex(FetchSection(ResultSection.Estimates, _components));
        return new Harvest(estimates, readings, variances, statuses, traffic) { Attendance = Attendance };
    }

    /// <exception cref="BoardsUnreachableException">Some board is silent.</exception>
    public Complex[] FetchReadings() => ToComplex(FetchSection(ResultSection.Readings, _components));

    private Complex[] ToComplex(double[] values) =>
        [.. Enumerable.Range(0, values.Length / _components)
            .Select(row => new Complex(values[row * _components], _components == 2 ? values[(2 * row) + 1] : 0))];

    private double[] FetchSection(ResultSection section, int components)
    {
        double[] values = [.. Enumerable.Repeat(double.NaN, deployment.Problem.Size * components)];
        Page(
            place => _layout.Rows[place].Length * components,
            HostDesk.ResultsPerReply,
            (board, first) => new Request(board, Verb.Results, body => body.Byte((int)section).Int32(first)),
            (place, first, end, reader) =>
            {
                // The salt and the step.
                reader.Int64();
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
        int[] places = [.. Enumerable.Range(0, _layout.Boards.Count).ExceptBy(Attendance.Absent, place => _layout.Boards[place])];
        for (int first = 0; (places = [.. places.Where(place => first < lengthAt(place))]).Length > 0; first += pageLength)
        {
            Dictionary<int, Reply> replies = client.Demand([.. places.Select(place => request(_layout.Boards[place], first))], patienceMs);
            foreach (int place in places)
            {
                ByteReader reader = replies[_layout.Boards[place]].Open();
                read(place, first, Math.Min(first + pageLength, lengthAt(place)), reader);
                IsIncomplete |= replies[_layout.Boards[place]].Outcome != Outcome.Done || !reader.IsExactlyUsed;
            }
        }
    }
}
