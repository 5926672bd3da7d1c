using System.Numerics;
using MeshSolve.Reports.Drawing;
using MeshSolve.Testbeds.Live;

namespace MeshSolve.Reports.Dashboard;

/// <summary>The boards and their links, with an arrow from each board that waits to the one that it waits for.</summary>
internal sealed class MeshPanel
{
    private const string Caption = "Boards and links";
    private const int MostBadges = 32;
    private const int MostLinks = 2_000;
    private const int MostWaitsNamed = 6;
    private const double BadgeRadius = 14;

    private readonly Health _health;
    private readonly BoardHealth[] _boards;
    private readonly Dictionary<int, int> _placeOf;
    private readonly Map _map;
    private readonly double _radius;

    /// <summary>A job's boards stand in the middle of their rows where there is room, and otherwise on a circle.</summary>
    public MeshPanel(Health health, JobHistory? job)
    {
        _health = health;
        _boards = [.. health.Boards.Where(board => job?.Deployment.Layout.Boards.Contains(board.Id) != false)];
        _placeOf = _boards.Index().ToDictionary(board => board.Item.Id, board => board.Index);
        bool hasBadges = _boards.Length <= MostBadges;
        _map = job?.Graph.BoardMap is { } map && map.Places.Count == _boards.Length && !(hasBadges && map.IsCrowded(BadgeRadius))
            ? map
            : Map.Circle(Math.Max(_boards.Length, 1));
        _radius = hasBadges ? Math.Min(BadgeRadius, 360.0 / _boards.Length) : 0.6 * _map.Radius;
    }

    public Html Draw()
    {
        IEnumerable<Html> links = _health.Links.Where(link => _placeOf.ContainsKey(link.A) && _placeOf.ContainsKey(link.B))
            .OrderBy(link => link.State).TakeLast(MostLinks).Select(Line);
        Html legend = Legend.Of(Enum.GetValues<LinkState>().Select(state => Html.Of(
            $"<li><svg width='22' height='12' aria-hidden='true'><path class='link {state}' d='M2 6h18'/></svg>{Labels.Of(state)}</li>")));
        Html drawing = _map.Draw(Caption, [.. links, .. _boards.Select(Arrow), .. _boards.Select(Badge)]);
        return Blocks.Panel(Caption, Html.Join(drawing, legend), Waits());
    }

    private string Waits()
    {
        string[] waits =
            [.. _boards.Where(board => board.StuckFor is not null).Select(board => $"Board {board.Id} waits for board {board.StuckFor}.")];
        return waits.Length == 0
            ? "No board is held up. An arrow shows whom a board waits for at this moment."
            : string.Join(' ', waits.Take(MostWaitsNamed))
                + (waits.Length > MostWaitsNamed ? $" {waits.Length - MostWaitsNamed} more wait." : "");
    }

    private Complex At(int board) => _map.PixelOf(_placeOf[board]);

    private Html Line(LinkHealth link) => Html.Of($"""
        <path class='link {link.State}' d='M{At(link.A).Real} {At(link.A).Imaginary} {At(link.B).Real} {At(link.B).Imaginary}'>
        <title>Boards {link.A} and {link.B}: {Labels.Of(link.State)}</title></path>
        """);

    private Html? Arrow(BoardHealth board)
    {
        if (board.WaitingFor is not int other || !_placeOf.ContainsKey(other) || At(other) == At(board.Id))
        {
            return null;
        }

        Complex way = At(other) - At(board.Id), along = way / way.Magnitude * (board.StuckFor is null ? 0.4 : 0.6) * _radius;
        Complex tip = At(other) - (way / way.Magnitude * (_radius + 3));
        IEnumerable<Html> corners = new[] { tip, tip - (along * new Complex(1.8, 0.9)), tip - (along * new Complex(1.8, -0.9)) }
            .Select(corner => Html.Of($"{corner.Real},{corner.Imaginary} "));
        return Html.Of($"<polygon class='{(board.StuckFor is null ? "arrow" : "arrow stuck")}' points='{corners}'/>");
    }

    private Html Badge(BoardHealth board) => Html.Of($"""
        <g class='board {Labels.MoodOf(board)}'><title>Board {board.Id}: {board.State}</title>
        <circle {_map.Centre(_placeOf[board.Id])} r='{_radius}'/>
        {(_boards.Length <= MostBadges ? _map.Badge(_placeOf[board.Id], board.Id, "#fff") : null)}</g>
        """);
}
