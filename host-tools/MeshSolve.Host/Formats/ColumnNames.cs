using System.Text.RegularExpressions;

namespace MeshSolve.Formats;

/// <summary>The names that people give to columns. Within each list, the first is the documented one.</summary>
internal static partial class ColumnNames
{
    public static readonly string[] Id =
    [
        "id", "sensorid", "nodeid", "moteid", "deviceid", "boardid", "stationid", "micid", "sensor", "node", "mote", "device", "board",
        "station", "mic", "microphone", "name", "sensorname", "label",
    ];

    public static readonly string[] Value =
        ["value", "values", "val", "reading", "readings", "measurement", "temperature", "temp", "humidity", "data"];

    public static readonly string[] X = ["x", "xpos", "posx", "xposition", "positionx", "xcoord", "xcoordinate", "easting"];
    public static readonly string[] Y = ["y", "ypos", "posy", "yposition", "positiony", "ycoord", "ycoordinate", "northing"];
    public static readonly string[] Z = ["z", "zpos", "posz", "zposition", "positionz", "zcoord", "zcoordinate"];

    public static readonly string[] From =
    [
        "from", "source", "src", "fromid", "sourceid", "id1", "ida", "node1", "nodea", "sensor1", "sensora", "start", "a", "i", "u",
    ];

    public static readonly string[] To =
    [
        "to", "target", "dst", "toid", "targetid", "id2", "idb", "node2", "nodeb", "sensor2", "sensorb", "end", "b", "j", "v",
        "dest", "destination",
    ];

    public static readonly string[] Row = ["row", "rows", "i", "r", "rowindex", "index"];
    public static readonly string[] Column = ["column", "columns", "col", "cols", "j", "c", "colindex", "columnindex"];
    public static readonly string[] Real = ["real", "re"];
    public static readonly string[] Imaginary = ["imag", "im", "imaginary"];

    private static readonly HashSet<string> Known = [.. Id, .. Value, .. X, .. Y, "from", "to", "source", "target"];

    /// <summary>Whether a cell names a column of readings, positions or links.</summary>
    public static bool IsKnown(string cell) => Known.Contains(Key(cell));

    /// <summary>Whether a cell is one of the names, whatever its letter case, punctuation and unit.</summary>
    public static bool Names(this string cell, params string[] names) => names.Contains(Key(cell));

    public static string Key(string cell) => string.Concat(Unit().Replace(cell, "").Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The unit in a name such as "x (cm)" or "x_cm"; blank if there is none.</summary>
    public static string UnitOf(string cell) => Unit().Match(cell).Groups["unit"].Value.Trim().ToLowerInvariant();

    [GeneratedRegex(@"(?<=\w) ?[(\[](?<unit>[^()\[\]]*)[)\]]$|(?<=\w)[ _/](?<unit>[mck]?m|ft|°?c|degc)$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}
