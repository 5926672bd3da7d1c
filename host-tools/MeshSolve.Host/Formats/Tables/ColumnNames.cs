using System.Text.RegularExpressions;

namespace MeshSolve.Formats.Tables;

/// <summary>The names that people give to columns. Within each list, the first is the documented one.</summary>
internal static partial class ColumnNames
{
    /// <summary>Names that say that a column tells sensors apart.</summary>
    public static readonly string[] SensorId =
    [
        "sensorid", "entityid", "nodeid", "moteid", "deviceid", "stationid", "micid", "sensor", "node", "mote", "device", "station", "mic",
        "microphone", "sensorname",
    ];

    public static readonly string[] Board = ["board", "boardid"];
    public static readonly string[] Id = ["id", .. SensorId, "name", "label", .. Board];

    /// <summary>These, like <see cref="OtherValue"/>, count only where no column has a better name.</summary>
    public static readonly string[] OtherId =
    [
        "entity", "devicename", "nodename", "stationname", "deveui", "mac", "serial", "topic", "tag", "tags", "channel", "host", "location",
        "room", "site",
    ];

    public static readonly string[] Value =
        ["value", "values", "val", "reading", "readings", "measurement", "temperature", "temp", "humidity", "data"];

    public static readonly string[] OtherValue =
        ["state", "sensorvalue", "payload", "tempc", "tempf", "temperaturec", "temperaturef", "airtemperature", "airtemp", "celsius"];

    /// <summary>Columns that say which quantity a row's value is.</summary>
    public static readonly string[] Quantity = ["field", "metric", "variable", "parameter", "quantity", "measurement", "type"];

    public static readonly string[] Units = ["unit", "units", "unitofmeasurement", "uom"];

    /// <summary>Columns that number the rows of a log.</summary>
    public static readonly string[] Counter =
        ["entryid", "record", "seq", "sequence", "sample", "step", "row", "index", "no", "epoch", "id"];

    public static readonly string[] X = Axis("x", "easting");
    public static readonly string[] Y = Axis("y", "northing");
    public static readonly string[] Z = Axis("z");
    public static readonly string[] Height = ["z", "elevation", "altitude", "alt"];
    public static readonly string[] Latitude = ["latitude", "lat", "latdeg", "gpslat", "gpslatitude"];
    public static readonly string[] Longitude = ["longitude", "lon", "long", "lng", "londeg", "gpslon", "gpslng", "gpslongitude"];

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

    /// <summary>The c of sensor_c is no unit where there is a sensor_b too.</summary>
    public static bool IsOneOfSeries(string cell, string[] header) =>
        UnitOf(cell).Length == 1 && char.IsLetter(cell[^1]) && header.Contains(cell[..^1] + (char)(cell[^1] - 1));

    public static string Key(string cell) => string.Concat(Unit().Replace(cell, "").Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The unit in a name such as "x (cm)" or "x_cm"; blank if there is none.</summary>
    public static string UnitOf(string cell) => Unit().Match(cell).Groups["unit"].Value.Trim().ToLowerInvariant();

    /// <summary>A name without a unit in brackets.</summary>
    public static string Bare(string cell) => cell is [.., ')' or ']'] ? Unit().Replace(cell, "") : cell;

    private static string[] Axis(string axis, params string[] others) =>
    [
        axis, .. others, .. "pos position coord coordinate loc location".Split(' ').SelectMany(word => new[] { axis + word, word + axis }),
    ];

    [GeneratedRegex(@"(?<=\w) ?[(\[](?<unit>[^()\[\]]*)[)\]]$|(?<=\w)[ _/](?<unit>[mck]?m|ft|°?c|degc)$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}
