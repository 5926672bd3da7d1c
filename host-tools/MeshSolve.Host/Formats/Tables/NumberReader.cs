using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace MeshSolve.Formats.Tables;

/// <summary>Reads the numbers of one file, which all share one decimal mark.</summary>
internal sealed partial class NumberReader
{
    private const string Real = @"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?";

    private readonly TextFile _file;

    /// <summary>Semicolons come from places where 1.234 is above a thousand.</summary>
    private readonly bool _pointMayGroup;

    /// <summary>Whether 1.234 among decimal commas is known to be above a thousand, and not a slip of the finger.</summary>
    private readonly bool _groupingIsKnown;

    private DecimalMark? _mark;

    public NumberReader(TextFile file, IEnumerable<string> sampleCells, bool semicolons)
    {
        (_file, _pointMayGroup) = (file, semicolons);
        _groupingIsKnown = file.Options.Decimal is not null
            || sampleCells.Any(cell => cell.Contains('.') && cell.Contains(',') && IsNumber(cell));
        int votes = sampleCells.Select(Tidy).Where(cell => !EitherMark().IsMatch(cell))
            .Sum(cell => Fraction().Match(cell).Groups["mark"].Value switch { "." => 1, "," => -1, _ => 0 });
        _mark = file.Options.Decimal ?? votes switch { > 0 => DecimalMark.Point, < 0 => DecimalMark.Comma, _ => null };
    }

    /// <summary>Whether a cell is a number under either decimal mark.</summary>
    public static bool IsNumber(string cell) =>
        (Parse(Tidy(cell), DecimalMark.Point) ?? Parse(Tidy(cell), DecimalMark.Comma)) is not null;

    /// <summary>A real or complex number as typed on the command line, where a comma could mean either mark and so is refused.</summary>
    public static Complex? Typed(string text) => text.Contains(',') ? null : Parse(Tidy(text), DecimalMark.Point);

    /// <summary>Whether a cell is a name: not blank, not a number, and not a damaged or missing number either.</summary>
    public static bool IsWord(string cell) => cell.Length > 0 && !NumberLike().IsMatch(Tidy(cell));

    /// <summary>A cell's value if it is a whole number, however it is spelled: MATLAB writes the index 2 as 2.0000000e+00.</summary>
    public static long? WholeNumber(string cell) =>
        long.TryParse(cell, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long plain) ? plain
        : Parse(Tidy(cell).Replace(',', '.'), DecimalMark.Point) is { Imaginary: 0, Real: var real } && double.IsInteger(real) ? (long)real
        : null;

    /// <summary>Whether cells count up in steps of one from 0 or from 1, as row and column numbers do.</summary>
    public static bool CountUp(IReadOnlyList<string> cells) =>
        cells.Count > 0 && WholeNumber(cells[0]) is (0 or 1) and var first
        && cells.Index().All(cell => WholeNumber(cell.Item) == first + cell.Index);

    public double ReadReal(Row row, int column) => Read(row, column) is { Imaginary: 0 } value
        ? value.Real
        : throw Error(row, column, "is complex, and a real number is needed.");

    public Complex Read(Row row, int column)
    {
        string cell = row[column];
        if (_mark == DecimalMark.Point || !cell.Contains('.'))
        {
            if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain) && double.IsFinite(plain))
            {
                return plain;
            }
        }

        cell = Tidy(cell);
        if (cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and var at)
        {
            var mark = cell[at] == '.' ? DecimalMark.Point : DecimalMark.Comma;
            bool inDoubt = _mark is null ? mark == DecimalMark.Comma || _pointMayGroup
                : _mark != mark && !_groupingIsKnown && (mark == DecimalMark.Point || _pointMayGroup);
            if (inDoubt && EitherMark().IsMatch(cell))
            {
                throw Error(row, column, "may have a decimal mark or a thousands separator. Pass --decimal point or --decimal comma.");
            }

            _mark ??= mark;
        }

        return Parse(cell, _mark ?? DecimalMark.Point) is { } value && Complex.IsFinite(value) ? value : throw Explain(row, column);
    }

    private InvalidInputException Explain(Row row, int column) => row[column] switch
    {
        "" => _file.Error(row.Line, $"Column {column + 1} is blank. Write its value, or 0 if it is zero."),
        var cell when NotFinite().IsMatch(cell) || Parse(Tidy(cell), _mark ?? DecimalMark.Point) is not null =>
            Error(row, column, "is not finite. Replace it with a finite number."),
        var cell when IsNumber(cell) => Error(
            row, column, $"does not fit the decimal {(_mark == DecimalMark.Comma ? "comma" : "point")} that the file is read with. " +
            "Use one mark throughout; --decimal point or --decimal comma says which."),
        var cell when cell.Contains(TextFile.Undecodable) => Error(row, column, $"is not a number. {TextFile.EncodingAdvice}"),
        _ => Error(row, column, "is not a number. Write a plain number such as -1.5e3, with no unit."),
    };

    private InvalidInputException Error(Row row, int column, string what) =>
        _file.Error(row.Line, $"{TextFile.Quote(row[column])} in column {column + 1} {what}");

    /// <summary>Turns typographic and full-width characters into ASCII, and Fortran's D exponent into e.</summary>
    private static string Tidy(string cell) => string.Create(cell.Length, cell, static (tidy, cell) =>
    {
        for (int i = 0; i < cell.Length; i++)
        {
            tidy[i] = cell[i] switch
            {
                'D' or 'd' or 'E' when i > 0 && cell[i - 1] is (>= '0' and <= '9') or '.' or ',' => 'e',
                '\u2212' or '\u2013' => '-',
                '\u00A0' or '\u202F' or '\u2009' or '\'' or '\u2019' => ' ',
                >= '\uFF01' and <= '\uFF5E' and var wide => (char)(wide - 0xFEE0),
                var other => other,
            };
        }
    });

    private static Complex? Parse(string cell, DecimalMark mark)
    {
        if (mark == DecimalMark.Comma)
        {
            cell = cell.Replace('.', '\0').Replace(',', '.').Replace('\0', ',');
        }

        if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double real))
        {
            return real;
        }

        static double Value(string text) =>
            text == "" ? 0 : double.Parse(text.Replace(" ", "").Replace(",", "").Replace("+-", "-"), CultureInfo.InvariantCulture);
        return Grouped().IsMatch(cell) ? Value(cell)
            : ComplexNumber().Match(cell) is { Success: true, Groups: var parts }
            ? new Complex(Value(parts["re"].Value), Value(parts["im"].Value))
            : null;
    }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex EitherMark();

    [GeneratedRegex(@"^[-+]?(?:[0-9]*|[0-9]{1,3}(?:(?<group>[., ])[0-9]{3})+(?!\k<group>))(?<mark>[.,])[0-9]+(?:e[-+]?[0-9]+)?$")]
    private static partial Regex Fraction();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?:[, ][0-9]{3})+(?:\.[0-9]*)?$")]
    private static partial Regex Grouped();

    /// <summary>1+2i as MATLAB writes it, and (1+2j) or (1+-2j) as NumPy does. ECMAScript keeps \d to ASCII digits.</summary>
    [GeneratedRegex($@"^\(?(?:(?<re>[-+]?(?>{Real})) ?(?=[-+]))?(?<im>(?:\+-|[-+])? ?(?>{Real}))[ij]\)?$", RegexOptions.ECMAScript)]
    private static partial Regex ComplexNumber();

    [GeneratedRegex(@"^[-+(]*(?:nan|inf|infinity|∞)\)?$", RegexOptions.IgnoreCase)]
    private static partial Regex NotFinite();

    [GeneratedRegex(@"^[-+(.,]*[0-9]|^[-+]?(?:nan|inf|infinity|n/?a|null|none|-|#[a-z/0]+[!?]|#n/a)$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberLike();
}
