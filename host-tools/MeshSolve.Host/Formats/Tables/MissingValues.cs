using System.Text.RegularExpressions;

namespace MeshSolve.Formats.Tables;

/// <summary>Reads cells that may say "no reading": a blank, a word that loggers use for it, or a value listed in --missing.</summary>
internal sealed partial class MissingValues(ReadOptions options)
{
    private readonly HashSet<string> _words = new(options.Missing, StringComparer.OrdinalIgnoreCase);
    private readonly double[] _numbers = [.. options.Missing.Select(text => NumberReader.Typed(text)?.Real).OfType<double>()];

    /// <summary>The unit that the file has after its numbers, if any.</summary>
    private string? _unit;

    /// <summary>Whether a cell is a number, perhaps with its unit, as dashboards export it.</summary>
    public static bool IsQuantity(string cell) => NumberReader.IsNumber(WithUnit().Replace(cell, "${number}"));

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
            double value = table.Number(char.IsAsciiDigit(row[column][^1]) ? row : WithoutUnit(table, row, column), column, "value");
            return _numbers.AsSpan().Contains(value) ? double.NaN : value;
        }
        catch (InvalidInputException error) when (!row[column].Any(char.IsDigit))
        {
            throw new InvalidInputException($"{error.Message} If it stands for no reading, list it in --missing.", error);
        }
    }

    private Row WithoutUnit(NamedTable table, Row row, int column)
    {
        if (WithUnit().Match(row[column]) is not { Success: true, Groups: var parts })
        {
            return row;
        }

        string unit = parts["unit"].Value;
        if (_unit is null)
        {
            _unit = unit;
            table.File.Note($"The unit {TextFile.Quote(unit)} after the numbers is ignored.");
        }

        return unit != _unit
            ? throw table.Error(row, $"{TextFile.Quote(row[column])} is in another unit than the {TextFile.Quote(_unit)} before it. " +
                "Give all values in one.")
            : row with { Cells = [.. row.Cells[..column], parts["number"].Value] };
    }

    /// <summary>Letters that touch the number may be a slip of the finger, and a lone k or M may multiply it.</summary>
    [GeneratedRegex(@"^(?<number>.*[0-9])\s?(?<unit>°\s?[CF]?|℃|%(?:\s?(?:RH|H))?|(?<=\s)(?:[CFVAW]|[\p{L}/²³]{2,6}))$")]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"^(?:[-+]?nan|<?n/?a>?|null|none|nil|missing|unavailable|unknown|-+|\?|\\N|#n/a|#[a-z/0]+[!?])$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Marks();
}
