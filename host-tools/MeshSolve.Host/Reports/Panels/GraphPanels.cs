using System.Numerics;
using MeshSolve.Applications.Sensors;
using MeshSolve.Partitioning;
using MeshSolve.Planning;
using MeshSolve.Reports.Drawing;

namespace MeshSolve.Reports.Panels;

/// <summary>A problem's graph, coloured by board or by value. Sensors stand where they are, if that is known.</summary>
internal sealed class GraphPanels
{
    private const int MostDots = 2_500;
    private const int MostEdges = 4_000;
    private const int MostLabels = 64;

    private readonly SparseMatrix _graph;
    private readonly Layout _layout;
    private readonly RowNames _names;
    private readonly IReadOnlyList<string>? _ids;

    public GraphPanels(Deployment deployment, CancellationToken cancellation)
    {
        (_graph, _layout, _names) = (deployment.Problem.Couplings, deployment.Layout, new RowNames(deployment.Problem));
        SensorNetwork? network = (deployment.Problem as SensorProblem)?.Network;
        _ids = network?.Ids;
        Map = (network?.Positions is { } positions ? Map.Of(positions) : null)
            ?? new Map(GraphLayout.Of(_graph, cancellation), isInMetres: false);
    }

    public Map Map { get; }

    /// <summary>Each board in the middle of its rows.</summary>
    public Map BoardMap => new(
        [.. _layout.Rows.Select(rows => rows.Aggregate(Complex.Zero, (sum, row) => sum + Map.Places[row]) / rows.Length)],
        isInMetres: false);

    private string Noun => _ids is null ? "row" : "sensor";

    private bool HasDots => _graph.Size <= MostDots;

    private int EdgeCount => _graph.EntryCount / 2;

    private int EdgeStride => ((EdgeCount - 1) / MostEdges) + 1;

    public Html ByBoard()
    {
        var colours = new BoardColours(_layout);
        Html drawing = Draw(
            $"The {Noun}s, coloured by board",
            rows => colours[rows.CountBy(row => _layout.PlaceOfRow[row]).MaxBy(count => count.Value).Key],
            row => $"board {_layout.Boards[_layout.PlaceOfRow[row]]}");
        IEnumerable<Html> keys = _layout.Boards.Select((id, place) => Legend.Dot(colours[place], $"board {id}"));
        string cut = $"{Numerals.Whole(Partitioner.Cut(_graph, _layout.PlaceOfRow))} of {Numerals.Whole(EdgeCount)}";
        return Blocks.Panel(
            $"The {Noun}s, by board",
            Html.Join(drawing, colours.AreDistinct ? Legend.Of(keys) : null),
            EdgeCount == 0 ? "There are no edges." : $"Edges between boards use the radio: {cut}.",
            Map.IsInMetres || EdgeCount == 0 ? null : "The layout is computed from the edges.",
            colours.AreDistinct ? null : $"{Numerals.Whole(_layout.Boards.Count)} boards share {Palette.Fills.Count} colours.",
            Thinning("the commonest board"));
    }

    /// <summary>Values beyond the scale's ends get a ring. NaN is no reading, and is grey.</summary>
    public Html ByValue(string caption, double[] values, ColourScale scale, string? note = null)
    {
        double[] present = Array.FindAll(values, value => !double.IsNaN(value));
        int[] beyond = [.. Enumerable.Range(0, values.Length).Where(row => scale.Excludes(values[row]))];
        Html drawing = ValueDrawing(caption, values, scale, Map.Rings(beyond, Map.Radius));
        string? rings = beyond switch
        {
            [] => null,
            [var row] => $"The ring marks {_names[row]}, which is off the scale at {Numerals.Rounded(values[row], 6)}.",
            _ => $"{Numerals.Whole(beyond.Length)} {Noun}s are off the scale. " +
                (beyond.Length > Map.MostRings ? $"The first {Map.MostRings} have rings. " : "They have rings. ") +
                $"The values run from {Numerals.Rounded(present.Min(), 6)} to {Numerals.Rounded(present.Max(), 6)}.",
        };
        string? gaps = present.Length < values.Length ? $"A grey {Noun} has no reading." : null;
        return Blocks.Panel(caption, Html.Join(drawing, scale.Key), note, rings, gaps, Thinning("the mean"));
    }

    public Html ValueDrawing(string description, double[] values, ColourScale scale, Html? rings = null) => Draw(
        description,
        rows => rows.Where(row => !double.IsNaN(values[row])).Average(row => (double?)values[row]) is double mean
            ? scale.ColourOf(mean)
            : Palette.Faint,
        row => double.IsNaN(values[row]) ? "no reading" : Numerals.Rounded(values[row], 6),
        rings);

    /// <summary>A note on what a drawing leaves out, if anything.</summary>
    public string? Thinning(string statistic) =>
        !HasDots ? $"{Numerals.Whole(_graph.Size)} {Noun}s are too many to draw, so each square shows {statistic} of those in it."
        : EdgeStride > 1 ? $"One edge in {Numerals.Whole(EdgeStride)} is drawn."
        : null;

    private Html Draw(string description, Func<IEnumerable<int>, string> fillOf, Func<int, string> valueOf, Html? rings = null)
    {
        if (!HasDots)
        {
            return Map.Draw(description, Map.Squares(fillOf), rings);
        }

        bool hasLabels = _ids?.Count <= MostLabels;
        double radius = hasLabels ? Math.Min(Map.Radius, 7) : Map.Radius;
        return Map.Draw(
            description,
            Map.Lines(Map.EdgesOf(_graph).Where((_, index) => index % EdgeStride == 0), Palette.Faint, Math.Clamp(radius / 6, 0.4, 1.2)),
            Map.Dots(row => fillOf([row]), row => $"{_names[row]}: {valueOf(row)}", radius),
            rings,
            hasLabels ? Map.Labels(_ids!, radius) : null);
    }
}
