using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Sensors;

/// <summary>The readings at one step of a replay, with NaN for a sensor that has had none yet.</summary>
internal sealed record LogStep(string Time, double[] Values);

/// <summary>Finds each sensor's latest reading in a log, whose rows may come in any order.</summary>
internal sealed class SensorLog
{
    /// <summary>A sensor is stale once it has missed about this many readings.</summary>
    private const int StaleIntervals = 3;

    /// <summary>In a log too short to show an interval, one round of readings may take this long.</summary>
    private const long RoundTicks = 10 * TimeSpan.TicksPerMinute;

    private readonly NamedTable _table;
    private readonly SensorColumns _columns;
    private readonly LogEntries _entries;
    private readonly List<Track> _tracks = [];
    private readonly long _start = long.MaxValue;

    /// <summary>The time of --at, or else the last in the log.</summary>
    private readonly long _end = long.MinValue;

    public SensorLog(NamedTable table, SensorColumns columns)
    {
        (_table, _columns, _entries) = (table, columns, new LogEntries(table, columns));
        long? at = table.File.Options.At is { } typed ? Clock.Typed(typed) : null;
        var (first, previous, rises, falls) = (long.MaxValue, long.MinValue, 0L, 0L);
        foreach (LogEntry entry in _entries.Read())
        {
            if (entry.Sensor == _tracks.Count)
            {
                _tracks.Add(new Track(entry));
            }

            (rises, falls) = (rises + (entry.Ticks > previous ? 1 : 0), falls + (entry.Ticks < previous ? 1 : 0));
            (first, previous) = (Math.Min(first, entry.Ticks), entry.Ticks);
            if (entry.Ticks <= (at ?? long.MaxValue))
            {
                _tracks[entry.Sensor].Add(entry, isPlaced: columns.Position?.AreBlank(entry.Row) == false);
                (_start, _end) = (double.IsNaN(entry.Value) ? _start : Math.Min(_start, entry.Ticks), at ?? Math.Max(_end, entry.Ticks));
            }
        }

        if (_start == long.MaxValue)
        {
            throw _tracks.Count == 0 ? columns.NothingWanted() : table.File.Error(at is long moment
                ? $"No sensor has a reading by {Clock.Show(moment)}. The log starts at {Clock.Show(first)}."
                : "No sensor has a reading.");
        }

        table.File.Note($"This is a log by {table.Name(columns.Time!.Value)}, so each sensor has its latest reading by " +
            $"{(table.File.Options.Every is null ? Clock.Show(_end) : "each step")}.");
        NoteStaleSensors();
        WarnOfDoubts(isInOrder: rises > 2 * falls);
    }

    private LogClock Clock => _entries.Clock;

    public Reading[] Latest() => [.. _tracks.Zip(_entries.Ids, (track, id) => new Reading(
        id, track.Latest.Value, _columns.Id is null ? null : _columns.Position?.Read(track.Placed.Row, id), track.Latest.Row.Line)
    {
        Board = _columns.BoardOf(track.Latest.Row) ?? _columns.BoardOf(track.Placed.Row),
    })];

    /// <summary>Steps from the first reading, to the first step that has seen the last one. No step passes --at.</summary>
    public LogStep[] Replay(TimeSpan every)
    {
        long StepOf(long ticks) => (ticks - _start + every.Ticks - 1) / every.Ticks;
        long count = StepOf(_end) + 1;
        if (count > InputLimits.Steps || count * _tracks.Count > InputLimits.Entries)
        {
            throw _table.File.Error($"The log spans {Duration.Show(_end - _start)}, so --every makes {count:N0} steps of " +
                $"{Plural.Of(_tracks.Count, "sensor")}. The limit is {InputLimits.Steps:N0} steps and {InputLimits.Entries:N0} readings.");
        }

        double[][] values = [.. Enumerable.Range(0, (int)count).Select(_ => Enumerable.Repeat(double.NaN, _tracks.Count).ToArray())];
        long[,] times = new long[count, _tracks.Count];

        // A log that is still being written may have grown since the first pass.
        foreach (var (sensor, ticks, value, _) in _entries.Read().Where(entry => entry.Sensor < _tracks.Count))
        {
            if (!double.IsNaN(value) && ticks >= _start && ticks <= _end && StepOf(ticks) is var step
                && (double.IsNaN(values[step][sensor]) || ticks >= times[step, sensor]))
            {
                (values[step][sensor], times[step, sensor]) = (value, ticks);
            }
        }

        for (int step = 1; step < count; step++)
        {
            values[step] = [.. values[step].Zip(values[step - 1], (now, before) => double.IsNaN(now) ? before : now)];
        }

        if (Sensors(_ => true).Where(sensor => double.IsNaN(values[0][sensor])).ToArray() is [_, ..] late)
        {
            _table.File.Note($"The replay starts at the log's first reading, when there is none yet for {Names(late)}.");
        }

        long last = _table.File.Options.At is null ? long.MaxValue : _end;
        return [.. values.Select((readings, step) => new LogStep(Clock.Show(Math.Min(_start + (step * every.Ticks), last)), readings))];
    }

    private int[] Sensors(Func<Track, bool> test) =>
        [.. Enumerable.Range(0, _tracks.Count).Where(sensor => _tracks[sensor].Count > 0 && test(_tracks[sensor]))];

    private string Names(int[] sensors) => TextFile.QuoteAll(sensors.Select(sensor => _entries.Ids[sensor]));

    private void NoteStaleSensors()
    {
        long[] intervals = [.. _tracks.Where(track => track.Interval > 0).Select(track => track.Interval).Order()];
        double usual = intervals.Length > 0 ? intervals[intervals.Length / 2] : double.PositiveInfinity;
        double staleTicks = Math.Min(StaleIntervals * usual, Math.Max((_end - _start) / 2, RoundTicks));
        if (Sensors(track => _end - track.Latest.Ticks > staleTicks) is [_, ..] stale)
        {
            long oldest = stale.Min(sensor => _tracks[sensor].Latest.Ticks);
            _table.File.Note($"The reading of {Names(stale)} is stale, and still counts: {(stale.Length == 1 ? "it" : "the oldest")} " +
                $"is from {Clock.Show(oldest)}, {Duration.Show(_end - oldest)} before the end.");
        }
    }

    private void WarnOfDoubts(bool isInOrder)
    {
        if (Sensors(track => track.IsTied) is [_, ..] tied)
        {
            _table.File.Warn($"Different readings of {Names(tied)} share their latest time, and the last in the file counts. " +
                "If they are of different sensors, pass --id-column.");
        }

        if (Clock.MayRestart && isInOrder && Sensors(track => track.LastInFile < track.Latest.Ticks) is [_, ..] restarted)
        {
            _table.File.Warn($"The time goes back for {Names(restarted)}, as it does at a restart or at midnight. The reading with the " +
                "highest time counts, which may not be the last one taken.");
        }

        ReadingsFile.WarnOfUnits(_table.File, Sensors(_ => true).Select(sensor => _entries.UnitOf(_tracks[sensor].Latest)));
    }

    /// <summary>All that is kept of one sensor.</summary>
    private sealed class Track(LogEntry first)
    {
        private long _earliest = long.MaxValue;

        /// <summary>Its value is NaN until there is a reading.</summary>
        public LogEntry Latest { get; private set; } = first with { Value = double.NaN, Ticks = long.MinValue };

        /// <summary>The latest entry that has a position.</summary>
        public LogEntry Placed { get; private set; } = first with { Ticks = long.MinValue };

        public long Count { get; private set; }

        public long LastInFile { get; private set; }

        public bool IsTied { get; private set; }

        /// <summary>The mean time between its readings, or 0.</summary>
        public long Interval => Count > 1 ? (Latest.Ticks - _earliest) / (Count - 1) : 0;

        public void Add(LogEntry entry, bool isPlaced)
        {
            Placed = isPlaced && entry.Ticks >= Placed.Ticks ? entry : Placed;
            if (double.IsNaN(entry.Value))
            {
                return;
            }

            (Count, LastInFile, _earliest) = (Count + 1, entry.Ticks, Math.Min(_earliest, entry.Ticks));
            if (entry.Ticks >= Latest.Ticks)
            {
                IsTied = entry.Ticks == Latest.Ticks && (IsTied || entry.Value != Latest.Value);
                Latest = entry;
            }
        }
    }
}
