using MeshSolve.Testbeds.Live;
using static System.FormattableString;

namespace MeshSolve.Reports.Dashboard;

/// <summary>The figures behind the picture of the mesh. In a list that needs scrolling, what is amiss comes first.</summary>
internal static class HealthTables
{
    private const int VisibleLines = 10;
    private const int MostLines = 64;

    public static Html Boards(Health health, DateTime now) => Panel(
        "Boards",
        [">Id", "State", "Waits for", "Heard", ">Free, kB", ">Resends", ">Faults"],
        health.Boards,
        Labels.MoodOf,
        board =>
        [
            Html.Of($"<span title='{board.Report.Address}'>{board.Id}</span>"),
            Labels.Pill(Labels.MoodOf(board), board.State),
            board.WaitingFor is int other ? Html.Of($"<span class='word'>board {other}</span>") : Labels.None,
            Html.Of($"<span class='word'>{(board.HeardAt is { } time ? Labels.Ago(time, board.IsSilent ? now : time) : "never")}</span>"),
            board.Status is null ? Labels.None : Invariant($"{board.Status.FreeBytes / 1e3:N1}"),
            Count(board.Status?.Resends),
            Count(board.Status?.SensorFaults),
        ]);

    public static Html Links(Health health) => health.Links.Count == 0
        ? Blocks.Panel("Links", Html.Empty, "No board has told of a link.")
        : Panel(
            "Links",
            ["Boards", "State", ">Datagrams/s", ">Resent"],
            health.Links,
            link => Labels.MoodOf(link.State),
            link =>
            [
                Html.Of($"<span class='word'>{link.A} and {link.B}</span>"),
                Labels.Pill(Labels.MoodOf(link.State), Labels.Of(link.State)),
                Invariant($"{link.DatagramsPerSecond:N1}"),
                link.ResentShare is double share ? Invariant($"{100 * share:0}%") : Labels.None,
            ]);

    private static string Count(int? count) => count is int known ? Numerals.Whole(known) : Labels.None;

    private static Html Panel<T>(string caption, string[] headers, IReadOnlyList<T> all, Func<T, Mood> moodOf, Func<T, object[]> cells)
    {
        IEnumerable<T> shown = all.OrderByDescending(one => all.Count > VisibleLines && moodOf(one) >= Mood.Amiss ? moodOf(one) : default);
        return Blocks.Panel(
            caption,
            Blocks.Table(headers, shown.Take(MostLines).Select(cells)),
            all.Count > MostLines ? $"These are {MostLines} of {Numerals.Whole(all.Count)}, the worst first." : null);
    }
}
