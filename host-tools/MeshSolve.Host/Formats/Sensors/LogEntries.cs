using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Sensors;

/// <summary>What a log says of one sensor at one time. The value is NaN if that is no reading.</summary>
internal readonly record struct LogEntry(int Sensor, long Ticks, double Value, Row Row);

/// <summary>Reads a log, long or wide, as a stream of entries. It remembers one row for each sensor, and nothing else.</summary>
internal sealed class LogEntries
{
    /// <summary>What a wide log may say of the logger, beside its sensors.</summary>
    private static readonly string[] NotSensors = [.. ColumnNames.Counter, "", "elevation", "altitude", "status", "table", "result"];

    private readonly NamedTable _table;
    private readonly SensorColumns _columns;
    private readonly MissingValues _missing;
    private readonly List<string> _ids = [];
    private readonly Dictionary<string, (int Sensor, Row First)> _known = [];
    private readonly int[] _wideColumns = [];

    public LogEntries(NamedTable table, SensorColumns columns)
    {
        (_table, _columns, _missing) = (table, columns, new MissingValues(table.File.Options));
        Clock = LogClock.For(table, columns.Time!.Value);
        if (columns.Id is null)
        {
            _wideColumns = WideColumns();
            string[] names = [.. _wideColumns.Select(column => table.Id(table.Header!, column))];
            _ids.AddRange(RowLabels.AreNames([.. names.Select(ColumnNames.Bare)]) ? names.Select(ColumnNames.Bare) : names);
        }

        if (_ids.CountBy(id => id).FirstOrDefault(id => id.Value > 1).Key is { } twice)
        {
            throw table.Error(table.Header!, $"The id {TextFile.Quote(twice)} is a duplicate. Give each sensor one column.");
        }
    }

    public LogClock Clock { get; }

    /// <summary>The sensors met so far, in the order of the file.</summary>
    public IReadOnlyList<string> Ids => _ids;

    /// <summary>The unit that the log gives for an entry; blank if it gives none.</summary>
    public string UnitOf(LogEntry entry) =>
        _columns.Id is null ? _table.UnitOf(_wideColumns[entry.Sensor]) : _columns.Unit is int column ? entry.Row[column] : "";

    public IEnumerable<LogEntry> Read()
    {
        var (skipped, firstSkipped) = (0, 0);
        void Skip(Row row) => (skipped, firstSkipped) = (skipped + 1, skipped == 0 ? row.Line : firstSkipped);
        Row? before = null;
        foreach (Row row in _table.Stream(Skip).Where(_columns.IsWanted))
        {
            // The logger may be in the middle of writing it, or may have put a message among its rows.
            bool isUnended = row.Line == _table.File.UnendedLine && before?.Width == _table.Width;
            if ((isUnended && row.Width < _table.Width && _columns.Id is not null) || IsMessage(row))
            {
                Skip(row);
                continue;
            }

            if (isUnended && (row.Width - 1 == _columns.Value || _wideColumns.Contains(row.Width - 1))
                && row.Cells[^1].Length < before![row.Width - 1].TakeWhile(c => c is not ('.' or ',')).Count())
            {
                _table.File.Warn($"The last line has no line end, so its {TextFile.Quote(row.Cells[^1])} may be cut short.");
            }

            before = row;
            long ticks = Clock.Read(row);
            if (_columns is { Id: int id, Value: int value })
            {
                yield return new LogEntry(SensorOf(row, id), ticks, _missing.Read(_table, row, value), row);
            }

            for (int sensor = 0; sensor < _wideColumns.Length; sensor++)
            {
                yield return new LogEntry(sensor, ticks, _missing.Read(_table, row, _wideColumns[sensor]), row);
            }
        }

        if (skipped > 0)
        {
            _table.File.Note($"Left out {Plural.Of(skipped, "row")} with too few cells, the first in line {firstSkipped}.");
        }
    }

    private static bool IsMessage(Row row) => row.Width == 1 && NumberReader.IsWord(row[0]);

    private int[] WideColumns()
    {
        bool IsOther(int column) => _table.Header![column].Names(NotSensors) || (_table.Header[column].Length > 1
            && LogClock.IsName(_table.Header[column]));
        bool HoldsText(int column) => _table.Sample.Any(row => !_missing.IsMarked(row[column]))
            && !_table.Sample.Any(row => MissingValues.IsQuantity(row[column]));

        // One column of numbers beside one of text is a long log whose columns have unknown names.
        int[] texts = [.. _table.Free.Where(column => !IsOther(column) && HoldsText(column))];
        int[] sensors = [.. _table.Free.Where(column => !IsOther(column)).Except(texts)];
        if (sensors.Length == 0 || (sensors.Length == 1 && texts.Length > 0))
        {
            throw _table.Lacks("id", SensorColumns.IdAdvice);
        }

        string[] ignored = [.. _table.Free.Except(sensors).Select(column => _table.Header![column]).Where(name => name != "")];
        string taken = TextFile.QuoteAll(sensors.Select(at => _table.Header![at]), most: 6);
        string others = ignored.Length > 0 ? $", and not {TextFile.QuoteAll(ignored, most: 6)}" : "";
        _table.File.Note($"No column names the sensors, so each of {taken} is taken as one{others}. --id-column says otherwise.");
        return sensors;
    }

    private int SensorOf(Row row, int column)
    {
        if (!_known.TryGetValue(row[column], out var known))
        {
            _ids.Add(_ids.Count < InputLimits.Rows
                ? _table.Id(row, column)
                : throw _table.Error(row, $"The log has more sensors than the limit of {InputLimits.Rows:N0}."));
            _known[row[column]] = known = (_ids.Count - 1, row);
        }

        RequireSame(row, known.First, _columns.RivalIds, SensorColumns.IdAdvice);
        RequireSame(row, known.First, _columns.Quantities, "Pass --value-column with one of these, to choose the quantity.");
        return known.Sensor;
    }

    private void RequireSame(Row row, Row first, int[] columns, string advice)
    {
        foreach (int column in columns)
        {
            if (row[column] != first[column] && row[column] != "" && first[column] != "")
            {
                throw _table.Error(row, $"The sensor {TextFile.Quote(row[_columns.Id!.Value])} has the {_table.Name(column)} " +
                    $"{TextFile.Quote(row[column])} here, and {TextFile.Quote(first[column])} in line {first.Line}. {advice}");
            }
        }
    }
}
