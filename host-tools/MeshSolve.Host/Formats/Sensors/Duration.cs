using System.Globalization;
using System.Text.RegularExpressions;

namespace MeshSolve.Formats.Sensors;

/// <summary>A length of time as people type it: 90s, 15min, 1h30m, 00:15:00, or plain seconds.</summary>
internal static partial class Duration
{
    private const double LongestDays = 100_000;

    private static readonly (string Names, decimal Ticks)[] Units =
    [
        ("ns", 0.01m),
        ("us µs micros", TimeSpan.TicksPerMicrosecond),
        ("ms millis msec millisecond milliseconds", TimeSpan.TicksPerMillisecond),
        ("s sec secs second seconds", TimeSpan.TicksPerSecond),
        ("min m mins minute minutes", TimeSpan.TicksPerMinute),
        ("h hr hrs hour hours", TimeSpan.TicksPerHour),
        ("d day days", TimeSpan.TicksPerDay),
        ("w week weeks", 7 * TimeSpan.TicksPerDay),
    ];

    /// <summary>Null if the word is no unit of time.</summary>
    public static decimal? TicksPer(string unit) =>
        Array.Find(Units, known => known.Names.Split(' ').Contains(unit, StringComparer.OrdinalIgnoreCase)) is { Ticks: > 0 } found
            ? found.Ticks
            : null;

    public static TimeSpan? Parse(string text)
    {
        if (text.Count(':') == 2)
        {
            return TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out TimeSpan span) ? span : null;
        }

        GroupCollection parts = Parts().Match(text is [.., >= '0' and <= '9'] && !text.Any(char.IsLetter) ? text + "s" : text).Groups;
        double ticks = parts["number"].Captures.Zip(parts["unit"].Captures, (number, unit) =>
            double.Parse(number.Value, CultureInfo.InvariantCulture) * ((double?)TicksPer(unit.Value) ?? double.NaN)).Sum();
        return parts[0].Success && ticks <= LongestDays * TimeSpan.TicksPerDay ? new TimeSpan((long)Math.Round(ticks)) : null;
    }

    /// <summary>In the largest unit that it fills, such as "2.5 h".</summary>
    public static string Show(long ticks)
    {
        var (names, size) = Units[..^1].LastOrDefault(unit => unit.Ticks <= ticks, Units[0]);
        return FormattableString.Invariant($"{ticks / size:0.#} {names.Split(' ')[0]}");
    }

    [GeneratedRegex(@"^(?: *(?<number>(?>[0-9]+\.?[0-9]*|\.[0-9]+)) *(?<unit>(?>\p{L}+)))+$")]
    private static partial Regex Parts();
}
