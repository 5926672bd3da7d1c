using MeshSolve.Formats.Sensors;
using MeshSolve.Numerics;
using MeshSolve.Problems;

namespace MeshSolve.Applications.Sensors;

/// <summary>Sensors and the links between them. A sensor's row is its index in <see cref="Ids"/>.</summary>
internal sealed class SensorNetwork
{
    private const int PartsNamed = 8;
    private const int SensorsNamed = 8;

    /// <param name="ids">The sensors' names.</param>
    /// <param name="links">Pairs of different rows, each pair once.</param>
    /// <param name="positions">Where the sensors are, if that is known.</param>
    public SensorNetwork(IReadOnlyList<string> ids, IEnumerable<(int A, int B)> links, IReadOnlyList<Position>? positions = null)
    {
        Ids = ids;
        Links = [.. links];
        Positions = positions;
        var graph = new SparseMatrixBuilder(ids.Count);
        foreach (var (a, b) in Links)
        {
            graph.AddPair(a, b, -1);
        }

        Graph = graph.Build();
        Parts = GraphFacts.Components(Graph);
    }

    public IReadOnlyList<string> Ids { get; }

    public IReadOnlyList<(int A, int B)> Links { get; }

    public IReadOnlyList<Position>? Positions { get; }

    /// <summary>The Laplacian without its diagonal: −1 for each link.</summary>
    public SparseMatrix Graph { get; }

    public GraphComponents Parts { get; }

    public int MaxDegree => Enumerable.Range(0, Graph.Size).Max(Graph.Degree);

    /// <summary>Sensors named 1, 2, 3 and so on.</summary>
    public static SensorNetwork Numbered(int size, IEnumerable<(int A, int B)> links) =>
        new([.. Enumerable.Range(1, size).Select(number => $"{number}")], links);

    /// <summary>Sensors named by their index, with links as a caller gives them: in either direction, and perhaps more than once.</summary>
    /// <exception cref="InvalidInputException">There is no sensor, or a link does not join two of them.</exception>
    public static SensorNetwork Indexed(int size, IEnumerable<(int A, int B)> links)
    {
        OptionRules.Require(size > 0, $"There are no readings.");
        (int Low, int High)[] pairs = [.. links.Select(link => (Math.Min(link.A, link.B), Math.Max(link.A, link.B))).Distinct()];
        if (Array.FindIndex(pairs, pair => pair.Low < 0 || pair.High >= size || pair.Low == pair.High) is >= 0 and var bad)
        {
            throw new InvalidInputException($"The link {pairs[bad]} does not join two of the sensors 0 to {size - 1}.");
        }

        return new([.. Enumerable.Range(0, size).Select(index => $"{index}")], pairs);
    }

    /// <summary>Names the parts of a network that is not connected, and says how to join them.</summary>
    public string DescribeParts()
    {
        var members = Ids.Index().ToLookup(sensor => Parts.OfRow[sensor.Index], sensor => sensor.Item);
        string Describe(int part) => Parts.Sizes[part] is var size && size == 1
            ? $"sensor {members[part].First()} alone"
            : $"{size} sensors ({string.Join(", ", members[part].Take(SensorsNamed))}{(size > SensorsNamed ? ", …" : "")})";

        var named = Enumerable.Range(0, Parts.Count).OrderByDescending(part => Parts.Sizes[part]).Take(PartsNamed).Select(Describe);
        string rest = Parts.Count > PartsNamed ? $"; and {Parts.Count - PartsNamed} more" : "";
        string remedy = Positions is null
            ? "Add links between them."
            : FormattableString.Invariant($"The smallest range that joins them is --range {RadioRange.SmallestJoining(Positions)}.");
        return $"It has {Parts.Count} parts: {string.Join("; ", named)}{rest}. {remedy}";
    }
}
