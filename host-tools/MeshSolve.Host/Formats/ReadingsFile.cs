namespace MeshSolve.Formats;

/// <summary>One sensor's row. Either every reading of a file has a position, or none has.</summary>
internal sealed record Reading(string Id, double Value, Position? Position, int Line)
{
    /// <summary>The board that holds the sensor's row, if the file says.</summary>
    public int? Board { get; init; }
}

/// <summary>Reads a table of sensors: id, value and optionally x, y and z.</summary>
internal static class ReadingsFile
{
    private const string ValueAdvice = "Pass --value-column NAME to say which column holds the readings.";

    public static IReadOnlyList<Reading> Read(string path, ReadOptions options) => TextFile.Read(path, options, InputLimits.Rows, file =>
    {
        string[] valueNames = options.ValueColumn is { } name ? [ColumnNames.Key(name)] : ColumnNames.Value;
        var table = new NamedTable(file, cells => IsHeader(cells, valueNames));
        if (table.Rows.Count == 0)
        {
            throw file.Error("The file is empty: it holds no readings.");
        }

        var (id, value, x, y, z) = table.Header is { } header ? NamedColumns(table, header, valueNames) : UnnamedColumns(table, options);
        string[] ids = table.Ids(id);
        return table.Rows.Zip(ids, (row, sensor) => new Reading(
            sensor,
            table.Number(row, value, $"reading of sensor {TextFile.Quote(sensor)}"),
            x is null || y is null ? null : table.Position(row, sensor, x.Value, y.Value, z),
            row.Line)).ToArray();
    });

    /// <summary>Two known names make a header; a title or a note such as "Sensor, DS18B20" has one at most.</summary>
    private static bool IsHeader(string[] cells, string[] valueNames) => !cells.Any(NumberReader.IsNumber)
        && new[] { [.. ColumnNames.Id, ""], valueNames, ColumnNames.X, ColumnNames.Y }.Count(names => NamedTable.Has(cells, names)) >= 2;

    private static (int Id, int Value, int? X, int? Y, int? Z) NamedColumns(NamedTable table, Row header, string[] valueNames)
    {
        InvalidInputException Missing(string name, string advice) => table.Error(
            header, $"There is no {name} column among {string.Join(", ", header.Cells.Take(20).Select(TextFile.Quote))}. {advice}");

        var (x, y) = (table.Find(ColumnNames.X), table.Find(ColumnNames.Y));
        if (x is null != y is null)
        {
            throw Missing(x is null ? "x" : "y", "A position needs both x and y.");
        }

        return (
            table.Find(ColumnNames.Id) ?? (header[0] == "" ? 0 : throw Missing("id", "Name the column of the sensors id.")),
            table.Find(valueNames, ValueAdvice) ?? throw Missing(valueNames[0], ValueAdvice),
            x, y, table.Find(ColumnNames.Z));
    }

    private static (int Id, int Value, int? X, int? Y, int? Z) UnnamedColumns(NamedTable table, ReadOptions options)
    {
        var first = table.Rows[0];
        if (options.Header == true && options.ValueColumn is null && table.Width == 2 && table.Rows.Count > 1)
        {
            table.Rows.RemoveAt(0);
            return (0, 1, null, null, null);
        }

        bool named = first.Width > 1 && first.Cells.All(NumberReader.IsWord);
        return table.Width switch
        {
            2 when !named => (0, 1, null, null, null),
            4 when options.Header == false => (0, 3, 1, 2, null),
            _ => throw table.Error(first, "No header names an id and a value column. " + (named
                ? $"Name them id and value. {ValueAdvice}"
                : "Add one, such as id,x,y,value, or pass --header no if the columns are just those four in that order.")),
        };
    }
}
