using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Sensors;

/// <summary>A place in metres. Z is 0 where a file gives none.</summary>
internal readonly record struct Position(double X, double Y, double Z = 0)
{
    public double DistanceTo(Position other) => double.Hypot(double.Hypot(X - other.X, Y - other.Y), Z - other.Z);
}

internal sealed record NamedPosition(string Name, Position Position, int Line);

/// <summary>Reads a table of named points. Points without names are numbered from 1.</summary>
internal static class PositionsFile
{
    public static IReadOnlyList<NamedPosition> Read(string path, ReadOptions options) =>
        TextFile.Read(path, options, InputLimits.Rows, file => Read(file, mustHaveIds: false));

    /// <summary>Sensors are found by their ids, so three bare numbers are id, x and y.</summary>
    public static IReadOnlyList<NamedPosition> ReadSensors(string path, ReadOptions options) =>
        TextFile.Read(path, options, InputLimits.Rows, file => Read(file, mustHaveIds: true));

    private static NamedPosition[] Read(TextFile file, bool mustHaveIds)
    {
        var table = new NamedTable(file, PositionColumns.AreIn);
        if (table.Rows.Count == 0)
        {
            throw file.Error("The file is empty: it holds no positions.");
        }

        var (id, columns) = Columns(table, mustHaveIds);
        if (id is null && mustHaveIds)
        {
            throw file.Error("No column names the sensors. Add a header such as id,x,y.");
        }

        string[] names = id is { } column ? table.Ids(column) : [.. Enumerable.Range(1, table.Rows.Count).Select(number => $"{number}")];
        return table.Rows.Zip(names, (row, name) => new NamedPosition(name, columns.Read(row, name), row.Line)).ToArray();
    }

    private static (int? Id, PositionColumns Columns) Columns(NamedTable table, bool mustHaveIds)
    {
        bool named = table.Rows.Any(row => NumberReader.IsWord(row[0]));
        if (PositionColumns.Find(table) is { } columns)
        {
            int? id = table.FindAll([.. ColumnNames.Id, .. ColumnNames.OtherId]).Cast<int?>().FirstOrDefault();
            return (id ?? (named && table.Free.Contains(0) ? 0 : null), columns);
        }

        if (table.Width == 3 && !named && mustHaveIds)
        {
            table.File.Note("There is no header, so the columns are taken as id, x and y.");
        }

        return table.Width switch
        {
            2 when !named => (null, new PositionColumns(table, 0, 1, null)),
            3 when named || mustHaveIds => (0, new PositionColumns(table, 1, 2, null)),
            4 when named => (0, new PositionColumns(table, 1, 2, 3)),
            _ => throw table.Error(table.Rows[0], "No header names an x and a y column. Add one, such as id,x,y or x,y,z."),
        };
    }
}
