using System.Globalization;
using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Sensors;

/// <summary>Times that are plain numbers: Unix time in any unit, a spreadsheet's days, 20260131140000, or time elapsed.</summary>
internal sealed class NumberClock : LogClock
{
    /// <summary>Unix times from 2000 to 2100 are told by their size.</summary>
    private const decimal FirstUnixSecond = 946_684_800, LastUnixSecond = 4_102_444_800;

    /// <summary>The same years in a spreadsheet's days.</summary>
    private const int FirstSheetDay = 36_526, LastSheetDay = 73_051;

    private static readonly string[] UnixUnits = ["seconds", "milliseconds", "micros", "ns"];
    private static readonly decimal[] UnixTicks = [.. UnixUnits.Select(unit => Duration.TicksPer(unit)!.Value)];
    private static readonly string[] DigitFormats = ["yyyyMMddHHmmss", "yyyyMMddHHmm", "yyyyMMdd"];

    private readonly Kind _kind;
    private readonly decimal _unitTicks = TimeSpan.TicksPerSecond;

    /// <param name="table">The log.</param>
    /// <param name="column">Its times.</param>
    /// <param name="unitInName">The end of the column's name, if that may be a unit.</param>
    public NumberClock(NamedTable table, int column, string unitInName)
        : base(table, column)
    {
        string[] cells = [.. table.Sample.Select(row => row[column]).Where(cell => Number(cell) is not null).OrderBy(Number)];
        string usual = cells.Length > 0 ? cells[cells.Length / 2] : throw NoTime(table.Sample[0], table.Sample[0][column]);
        decimal size = Number(usual)!.Value;
        decimal? stated = Duration.TicksPer(table.UnitOf(column))
            ?? (table.Header![column].Names("ts") ? null : Duration.TicksPer(unitInName));
        (_kind, _unitTicks, string? reading) = (stated, UnixUnitOf(size)) switch
        {
            (null, _) when cells.All(cell => Digits(cell) is not null) => (Kind.Digits, 1, "the digits of a date"),
            (_, int unit) when (stated ?? UnixTicks[unit]) == UnixTicks[unit] => (Kind.Unix, UnixTicks[unit], "Unix times"),
            (decimal ticks, _) => (Kind.Elapsed, ticks, null),
            _ when size is >= FirstSheetDay and < LastSheetDay && table.Header![column].Contains("date", StringComparison.OrdinalIgnoreCase)
                => (Kind.SheetDays, TimeSpan.TicksPerDay, "a spreadsheet's days"),
            _ => (Kind.Elapsed, _unitTicks, table.File.Options.NeedsTimes ? "seconds. A name like 'time (ms)' gives a unit" : null),
        };
        if (reading is not null)
        {
            table.File.Note($"The numbers in {table.Name(column)} are taken as {reading}.");
        }
    }

    private enum Kind
    {
        Elapsed,
        Unix,
        SheetDays,
        Digits,
    }

    public override bool MayRestart => _kind == Kind.Elapsed;

    private TimeSpan? Zone => _kind == Kind.Unix ? TimeSpan.Zero : null;

    public static bool IsUnixTime(string cell) => Number(cell) is decimal number && UnixUnitOf(number) is not null;

    public override long Read(Row row) => Ticks(row[Column]) ?? throw NoTime(row, row[Column]);

    public override long Typed(string text) => Ticks(text)
        ?? (_kind == Kind.Elapsed ? Duration.Parse(text)?.Ticks : CalendarClock.Typed(text, Zone, Table.File.Options.Dates, Table.File))
        ?? throw NoTypedTime(text);

    public override string Show(long ticks) => _kind == Kind.Elapsed
        ? (ticks / _unitTicks).ToString("0.#########", CultureInfo.InvariantCulture)
        : CalendarClock.Show(ticks, Zone);

    /// <summary>Decimal, so that steps of 0.1 s meet the rows that were logged at them.</summary>
    private static decimal? Number(string cell) =>
        decimal.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number : null;

    private static long? Digits(string cell) =>
        DateTime.TryParseExact(cell, DigitFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime time)
        && time.Year is >= 2000 and < 2100 ? time.Ticks : null;

    private static int? UnixUnitOf(decimal number)
    {
        for (int unit = 0; number >= FirstUnixSecond && unit < UnixTicks.Length; unit++, number /= 1000)
        {
            if (number < LastUnixSecond)
            {
                return unit;
            }
        }

        return null;
    }

    private long? Ticks(string cell)
    {
        if (_kind == Kind.Digits || Number(cell) is not decimal number)
        {
            return _kind == Kind.Digits ? Digits(cell) : null;
        }

        // Loggers that share a file may count Unix time in different units.
        var (start, unit) = _kind switch
        {
            Kind.Unix => (DateTime.UnixEpoch.Ticks, UnixUnitOf(number) is int own ? UnixTicks[own] : _unitTicks),
            Kind.SheetDays => (DateTime.FromOADate(0).Ticks, _unitTicks),
            _ => (0, _unitTicks),
        };
        long? ticks = Math.Abs(number) < DateTime.MaxValue.Ticks / unit ? start + (long)Math.Round(number * unit) : null;

        // A day's fraction is seldom exact.
        const long Second = TimeSpan.TicksPerSecond;
        return _kind == Kind.SheetDays ? (ticks + (Second / 2)) / Second * Second : ticks;
    }
}
