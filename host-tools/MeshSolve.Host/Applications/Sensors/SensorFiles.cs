using MeshSolve.Formats;
using MeshSolve.Formats.Sensors;
using MeshSolve.Formats.Tables;
using static System.FormattableString;

namespace MeshSolve.Applications.Sensors;

/// <summary>A network as the user's files give it.</summary>
/// <param name="Network">The sensors and their links.</param>
/// <param name="Readings">One for each sensor, in the network's order.</param>
/// <param name="Steps">The replay that --every asks for, in the same order.</param>
internal sealed record SensorData(SensorNetwork Network, Reading[] Readings, IReadOnlyList<LogStep>? Steps)
{
    public double[] Values => Array.ConvertAll(Readings, reading => reading.Value);

    /// <summary>For the rows that a board column places, their board.</summary>
    public Dictionary<int, int> Boards =>
        Readings.Index().Where(row => row.Item.Board is not null).ToDictionary(row => row.Index, row => row.Item.Board!.Value);
}

/// <summary>Joins a file of readings with those that say where its sensors are and which of them are linked.</summary>
internal sealed class SensorFiles
{
    private readonly string _path;
    private readonly ReadOptions _options;
    private readonly SensorTable _table;

    /// <summary>Those of the table, and then those that only another file names.</summary>
    private readonly List<Reading> _sensors;

    /// <summary>The columns of a wide log that turn out to be no sensors.</summary>
    private readonly HashSet<int> _strays = [];

    private SensorFiles(string path, ReadOptions options)
    {
        (_path, _options, _table) = (path, options, ReadingsFile.ReadTable(path, options));
        _sensors = [.. _table.Readings];
    }

    private string[] Ids => [.. _sensors.Select(sensor => sensor.Id)];

    private int[] Kept => [.. Enumerable.Range(0, _sensors.Count).Except(_strays)];

    /// <exception cref="InvalidInputException">A file cannot be read, or does not go with the others.</exception>
    public static SensorData Read(
        string readings, string? positions, string? links, double? range, ReadOptions options, CancellationToken cancellation)
    {
        var files = new SensorFiles(readings, options);
        if (positions is not null)
        {
            files.Locate(positions, options = options.Next());
        }

        return files.Join(links is null ? null : files.ReadLinks(links, options.Next()), range, positions ?? readings, cancellation);
    }

    /// <summary>Places within the bounds of the globe, in a patch far from the origin or far smaller than the radio's reach.</summary>
    private static bool LookLikeDegrees(Position[] places, double range)
    {
        var (x, y) = (places.Max(place => Math.Abs(place.X)), places.Max(place => Math.Abs(place.Y)));
        double extent = Math.Max(
            places.Max(place => place.X) - places.Min(place => place.X), places.Max(place => place.Y) - places.Min(place => place.Y));
        return Math.Max(x, y) <= 180 && Math.Min(x, y) <= 90 && extent > 0
            && places.All(place => place.X != 0 || place.Y != 0) && places.Any(place => !double.IsInteger(place.X))
            && ((extent < 0.5 && Math.Max(x, y) > 20 * extent) || range > 20 * extent);
    }

    private void Locate(string path, ReadOptions options)
    {
        var labels = new RowLabels(Ids);
        var placed = new HashSet<int>();
        foreach (var (name, position, line) in PositionsFile.ReadSensors(path, options))
        {
            int sensor = labels.Find(name) ?? AddSilent(name);
            _sensors[sensor] = placed.Add(sensor)
                ? _sensors[sensor] with { Position = position }
                : throw new InvalidInputException($"{path}, line {line}: The sensor {TextFile.Quote(name)} has a position already.");
        }

        int[] lacking = [.. Kept.Where(sensor => _sensors[sensor].Position is null)];
        if (lacking.Length > 0 && (!_table.IsWide || lacking.Length == _table.Readings.Length))
        {
            throw new InvalidInputException($"{path}: There is no position for {Names(lacking)} of {_path}. Give each sensor a row.");
        }

        LeaveOut(lacking, path);
    }

    private IReadOnlyList<(int A, int B)> ReadLinks(string path, ReadOptions options)
    {
        var silent = new Dictionary<string, int>();
        int Admit(string id) => silent.TryGetValue(id, out int sensor) ? sensor : silent[id] = AddSilent(id);
        IReadOnlyList<(int A, int B)> links = LinksFile.Read(path, Ids, options, _table.IsLog ? Admit : null);
        if (silent.Count > 0)
        {
            _options.Warn($"{path}: The log has nothing of {Names(silent.Values)}. Check the spelling: such a sensor only relays.");
        }

        if (_table.IsWide && links.Count > 0)
        {
            LeaveOut([.. Kept.Except(links.SelectMany(link => new[] { link.A, link.B }))], path);
        }

        return links;
    }

    private int AddSilent(string id)
    {
        _sensors.Add(new Reading(id, double.NaN, null, 0));
        return _sensors.Count - 1;
    }

    private void LeaveOut(int[] columns, string path)
    {
        if (columns.Length > 0)
        {
            _strays.UnionWith(columns);
            _options.Warn($"{_path}: Left out {Names(columns)}, which {path} does not have among its sensors.");
        }
    }

    private string Names(IEnumerable<int> sensors) => TextFile.QuoteAll(sensors.Select(sensor => _sensors[sensor].Id));

    private SensorData Join(IReadOnlyList<(int A, int B)>? listed, double? range, string positionsPath, CancellationToken cancellation)
    {
        int[] kept = Kept;
        Reading[] readings = [.. kept.Select(sensor => _sensors[sensor])];
        Position[]? places = readings.All(reading => reading.Position is not null)
            ? [.. readings.Select(reading => reading.Position!.Value)]
            : null;
        if (range is double reach && places is not null && LookLikeDegrees(places, reach))
        {
            _options.Warn($"{positionsPath}: x and y look like degrees, and are taken as metres. " +
                "If they are degrees, name the columns longitude and latitude.");
        }

        IEnumerable<(int A, int B)> links = (listed, range, places) switch
        {
            (not null, _, _) => listed.Select(link => (A: kept.BinarySearch(link.A), B: kept.BinarySearch(link.B)))
                .Where(link => link is { A: >= 0, B: >= 0 }),
            (_, double metres, not null) => RadioRange.Links(places, metres, cancellation),
            _ when kept.Length == 1 => [],
            (_, null, not null) => throw new InvalidInputException(Invariant(
                $"Say which sensors are linked: --links FILE, or --range {RadioRange.SmallestJoining(places)} or more to join all.")),
            _ => throw new InvalidInputException($"{_path}: There are no x and y columns for --range to link by. " +
                "Add them, give them with --positions FILE, or give pairs of ids with --links FILE."),
        };
        if (kept.Where(sensor => double.IsNaN(_sensors[sensor].Value)).ToArray() is [_, ..] missing && missing.Length < kept.Length)
        {
            _options.Note($"{_path}: There is no reading for {Names(missing)}. Such a sensor still relays, and gets an estimate.");
        }

        LogStep[]? steps = _table.Steps?.Select(step =>
            step with { Values = [.. kept.Select(sensor => sensor < step.Values.Length ? step.Values[sensor] : double.NaN)] }).ToArray();
        return new SensorData(new SensorNetwork([.. readings.Select(reading => reading.Id)], links, places), readings, steps);
    }
}
