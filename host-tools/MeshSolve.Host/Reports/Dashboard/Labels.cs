using MeshSolve.Core.Wire;
using MeshSolve.Testbeds.Live;

namespace MeshSolve.Reports.Dashboard;

/// <summary>From best to worst. The stylesheet has a colour for each.</summary>
internal enum Mood
{
    Well,
    Working,
    Idle,
    Amiss,
    Gone,
}

/// <summary>How states and times read on the dashboard.</summary>
internal static class Labels
{
    public const string None = "–";

    public static string Of(LinkState state) => state.ToString().ToLowerInvariant();

    public static Mood MoodOf(BoardHealth board) => board.Status?.State switch
    {
        null => Mood.Gone,
        _ when board.StuckFor is not null => Mood.Amiss,
        BoardState.Settled => Mood.Well,
        BoardState.Idle => Mood.Idle,
        BoardState.Uploading or BoardState.Linking or BoardState.Running => Mood.Working,
        _ => Mood.Amiss,
    };

    public static Mood MoodOf(LinkState state) => state switch
    {
        LinkState.Quiet => Mood.Idle,
        LinkState.Busy => Mood.Well,
        LinkState.Down => Mood.Gone,
        _ => Mood.Amiss,
    };

    public static Html Pill(Mood mood, string text) => Html.Of($"<span class='pill {mood}'>{text}</span>");

    public static string Ago(DateTime time, DateTime now) => (long)(now - time).TotalSeconds switch
    {
        < 2 => "just now",
        < 120 and var seconds => $"{seconds} s ago",
        < 2 * 3_600 and var seconds => $"{seconds / 60} min ago",
        < 2 * 86_400 and var seconds => $"{seconds / 3_600} h ago",
        var seconds => $"{seconds / 86_400} days ago",
    };
}
