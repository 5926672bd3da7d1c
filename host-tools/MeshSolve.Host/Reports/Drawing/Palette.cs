namespace MeshSolve.Reports.Drawing;

/// <summary>Colours for things that have no order. They are Okabe and Ito's, which stay apart under colour blindness.</summary>
internal static class Palette
{
    public const string Muted = "#535d6c";
    public const string Faint = "#c3c9d2";
    public const string Blue = "#0072b2";
    public const string Vermilion = "#d55e00";
    public const string Green = "#009e73";

    private const string Charcoal = "#3a3a3a";

    public static IReadOnlyList<string> Fills { get; } = [Blue, Vermilion, Green, "#cc79a7", "#e69f00", "#56b4e9", Charcoal, "#f0e442"];

    /// <summary>Without the yellow, which is too pale for a line.</summary>
    public static IReadOnlyList<string> Lines { get; } = [.. Fills.SkipLast(1)];

    /// <summary>The colour for text on a fill.</summary>
    public static string TextOn(string fill) => fill is Blue or Charcoal ? "#fff" : "#000";
}
