using System.Text.RegularExpressions;

namespace MeshSolve.Formats;

/// <summary>Reads cells that may say "no reading": a blank, a word that loggers use for it, or a value listed in --missing.</summary>
internal sealed partial class MissingValues(ReadOptions options)
{
    private readonly HashSet<string> _words = new(options.Missing, StringComparer.OrdinalIgnoreCase);
    private readonly double[] _numbers = [.. options.Missing.Select(text => NumberReader.Typed(text)?.Real).OfType<double>()];

    public bool IsMarked(string cell) =>
        cell is "" || (!char.IsAsciiDigit(cell[^1]) && Marks().IsMatch(cell)) || (_words.Count > 0 && _words.Contains(cell));

    /// <summary>The cell's number, or NaN if it has none.</summary>
    public double Read(NamedTable table, Row row, int column)
    {
        if (IsMarked(row[column]))
        {
            return double.NaN;
        }

        try
        {
            double value = table.Number(row, column, "value");
            return _numbers.AsSpan().Contains(value) ? double.NaN : value;
        }
        catch (InvalidInputException error) when (!row[column].Any(char.IsDigit))
        {
            throw new InvalidInputException($"{error.Message} If it stands for no reading, list it in --missing.", error);
        }
    }

    [GeneratedRegex(@"^(?:[-+]?nan|<?n/?a>?|null|none|nil|missing|unavailable|unknown|-+|\?|\\N|#n/a|#[a-z/0]+[!?])$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Marks();
}
