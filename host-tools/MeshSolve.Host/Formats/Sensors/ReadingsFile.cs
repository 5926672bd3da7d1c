using MeshSolve.Formats.Tables;


namespace MeshSolve.Formats.Sensors;

/// <summary>One sensor, with NaN as its value if it has no reading. Either every sensor of a file has a position, or none has.</summary>
internal sealed record Reading(string Id, double Value, Position? Position, int Line)
{
    /// <summary>The board that holds the sensor's row, if the file says.</summary>
    public int? Board { get; init; }
}

/// <summary>All that a file of readings gives.</summary>
/// <param name="Readings">One for each sensor.</param>
/// <param name="IsLog">A sensor that has been silent all along is not among them.</param>
/// <param name="IsWide">Columns were taken for sensors, which some may not be.</param>
/// <param name="Steps">The replay that --every asks for.</param>
internal sealed record SensorTable(Reading[] Readings, bool IsLog = false, bool IsWide = false, LogStep[]? Steps = null);

/// <summary>Reads a table with one row for each sensor, or a log.</summary>
internal static class ReadingsFile
{
    public static IReadOnlyList<Reading> Read(string path, ReadOptions options) => ReadTable(path, options).Readings;

    public static SensorTable ReadTable(string path, ReadOptions options) => TextFile.Read(path, options, InputLimits.LogLines, file =>
    {
        NamedTable table = Open(file);
        var columns = new SensorColumns(table);
        if (columns.Time is null && options.NeedsTimes)
        {
            throw table.Lacks("time", "--at and --every need a log. Pass --time-column NAME to say which column holds its times.");
        }

        if (columns.Id is int id && (columns.Time is null || (!options.NeedsTimes && options.TimeColumn is null && HasOneRowEach(id))))
        {
            return new SensorTable(ReadRows(table, columns, id));
        }

        var log = new SensorLog(table, columns);
        LogStep[]? steps = options.Every is { } every ? log.Replay(every) : null;
        return new SensorTable(log.Latest(), IsLog: true, IsWide: columns.Id is null, steps);

        // Such a table needs its times only for the note on stale sensors, so it is not refused for them.
        bool HasOneRowEach(int column)
        {
            var seen = new HashSet<string>();
            return table.Stream(skip: _ => { }).Where(columns.IsWanted).Take(InputLimits.Rows + 1).All(row => seen.Add(row[column]));
        }
    });

    /// <summary>The mean of degrees and per cent is verified like any other.</summary>
    public static void WarnOfUnits(TextFile file, IEnumerable<string> units)
    {
        if (units.Where(unit => unit != "").Distinct(StringComparer.OrdinalIgnoreCase).ToArray() is [_, _, ..] several)
        {
            file.Warn($"The readings are in different units, {TextFile.QuoteAll(several)}, and are used as they stand.");
        }
    }

    private static Reading[] ReadRows(NamedTable table, SensorColumns columns, int id)
    {
        List<Row> rows = table.Rows.FindAll(columns.IsWanted);
        string[] ids = rows.Count > 0
            ? table.Ids(id, rows, "Give each id one row, or give a log a time column, which --time-column can name.")
            : throw columns.NothingWanted();
        var missing = new MissingValues(table.File.Options);
        Reading[] readings = [.. rows.Zip(ids, (row, sensor) =>
            new Reading(sensor, missing.Read(table, row, columns.Value!.Value), columns.Position?.Read(row, sensor), row.Line)
            {
                Board = columns.BoardOf(row),
            })];
        if (columns.Time is null || !NotesItsTimes(table, columns))
        {
            WarnOfUnits(table.File, columns.Unit is int unit ? rows.Select(row => row[unit]) : []);
        }

        return readings;
    }

    private static bool NotesItsTimes(NamedTable table, SensorColumns columns)
    {
        try
        {
            _ = new SensorLog(table, columns);
            return true;
        }
        catch (InvalidInputException)
        {
            table.File.Note($"Each sensor has one row, and the column {table.Name(columns.Time!.Value)} is not used.");
            return false;
        }
    }

    private static NamedTable Open(TextFile file)
    {
        ReadOptions options = file.Options;
        NamedTable table = options.Columns is { } names
            ? new NamedTable(file, names)
            : new NamedTable(file, cells => IsHeader(cells, options));
        if (table is { Header: null, Sample: [var first, ..] })
        {
            // The sensors of a wide log have any names, and the column of its dates may have none.
            bool isAboveDates = table.Sample is [_, var second, ..]
                && second.Cells.Any(Timestamp.IsDate) && !NumberReader.IsNumber(first[0]);
            table = new NamedTable(file, cells => cells.Length > 1 && !cells.Any(IsTime)
                && ((isAboveDates && cells.SequenceEqual(first.Cells))
                    || cells.Any(cell => (cell.Length > 1 || cells.Length > 2) && IsTimeName(cell, options))));
        }

        return table switch
        {
            { Sample: [] } => throw file.Error("The file is empty: it holds no readings."),
            { Header: null } => new NamedTable(file, UnnamedColumns(table)),
            _ => table,
        };
    }

    private static bool IsTime(string cell) => Timestamp.IsDate(cell) || Timestamp.IsTimeOfDay(cell);

    private static bool IsTimeName(string cell, ReadOptions options) =>
        options.TimeColumn is { } name ? cell.Names(ColumnNames.Key(name)) : LogClock.IsName(cell) || cell.Names("year");

    /// <summary>Two known names make a header; a title or a note such as "Sensor, DS18B20" has one at most.</summary>
    private static bool IsHeader(string[] cells, ReadOptions options)
    {
        bool Has(string? chosen, string[] names) => NamedTable.Has(cells, chosen is null ? names : [ColumnNames.Key(chosen), .. names]);
        bool[] known =
        [
            Has(options.IdColumn, [.. ColumnNames.Id, .. ColumnNames.OtherId, ""]),
            Has(options.ValueColumn, [.. ColumnNames.Value, .. ColumnNames.OtherValue]),
            Has(null, [.. ColumnNames.X, .. ColumnNames.Longitude]),
            Has(null, [.. ColumnNames.Y, .. ColumnNames.Latitude]),
            cells.Length > 2 && cells.Any(cell => cell.Length > 1 && IsTimeName(cell, options)),
        ];
        return known.Count(has => has) >= 2 && !cells.Any(cell => NumberReader.IsNumber(cell) || IsTime(cell));
    }

    private static string[] UnnamedColumns(NamedTable table)
    {
        var (first, options) = (table.Sample[0], table.File.Options);
        bool named = first.Width > 1 && first.Cells.All(cell => NumberReader.IsWord(cell) && !options.Missing.Contains(cell));
        bool isTimed = Timestamp.IsDate(first[0]) || NumberClock.IsUnixTime(first[0]);
        if (isTimed && first.Cells[(Timestamp.IsTimeOfDay(first[1]) ? 2 : 1)..] is [var id, _] && NumberReader.IsWord(id))
        {
            table.File.Note("There is no header, so the columns are taken as time, id and value.");
            return first.Width == 3 ? ["time", "id", "value"] : ["date", "time", "id", "value"];
        }

        return table.Width switch
        {
            2 when !named || (options is { Header: true, ValueColumn: null } && table.Sample.Count > 1) => ["id", "value"],
            4 when options.Header == false => ["id", "x", "y", "value"],
            _ => throw table.Error(first, "No header names an id and a value column. " + (named
                ? $"Name them id and value. {SensorColumns.ValueAdvice} {SensorColumns.IdAdvice}"
                : "Add one, such as id,x,y,value, or pass --header no if the columns are just those four in that order. " +
                    "--columns names any others, as in --columns time,id,value.")),
        };
    }
}
