using System.Text.RegularExpressions;
using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Sensors;

/// <summary>The times of a log, as ticks on one scale. What kind they are is settled once, from its first rows.</summary>
internal abstract partial class LogClock(NamedTable table, int column)
{
    /// <summary>The columns that a time may be spread over.</summary>
    public static readonly string[] Parts = ["date", "year", "month", "day", "hour", "hr", "minute", "min", "second", "sec"];

    /// <summary>The best first. A "time" of day counts together with the "date" beside it.</summary>
    private static readonly string[] Names =
    [
        "time", "timestamp", "datetime", "ts", "lastchanged", "lastupdated", "createdat", "recordedat", "measuredat", "receivedat",
        "observedat", "unixtime", "unixtimestamp", "epochtime", "unix", "elapsed", "elapsedtime", "uptime", "date", "epoch", "millis",
        "micros", "seconds", "minutes", "hours", "t",
    ];

    /// <summary>The times start again when the logger does, or at midnight.</summary>
    public abstract bool MayRestart { get; }

    protected NamedTable Table => table;

    protected int Column => column;

    public static bool IsName(string cell) => Rank(cell) >= 0;

    /// <summary>The free column with the best name for a time, or else the first that holds dates.</summary>
    public static int? Find(NamedTable table) => table.Free.Where(column => IsName(table.Header![column]))
        .OrderBy(column => Rank(table.Header![column]))
        .Concat(table.Free.Where(column => HoldsDates(table, column)))
        .Concat(table.FindAll("month", "day").Length == 2 ? table.FindAll("year") : []).Cast<int?>().FirstOrDefault();

    public static LogClock For(NamedTable table, int column)
    {
        string first = table.Sample.Select(row => row[column]).FirstOrDefault(cell => cell != "", "");
        int? Named(params string[] names) => table.Claim(table.FindAll(names).Cast<int?>().FirstOrDefault());
        int? Beside(Func<string, bool> holds) =>
            table.Claim(table.Free.Where(other => holds(table.Sample[0][other])).Cast<int?>().FirstOrDefault());
        Func<Row, string>? DateInParts(int? year) => (year, Named("month"), Named("day")) is (int y, int m, int d)
            ? row => $"{row[y]}-{row[m]}-{row[d]}"
            : null;
        Func<Row, string>? TimeOfDay() => Beside(Timestamp.IsTimeOfDay) is int time ? row => row[time]
            : Named("hour", "hr") is int hour && (Named("minute", "min"), Named("second", "sec")) is var (minute, second)
            ? row => $"{row[hour]}:{Sixtieths(row, minute)}:{Sixtieths(row, second)}"
            : null;

        if (table.Header![column].Names("year") && DateInParts(column) is { } parts)
        {
            return new CalendarClock(table, column, parts, TimeOfDay());
        }

        if (NumberReader.IsNumber(first))
        {
            return new NumberClock(table, column, UnitInName().Match(ColumnNames.Key(table.Header[column])).Groups["unit"].Value);
        }

        return !Timestamp.IsTimeOfDay(first)
            ? new CalendarClock(table, column, row => row[column], IsBareDate(first) ? TimeOfDay() : null)
            : Beside(IsBareDate) is int date ? new CalendarClock(table, date, row => row[date], row => row[column])
            : new CalendarClock(table, column, DateInParts(Named("year")), row => row[column]);
    }

    public abstract long Read(Row row);

    /// <summary>The time that --at gives.</summary>
    public abstract long Typed(string text);

    public abstract string Show(long ticks);

    protected InvalidInputException NoTime(Row row, string text) => table.Error(row,
        $"{(text is "" ? "A blank" : TextFile.Quote(text))} in the column {table.Name(column)} is not a time like the others, such as " +
        "2026-01-31 14:00:00 or a number of seconds. Correct it, or name another column with --time-column.");

    protected InvalidInputException NoTypedTime(string text) => table.File.Error(
        $"--at takes a time like those of the log, such as '{Show(Read(table.Sample[0]))}', not {TextFile.Quote(text)}.");

    private static string Sixtieths(Row row, int? column) => (column is int at ? row[at] : "0").PadLeft(2, '0');

    private static bool IsBareDate(string text) => !text.Contains(':') && Timestamp.IsDate(text);

    private static bool HoldsDates(NamedTable table, int column) => table.Sample.Take(3).All(row => Timestamp.IsDate(row[column]));

    private static int Rank(string cell) => ColumnNames.Key(cell) is var key && Names.IndexOf(key) is >= 0 and var rank
        ? rank
        : Names.AsSpan(..^1).IndexOf(UnitInName().Replace(key, ""));

    [GeneratedRegex("(?:(?<unit>[mun]?s|sec|min|h|seconds|minutes|hours|millis|micros)|utc|gmt|local|iso)$")]
    private static partial Regex UnitInName();
}
