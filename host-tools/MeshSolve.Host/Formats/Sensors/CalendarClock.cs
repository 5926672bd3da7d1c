using System.Globalization;
using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Sensors;

/// <summary>Times that are written as dates, as times of day, or as both, in one column or spread over several.</summary>
internal sealed class CalendarClock : LogClock
{
    private const string AnyDay = "2000-01-01";

    private readonly Func<Row, string>? _date;
    private readonly Func<Row, string>? _timeOfDay;
    private readonly DateOrder? _order;

    /// <summary>That of the first row. Times are shown in it.</summary>
    private readonly TimeSpan? _zone;

    /// <summary>The rows of one moment follow each other.</summary>
    private (string? Text, long Ticks) _last;

    public CalendarClock(NamedTable table, int column, Func<Row, string>? date, Func<Row, string>? timeOfDay)
        : base(table, column)
    {
        (_date, _timeOfDay) = (date, timeOfDay);
        _order = Timestamp.NeedsOrder(TextOf(table.Sample[0])) ? table.File.Options.Dates ?? FindOrder() : table.File.Options.Dates;
        _zone = Timestamp.Parse(TextOf(table.Sample[0]), _order)?.Zone;
        if (date is null)
        {
            table.File.Note("The times have no date, so they are taken as those of one day.");
        }
    }

    public override bool MayRestart => _date is null;

    public static string Show(long ticks, TimeSpan? zone) =>
        new DateTime(Math.Clamp(ticks + (zone?.Ticks ?? 0), 0, DateTime.MaxValue.Ticks))
            .ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)
        + zone switch { null => "", { Ticks: 0 } => "Z", { } offset => $"{(offset.Ticks < 0 ? '-' : '+')}{offset:hh\\:mm}" };

    /// <summary>A date typed for a log in <paramref name="zone"/>; null if the text is none.</summary>
    public static long? Typed(string text, TimeSpan? zone, DateOrder? order, TextFile file)
    {
        if (Timestamp.Parse(text, order) is not var (ticks, typedZone) || (order is null && Timestamp.NeedsOrder(text)))
        {
            return null;
        }

        long moment = typedZone is null ? ticks - (zone?.Ticks ?? 0) : ticks;
        if (typedZone is not null && zone is null)
        {
            file.Note("The times have no zone and --at has one, so they are taken as UTC.");
        }
        else if ((typedZone is null && zone is not null) || !text.Contains(':'))
        {
            file.Note($"--at is taken as {Show(moment, zone)}.");
        }

        return moment;
    }

    public override long Read(Row row)
    {
        string text = TextOf(row);
        if (text != _last.Text)
        {
            var (ticks, zone) = Timestamp.Parse(text, _order) ?? throw NoTime(row, _date is null ? row[Column] : text);
            _last = zone is null != _zone is null ? throw Table.Error(row, $"The time {TextFile.Quote(text)} has " +
                    $"{(zone is null ? "no zone, and the first has one" : "a zone, and the first has none")}. Give all one, or none.")
                : _order is null && text is not [_, _, _, _, '-', ..] && Timestamp.NeedsOrder(text) ? throw InDoubt(row)
                : (text, ticks);
        }

        return _last.Ticks;
    }

    public override long Typed(string text) => _date is null
        ? Timestamp.Parse($"{AnyDay} {text}", null)?.Ticks ?? throw NoTypedTime(text)
        : Typed(text, _zone, _order, Table.File) ?? throw NoTypedTime(text);

    public override string Show(long ticks) => Show(ticks, _zone)[(_date is null ? AnyDay.Length + 1 : 0)..];

    private string TextOf(Row row) => _timeOfDay is null ? _date!(row) : $"{_date?.Invoke(row) ?? AnyDay} {_timeOfDay(row)}";

    /// <summary>The first date that can be read in one way only settles it for all.</summary>
    private DateOrder FindOrder()
    {
        var (days, last) = (new HashSet<string>(), "");
        foreach (Row row in Table.Stream(skip: _ => { }))
        {
            string day = row[Column].Split(' ', 'T')[0].TrimEnd(',');
            if (day != last && Timestamp.NeedsOrder(last = day) && days.Add(day)
                && Timestamp.Parse(day, DateOrder.Dmy) is null is var isMdy && isMdy == Timestamp.Parse(day, DateOrder.Mdy) is not null)
            {
                Table.File.Note($"Dates are read with the {(isMdy ? "month" : "day")} first, as {TextFile.Quote(day)} must be.");
                return isMdy ? DateOrder.Mdy : DateOrder.Dmy;
            }
        }

        // The order of one day's times does not depend on which day it is.
        return days.Count == 1 && !Table.File.Options.NeedsTimes ? DateOrder.Dmy : throw InDoubt(Table.Sample[0]);
    }

    private InvalidInputException InDoubt(Row row) =>
        Table.Error(row, $"The date {TextFile.Quote(row[Column])} may start with the day or the month. Pass --dates dmy or --dates mdy.");
}
