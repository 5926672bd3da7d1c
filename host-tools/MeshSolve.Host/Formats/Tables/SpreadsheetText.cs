namespace MeshSolve.Formats.Tables;

/// <summary>A spreadsheet runs a cell that starts with = + - or @ as a formula. An apostrophe in front keeps it text.</summary>
internal static class SpreadsheetText
{
    public static string Escape(string id) => NeedsApostrophe(id) ? $"'{id}" : id;

    public static string Unescape(string cell) => cell.StartsWith('\'') && NeedsApostrophe(cell) ? cell[1..] : cell;

    /// <summary>Looks past apostrophes, so that an id that itself starts with '= comes back as it was.</summary>
    private static bool NeedsApostrophe(string id) => id.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
