namespace MeshSolve.Formats.Tables;

/// <summary>A spreadsheet runs a cell that starts with = + - or @ as a formula. An apostrophe in front keeps it text.</summary>
internal static class SpreadsheetText
{
    public static string Escape(string id) => NeedsApostrophe(id) ? $"'{id}" : id;

    /// <summary>Escaped, as a cell of CSV. It is quoted too where a reader could take it for a comment, or split it elsewhere.</summary>
    public static string Cell(string text) => Escape(text) is var cell && cell.Any(",;|\t\r\n\"#% ".Contains)
        ? $"\"{cell.Replace("\"", "\"\"")}\""
        : cell;

    public static string Header(IEnumerable<string> names) => string.Join(',', names.Select(Cell));

    public static string Unescape(string cell) => cell.StartsWith('\'') && NeedsApostrophe(cell) ? cell[1..] : cell;

    /// <summary>Looks past apostrophes, so that an id that itself starts with '= comes back as it was.</summary>
    private static bool NeedsApostrophe(string id) => id.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
