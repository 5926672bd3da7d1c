using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Reports.Drawing;

namespace MeshSolve.Reports.Panels;

/// <summary>What went over each link between boards, both ways together: a map, and a table of the busiest.</summary>
internal static class TrafficPanels
{
    private const int MostLinksDrawn = 6_000;
    private const int MostLinksListed = 12;
    private const int MostBadges = 32;
    private const double BadgeRadius = 10;

    /// <param name="caption">For the map.</param>
    /// <param name="runs">Runs on the same boards, whose traffic adds up.</param>
    /// <param name="map">Where the boards are, by place. If their numbers would overlap there, they go on a circle.</param>
    public static Html[] Of(string caption, IReadOnlyList<SolveResult> runs, Map map)
    {
        Layout layout = runs[^1].Deployment.Layout;
        map = layout.Boards.Count <= MostBadges && map.IsCrowded(BadgeRadius) ? Map.Circle(layout.Boards.Count) : map;
        var placeOf = layout.Boards.Index().ToDictionary(board => board.Item, board => board.Index);
        if (runs[^1].Status == SolveStatus.Unreachable)
        {
            return [Missing(layout, map, [.. runs[^1].MissingBoards.Where(placeOf.ContainsKey).Select(id => placeOf[id])])];
        }

        LinkTraffic[] links =
        [
            .. runs.SelectMany(run => run.Traffic)
                .GroupBy(link => (From: Math.Min(link.From, link.To), To: Math.Max(link.From, link.To)))
                .Select(both => new LinkTraffic(both.Key.From, both.Key.To, both.Sum(way => way.Datagrams), both.Sum(way => way.Bytes)))
                .OrderByDescending(link => link.Bytes).ThenBy(link => (link.From, link.To)),
        ];
        if (links.Length == 0)
        {
            string why = layout.Boards.Count == 1 ? "One board holds every row, so the radio was not used." : "No board sent to another.";
            return [Blocks.Panel(caption, Html.Empty, why)];
        }

        var scale = new ColourScale("Traffic (kB)", 0, Kilobytes(links[0])) { IsReversed = true };
        double widest = Math.Clamp(map.Spacing / 5, 1, links.Length > 3 * layout.Boards.Count ? 3 : 7);
        IEnumerable<Html> lines = links.Take(MostLinksDrawn).Reverse()
            .GroupBy(link => scale.ColourOf(Kilobytes(link)))
            .Select(same => map.Lines(
                same.Select(link => (placeOf[link.From], placeOf[link.To])),
                same.Key,
                widest * (0.3 + (0.7 * scale.ShareOf(Kilobytes(same.First()))))));
        return
        [
            Blocks.Panel(
                caption,
                Html.Join(map.Draw(caption, [.. lines, Boards(layout, map)]), scale.Key),
                "Each dot is a board. A line is the UDP payload of the edge frames between two boards, both ways, resends included.",
                links.Length > MostLinksDrawn ? $"Only the busiest {Numerals.Whole(MostLinksDrawn)} links are drawn." : null),
            Busiest(links),
        ];
    }

    private static double Kilobytes(LinkTraffic link) => link.Bytes / 1e3;

    private static Html Busiest(LinkTraffic[] links) => Blocks.Panel(
        links.Length > MostLinksListed
            ? $"The busiest {MostLinksListed} of {Numerals.Whole(links.Length)} links"
            : "All links, busiest first",
        Blocks.Table(
            ["Boards", ">Datagrams", ">Bytes"],
            links.Take(MostLinksListed).Select(link =>
                new[] { $"{link.From} and {link.To}", Numerals.Whole(link.Datagrams), Numerals.Whole(link.Bytes) })));

    private static Html Missing(Layout layout, Map map, int[] places)
    {
        Html drawing = map.Draw(
            "The boards and their links",
            map.Lines(Map.EdgesOf(layout.Links).Take(MostLinksDrawn), Palette.Faint, 1.5),
            Boards(layout, map),
            map.Rings(places, RadiusOn(map)));
        return Blocks.Panel(
            "The boards",
            Html.Join(drawing, Legend.Of(Legend.Dot("none", "did not answer, or was waited for", Palette.Vermilion))),
            "Nothing was collected, so there are no errors, estimates or traffic to draw.",
            layout.Links.EntryCount / 2 > MostLinksDrawn ? $"Only the first {Numerals.Whole(MostLinksDrawn)} links are drawn." : null,
            places.Length > Map.MostRings ? $"Only {Map.MostRings} of the {Numerals.Whole(places.Length)} rings are drawn." : null);
    }

    private static double RadiusOn(Map map) => map.Places.Count <= MostBadges ? BadgeRadius : 0.6 * map.Radius;

    private static Html Boards(Layout layout, Map map)
    {
        var colours = new BoardColours(layout);
        bool hasBadges = layout.Boards.Count <= MostBadges;
        return Html.Join(
        [
            map.Dots(place => hasBadges ? colours[place] : Palette.Muted, place => $"board {layout.Boards[place]}", RadiusOn(map)),
            .. hasBadges ? layout.Boards.Select((id, place) => map.Badge(place, id, Palette.TextOn(colours[place]))) : [],
        ]);
    }
}
