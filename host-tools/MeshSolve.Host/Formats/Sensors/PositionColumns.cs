using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Sensors;

/// <summary>The columns that say where a row is: x and y, or latitude and longitude, and perhaps a height z.</summary>
internal sealed class PositionColumns(NamedTable table, int x, int y, int? z, bool areDegrees = false)
{
    /// <summary>WGS 84.</summary>
    private const double EquatorMetres = 6_378_137, EccentricitySquared = 6.69437999014e-3;

    private static readonly Dictionary<string, double> MetresPerUnit = new()
    {
        [""] = 1,
        ["m"] = 1,
        ["metres"] = 1,
        ["meters"] = 1,
        ["mm"] = 0.001,
        ["cm"] = 0.01,
        ["km"] = 1000,
        ["ft"] = 0.3048,
    };

    private (double Latitude, double Longitude)? _origin;

    public static bool AreIn(string[] header) =>
        (NamedTable.Has(header, ColumnNames.X) && NamedTable.Has(header, ColumnNames.Y))
        || (NamedTable.Has(header, ColumnNames.Latitude) && NamedTable.Has(header, ColumnNames.Longitude));

    /// <summary>Claims them among the free columns; null if there are none.</summary>
    public static PositionColumns? Find(NamedTable table)
    {
        var (x, y) = (table.Find(ColumnNames.X), table.Find(ColumnNames.Y));
        bool areDegrees = x is null && y is null;
        (x, y) = areDegrees ? (table.Find(ColumnNames.Longitude), table.Find(ColumnNames.Latitude)) : (x, y);
        return (table.Claim(x), table.Claim(y)) switch
        {
            (int east, int north) => new PositionColumns(table, east, north, table.Claim(table.Find(ColumnNames.Z)), areDegrees),
            _ when areDegrees || AreIn(table.Header!.Cells) => null,
            _ => throw table.Lacks(x is null ? "x" : "y", "A position needs both x and y."),
        };
    }

    public bool AreBlank(Row row) => row[x] == "" && row[y] == "";

    public bool AreSame(Row row, Row other) => row[x] == other[x] && row[y] == other[y];

    /// <summary>A row's position in metres, converted from the unit that the header may give.</summary>
    public Position Read(Row row, string id)
    {
        double Number(int column, string axis) => table.Number(row, column, $"{axis} of {TextFile.Quote(id)}");
        double Metres(int column, string axis) => MetresPerUnit.TryGetValue(table.UnitOf(column), out double scale)
            ? scale * Number(column, axis)
            : throw table.Error(table.Header!, $"The unit of {table.Name(column)} is not known. Give positions in m, cm, mm, km or ft, " +
                "or name the columns latitude and longitude.");
        double Degrees(int column, string axis, string sides) => row[column] is [>= '0' and <= '9', .., var side] && sides.Contains(side)
            ? (side == sides[0] ? 1 : -1)
                * table.Number(new Row(row.Line, [.. row.Cells[..column], row[column][..^1].TrimEnd(' ', '°')]), column, axis)
            : Number(column, axis);
        double Radians(int column, string axis, string sides, int most) =>
            Degrees(column, axis, sides) is var degrees && Math.Abs(degrees) <= most
            ? double.DegreesToRadians(degrees)
            : throw table.Error(row, $"The {axis} {TextFile.Quote(row[column])} is beyond ±{most}. Give it in decimal degrees.");

        double height = z is int column ? Metres(column, "z") : 0;
        return areDegrees
            ? OnEarth(Radians(y, "latitude", "NS", 90), Radians(x, "longitude", "EW", 360), height)
            : new Position(Metres(x, "x"), Metres(y, "y"), height);
    }

    /// <summary>From the Earth's centre, with X through the equator at longitude 0.</summary>
    private static Position Geocentric(double latitude, double longitude, double height)
    {
        var (sin, cos) = Math.SinCos(latitude);
        double radius = EquatorMetres / Math.Sqrt(1 - (EccentricitySquared * sin * sin)), fromAxis = (radius + height) * cos;
        return new(fromAxis * Math.Cos(longitude), fromAxis * Math.Sin(longitude), ((radius * (1 - EccentricitySquared)) + height) * sin);
    }

    /// <summary>East, north and up from the first place read. Distances are those of straight lines, anywhere on Earth.</summary>
    private Position OnEarth(double latitude, double longitude, double height)
    {
        var origin = _origin ??= (latitude, longitude);
        var (place, start) = (Geocentric(latitude, longitude - origin.Longitude, height), Geocentric(origin.Latitude, 0, 0));
        var (sin, cos) = Math.SinCos(origin.Latitude);
        var (outward, axial) = (place.X - start.X, place.Z - start.Z);
        return new Position(place.Y, (cos * axial) - (sin * outward), (cos * outward) + (sin * axial));
    }
}
