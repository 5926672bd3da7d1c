using System.Globalization;
using System.Text.RegularExpressions;

namespace MeshSolve.Formats.Tables;

/// <summary>A date with its time of day, as loggers, databases and spreadsheets write it.</summary>
/// <param name="Ticks">In UTC if it has a zone, and otherwise as written.</param>
/// <param name="Zone">Its offset from UTC, if it gives one.</param>
internal readonly partial record struct Timestamp(long Ticks, TimeSpan? Zone)
{
    private const int LongestText = 64;

    /// <summary>The abbreviations that stand for one offset only. CST, IST and BST each stand for several.</summary>
    private static readonly Dictionary<string, int> ZoneHours =
        "Z 0,UTC 0,GMT 0,WET 0,WEST 1,CET 1,CEST 2,EET 2,EEST 3,JST 9,AEST 10,AEDT 11,EST -5,EDT -4,MST -7,MDT -6,PST -8,PDT -7"
            .Split(',').Select(zone => zone.Split(' '))
            .ToDictionary(zone => zone[0], zone => int.Parse(zone[1], CultureInfo.InvariantCulture));

    public static bool IsDate(string text) => (Parse(text, DateOrder.Dmy) ?? Parse(text, DateOrder.Mdy)) is not null;

    public static bool IsTimeOfDay(string text) => TimeOfDay().IsMatch(text) && IsDate($"2000-01-01 {text}");

    /// <summary>Whether the text starts like 01/02/2026, which each country reads in its own way.</summary>
    public static bool NeedsOrder(string text) => YearLast().Match(text) is { Success: true } date && date.Groups["mark"].Value != ".";

    /// <summary>Null if the text is no date. Without an <paramref name="order"/>, 01/02/2026 starts with the day.</summary>
    public static Timestamp? Parse(string text, DateOrder? order)
    {
        if (text.Length > LongestText)
        {
            return null;
        }

        // Nearly every log is ISO 8601 in UTC or without a zone, and ten million lines should not wait for the patterns below.
        if (text is [_, _, _, _, '-', _, _, '-', _, _, ..] && !text.AsSpan(10).ContainsAny('+', '-')
            && Plain(text.AsSpan().TrimEnd('Z')) is { } iso)
        {
            return new Timestamp(iso, text[^1] == 'Z' ? TimeSpan.Zero : null);
        }

        if (EndOfDay().IsMatch(text))
        {
            Timestamp? start = Parse(EndOfDay().Replace(text, "00"), order);
            return start is var (midnight, itsZone) ? new Timestamp(midnight + TimeSpan.TicksPerDay, itsZone) : null;
        }

        TimeSpan? zone = null;
        text = Ctime().Replace(text, "${day} ${month} ${year} ${time}");
        if (ZoneAtEnd().Match(text) is { Success: true, Groups: var parts } suffix
            && (parts["sign"].Success || ZoneHours.ContainsKey(parts["name"].Value)))
        {
            int Number(string name) => int.TryParse(parts[name].ValueSpan, CultureInfo.InvariantCulture, out int value) ? value : 0;
            zone = parts["sign"].Success
                ? new TimeSpan(Number("hours"), Number("minutes"), 0) * (parts["sign"].Value == "-" ? -1 : 1)
                : TimeSpan.FromHours(ZoneHours[parts["name"].Value]);
            text = text[..suffix.Index];
        }

        text = YearLast().Replace(text, order == DateOrder.Mdy ? "${second}/${first}/${year}" : "${first}/${second}/${year}");
        text = YearLast().Replace(text, date => date.Result(date.Groups["year"].Length == 2 ? "20" : "")
            + date.Result("${year}-${second}-${first}"));
        text = Compact().Replace(text, "$1-$2-$3 $4:$5:$6").Replace('_', ' ');
        return HasYear().IsMatch(text) && Plain(CommaFraction().Replace(text, ".")) is { } ticks
            ? new Timestamp(ticks - (zone?.Ticks ?? 0), zone)
            : null;
    }

    /// <summary>A zone that is left in the text would bring in this computer's own.</summary>
    private static long? Plain(ReadOnlySpan<char> text) =>
        DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime time)
        && time.Kind == DateTimeKind.Unspecified ? time.Ticks : null;

    [GeneratedRegex(@"(?<=:[0-9]{2}(?:[.,][0-9]+)?(?: ?[AP]M)?|T[0-9]{6}) ?(?:(?:UTC|GMT)?(?<sign>[-+])(?<hours>[01]?[0-9])" +
        @"(?::?(?<minutes>[0-5][0-9]))?(?: [A-Z]{3,4})?|(?<name>Z|[A-Z]{3,4}))$")]
    private static partial Regex ZoneAtEnd();

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?<mark>[-/.])(?<second>[0-9]{1,2})\k<mark>(?<year>[0-9]{4}|[0-9]{2})(?![0-9])")]
    private static partial Regex YearLast();

    [GeneratedRegex(@"^([0-9]{4})-?([0-9]{2})-?([0-9]{2})[T_ ]([0-9]{2})-?([0-9]{2})-?([0-9]{2})")]
    private static partial Regex Compact();

    /// <summary>The framework would fill in a missing year or day from today's date.</summary>
    [GeneratedRegex(@"^[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]|^(?=.*\b[0-9]{4}\b)(?=.*(?<![0-9:])[0-9]{1,2}(?![0-9:])).*[A-Za-z]{3}")]
    private static partial Regex HasYear();

    /// <summary>Meters and weather stations end a day at 24:00.</summary>
    [GeneratedRegex(@"(?<=[ T])24(?=:00(?::00)?(?![0-9:.]))")]
    private static partial Regex EndOfDay();

    /// <summary>As C's ctime and the date command write it.</summary>
    [GeneratedRegex(@"^[A-Za-z]{3} (?<month>[A-Za-z]{3}) +(?<day>[0-9]{1,2}) (?<time>[0-9]{2}:.*) (?<year>[0-9]{4})$")]
    private static partial Regex Ctime();

    [GeneratedRegex(@"(?<=:[0-9]{2}),(?=[0-9])")]
    private static partial Regex CommaFraction();

    [GeneratedRegex(@"^[0-9]{1,2}:[0-9]{2}")]
    private static partial Regex TimeOfDay();
}
