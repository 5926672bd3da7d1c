using MeshSolve.Core;
using MeshSolve.Core.Settings;
using MeshSolve.Planning;
using MeshSolve.Testbeds.Files;

namespace MeshSolve.Testbeds.Setup;

/// <param name="Id">The board's id, which is also the name of its folder.</param>
/// <param name="Address">Its IPv4 address if that is fixed, or "".</param>
/// <param name="Port">The UDP port that it listens on.</param>
internal sealed record BoardEntry(int Id, string Address, int Port);

/// <summary>A row that takes <c>Gain · counts + Offset</c> from an analog input, on the named board or wherever the row falls.</summary>
internal sealed record SensorEntry(Setting Row, int? Board, int Channel, double Gain, double Offset, int PeriodMs, SensorLimits Limits);

/// <summary>testbed.json: what the user says of a testbed. It holds no secret, and the host never rewrites it.</summary>
internal sealed class TestbedConfig
{
    public const string FileName = "testbed.json";
    public const int Version = 1;
    public const int DefaultPort = 47_000;
    public const int MaxPort = 0xFFFF;
    public const string DefaultTarget = "ESP32_REV0";

    private const int DefaultPeriodMs = 1_000;

    /// <exception cref="InvalidInputException">The file is missing or at fault. The message gives the line.</exception>
    public TestbedConfig(string path)
    {
        Setting root = Setting.Read(path, Version);
        if ((root.Member("wifiPassword") ?? root.Member("password") ?? root.Member("key")) is { } secret)
        {
            throw secret.Invalid($"belongs in {Secrets.FileName}, which git ignores");
        }

        root.Only("version", "port", "broadcast", "wifiName", "target", "runtime", "boards", "sensors");
        int port = root["port"]?.Integer(1, MaxPort) ?? DefaultPort;
        Broadcast = AddressIn(root["broadcast"]);
        WifiName = root["wifiName"]?.Text ?? "";
        Target = root["target"]?.Text.Trim() ?? DefaultTarget;
        Runtime = root["runtime"]?.Text.Trim() ?? "";
        Boards = ReadBoards(root.Required("boards"), port);
        Sensors = [.. (root["sensors"]?.Items ?? []).Select(ReadSensor)];
    }

    /// <summary>The network's broadcast address, or "".</summary>
    public string Broadcast { get; }

    public string WifiName { get; }

    /// <summary>nanoff's name for the kind of board.</summary>
    public string Target { get; }

    /// <summary>The version of the nanoFramework runtime to flash, or "".</summary>
    public string Runtime { get; }

    /// <summary>By id, in rising order.</summary>
    public SortedDictionary<int, BoardEntry> Boards { get; }

    public IReadOnlyList<SensorEntry> Sensors { get; }

    /// <summary>The text of a new file.</summary>
    public static string Template(IEnumerable<BoardEntry> boards, int port, string broadcast, string wifiName)
    {
        static string Line(BoardEntry board) => board.Address == ""
            ? $$"""    { "id": {{board.Id}} }"""
            : $$"""    { "id": {{board.Id}}, "address": "{{board.Address}}", "port": {{board.Port}} }""";
        return $$"""
            {
              "version": {{Version}},
              "port": {{port}},
              "broadcast": "{{broadcast}}",
              "wifiName": {{Setting.Quote(wifiName)}},
              "target": "{{DefaultTarget}}",
              "runtime": "",
              "boards": [
            {{string.Join(",\n", boards.Select(Line))}}
              ],
              "sensors": []
            }

            """;
    }

    /// <exception cref="InvalidInputException">There is no such board.</exception>
    public BoardEntry Board(int id) => Boards.GetValueOrDefault(id)
        ?? throw new InvalidInputException($"The testbed has no board {id}. Its boards are {Boards.Keys.First()} to {Boards.Keys.Last()}.");

    /// <exception cref="InvalidInputException">One of those to leave out does not exist, or none would be left.</exception>
    public int[] BoardsWithout(IEnumerable<int> without) => Boards.Keys.Except(without.Select(id => Board(id).Id)).ToArray() is [_, ..] left
        ? left
        : throw new InvalidInputException("--without leaves no board.");

    /// <summary>The board's fixed address and the broadcast address, as far as they are given.</summary>
    public IEnumerable<long> PlacesOf(int board) =>
        new[] { Boards[board].Address, Broadcast }.Select(ip => Ipv4.TryParse(ip, Boards[board].Port, out long address) ? address : 0)
            .Where(address => address != 0);

    private static string AddressIn(Setting? setting) => setting is null ? ""
        : Ipv4.TryParse(setting.Text.Trim(), 0, out long address) && address != 0 ? setting.Text.Trim()
        : throw setting.Invalid("must be an IPv4 address with no port, such as \"192.168.4.255\"");

    private static SortedDictionary<int, BoardEntry> ReadBoards(Setting list, int port)
    {
        var boards = new SortedDictionary<int, BoardEntry>();
        foreach (Setting item in list.Items)
        {
            int id = item.Only("id", "address", "port").Required("id").Integer(0, Limits.MaxBoardId);
            if (!boards.TryAdd(id, new BoardEntry(id, AddressIn(item["address"]), item["port"]?.Integer(1, MaxPort) ?? port)))
            {
                throw item.Error($"Board {id} is listed twice.");
            }
        }

        return boards.Count > 0 ? boards : throw list.Invalid("lists no board");
    }

    private SensorEntry ReadSensor(Setting item)
    {
        item.Only("row", "board", "channel", "gain", "offset", "periodMs", "deadband", "min", "max");
        int? board = item["board"]?.Integer(0, Limits.MaxBoardId);
        return board is int id && !Boards.ContainsKey(id)
            ? throw item.Required("board").Invalid($"is {id}, which is not among \"boards\"")
            : new SensorEntry(
                item.Required("row"), board, item.Required("channel").Integer(0, int.MaxValue), item["gain"]?.Number() ?? 1,
                item["offset"]?.Number() ?? 0, item["periodMs"]?.Integer(Limits.TickMs, int.MaxValue) ?? DefaultPeriodMs,
                ReadLimits(item));
    }

    private static SensorLimits ReadLimits(Setting item)
    {
        var limits = new SensorLimits(item["deadband"]?.Number() ?? 0, item["min"]?.Number(), item["max"]?.Number());
        return limits.Deadband < 0 ? throw item.Required("deadband").Invalid("must be 0 or more")
            : limits.Min >= limits.Max ? throw item.Required("max").Invalid("must be above \"min\"")
            : limits.Deadband >= limits.Max - limits.Min ? throw item.Required("deadband").Invalid(
                "spans all from \"min\" to \"max\", so the reading could never change. All three are in the units of b, not in counts")
            : limits;
    }
}
