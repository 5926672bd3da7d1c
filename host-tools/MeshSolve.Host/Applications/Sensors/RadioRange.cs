using MeshSolve.Formats.Sensors;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Applications.Sensors;

/// <summary>Links sensors by their distance.</summary>
internal static class RadioRange
{
    public const int MaxLinks = 10_000_000;

    /// <summary>Sensors at 0.3 and 0.4 are within a range of 0.1, although not in binary.</summary>
    private const double Slack = 1e-9;

    /// <summary>Every pair at most this far apart, the lower row first.</summary>
    /// <exception cref="InvalidInputException">The range is not positive, or makes too many links.</exception>
    public static List<(int A, int B)> Links(
        IReadOnlyList<Position> positions, double rangeMetres, CancellationToken cancellation = default)
    {
        Require(rangeMetres > 0, $"--range must be above zero, not {rangeMetres}.");
        var tree = new PositionTree(positions);
        var links = new List<(int A, int B)>();
        for (int row = 0; row < positions.Count && links.Count <= MaxLinks; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            links.AddRange(
                tree.Within(positions[row], rangeMetres * (1 + Slack)).Where(other => other > row).Order().Select(other => (row, other)));
        }

        Require(links.Count <= MaxLinks, $"--range {rangeMetres} makes more than the limit of {MaxLinks:N0} links. Lower it.");
        return links;
    }

    /// <summary>The least range that connects all sensors, rounded up to centimetres or, below a metre, to three digits.</summary>
    public static double SmallestJoining(IReadOnlyList<Position> positions)
    {
        double exact = LongestSpanningLink(positions) / (1 + (Slack / 2));
        double stepsPerMetre = Math.Pow(10, exact > 0 ? Math.Max(2, 2 - Math.Floor(Math.Log10(exact))) : 2);
        return Math.Max(1, Math.Ceiling(exact * stepsPerMetre)) / stepsPerMetre;
    }

    /// <summary>Of the minimum spanning tree, by Borůvka's algorithm: each pass joins every part to its nearest other.</summary>
    private static double LongestSpanningLink(IReadOnlyList<Position> positions)
    {
        var tree = new PositionTree(positions);
        int[] partOf = [.. Enumerable.Range(0, positions.Count)];
        int Root(int row)
        {
            while (partOf[row] != row)
            {
                row = partOf[row] = partOf[partOf[row]];
            }

            return row;
        }

        double longest = 0;
        for (var links = tree.NearestOtherParts(partOf); links.Count > 0; links = tree.NearestOtherParts(partOf))
        {
            foreach (var (from, to, metres) in links)
            {
                partOf[Root(from)] = Root(to);
                longest = Math.Max(longest, metres);
            }

            partOf = [.. Enumerable.Range(0, positions.Count).Select(Root)];
        }

        return longest;
    }
}
