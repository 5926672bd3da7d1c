using System.Text;
using System.Text.Json;
using MeshSolve.Core.Settings;
using MeshSolve.Testbeds.Files;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds.Flashing;

/// <summary>What the user says of one flashing. What is null comes from testbed.json, or is yet to be given.</summary>
internal sealed record FlashOptions
{
    public int? Board { get; init; }

    public string? SerialPort { get; init; }

    /// <summary>The firmware's deployment image.</summary>
    public string? Image { get; init; }

    public string? Target { get; init; }

    public string? Runtime { get; init; }

    /// <summary>The board has the right runtime already.</summary>
    public bool KeepsRuntime { get; init; }

    /// <summary>The Wi-Fi network has no password.</summary>
    public bool IsWifiOpen { get; init; }
}

/// <summary>One run of nanoff.</summary>
internal sealed record FlashStep(string Purpose, params string[] Arguments)
{
    /// <summary>What nanoff prints is shown only if the step fails.</summary>
    public bool IsQuiet { get; init; }
}

/// <summary>The runs of nanoff that turn an ESP32 into one board of a testbed, and the files that they read.</summary>
internal sealed class FlashPlan
{
    private const string Drive = "I:\\";
    private const string NetworkFile = "network.json";
    private const string ListFile = "files.json";
    private const int MaxWifiNameBytes = 32;
    private const int MinPasswordBytes = 8;
    private const int MaxPasswordBytes = 64;

    private readonly TestbedFolder _folder;
    private readonly FlashOptions _options;
    private readonly BoardSettings _settings;

    /// <exception cref="InvalidInputException">There is no such board, or its settings are at fault.</exception>
    public FlashPlan(TestbedFolder folder, FlashOptions options)
    {
        TestbedConfig config = folder.Config;
        _folder = folder;
        _options = options with { Target = options.Target ?? config.Target, Runtime = options.Runtime ?? config.Runtime };

        // testbed.json may have been filled in since the board's settings were written, so it has the last word on the network.
        BoardEntry board = config.Board(options.Board ?? config.Boards.Keys.First());
        _settings = new BoardSettings(board.Id, "0.0.0.0", board.Port, config.Broadcast, folder.Board(board.Id).ReadSettings().MemoryBytes);
    }

    public int Board => _settings.Board;

    /// <summary>What has to be put right before the steps can run.</summary>
    public IEnumerable<string> Gaps
    {
        get
        {
            TestbedConfig config = _folder.Config;
            string address = config.Board(Board).Address;
            int passwordBytes = Encoding.UTF8.GetByteCount(_folder.Secrets.WifiPassword);
            (bool IsGap, string Advice)[] checks =
            [
                (_options.Board is null, "Say which board this is with --board ID."),
                (string.IsNullOrWhiteSpace(_options.SerialPort),
                    "Name its serial port with --serial-port; 'nanoff --listports' shows them."),
                (_options.Image is null, "Name the firmware with --image; its build writes firmware/bin/Release/MeshSolve.Firmware.bin."),
                (_options.Image is { } image && !IsImage(image),
                    $"{_options.Image} is missing or is no deployment image. Name the build's .bin file."),
                (!_options.KeepsRuntime && !(Version.TryParse(_options.Runtime, out Version? version) && version.Revision >= 0),
                    $"Pin the runtime with \"runtime\" in {_folder.ConfigPath}, or with --runtime. It has four numbers, and the " +
                    "firmware needs a 1.17.0 build from between 2026-05-29 and 2026-07-09: docs/testbed.md says how to find one."),
                (Encoding.UTF8.GetByteCount(config.WifiName) is 0 or > MaxWifiNameBytes,
                    $"Fill in \"wifiName\" in {_folder.ConfigPath}, with {MaxWifiNameBytes} bytes at most."),
                (!_options.IsWifiOpen && passwordBytes is < MinPasswordBytes or > MaxPasswordBytes,
                    $"Fill in \"wifiPassword\" in {_folder.SecretsPath}, with {MinPasswordBytes} to {MaxPasswordBytes} characters, " +
                    "or pass --open-wifi."),
                (config.Broadcast == "" && address == "", $"Fill in \"broadcast\" in {_folder.ConfigPath}, such as \"192.168.4.255\"."),
                (new[] { config.Broadcast, address }.Any(ip => ip.StartsWith("127.", StringComparison.Ordinal)),
                    "This testbed is on loopback, which no real board can reach. Make one without --loopback."),
            ];
            return checks.Where(check => check.IsGap).Select(check => check.Advice);
        }
    }

    /// <summary>The image goes last, so that the firmware finds all else in place when it starts.</summary>
    /// <param name="scratch">The folder that <see cref="WriteFiles"/> fills.</param>
    public IReadOnlyList<FlashStep> Steps(string scratch)
    {
        string[] port = ["--serialport", _options.SerialPort ?? "<port>"];
        string runtime = _options.Runtime is { Length: > 0 } pinned ? pinned : "<runtime>";
        string image = _options.Image is { Length: > 0 } named ? Path.GetFullPath(named) : "<image>";
        FlashStep[] steps =
        [
            new("Install the runtime", ["--update", "--target", _options.Target!, "--fwversion", runtime, .. port]),
            new($"Copy {Drive}{BoardSettings.FileName} and {Drive}{BoardKey.FileName}",
                ["--filedeployment", Path.Join(scratch, ListFile), .. port]),

            // nanoff prints "No operation was performed" and all its help here, and then does the work.
            new("Store the Wi-Fi name and password", ["--networkdeployment", Path.Join(scratch, NetworkFile), .. port]) { IsQuiet = true },
            new("Deploy the firmware", ["--nanodevice", "--deploy", "--image", image, .. port]),
        ];
        return steps[(_options.KeepsRuntime ? 1 : 0)..];
    }

    /// <summary>Writes what the steps read, for the owner alone.</summary>
    public void WriteFiles(string scratch)
    {
        void Write(string name, string text) => Disk.Create(Path.Join(scratch, name), text, isSecret: true);
        Write(BoardSettings.FileName, _settings.ToJson());
        Write(BoardKey.FileName, Convert.ToHexStringLower(_folder.Secrets.Key));
        Write(ListFile, JsonSerializer.Serialize(new
        {
            _options.SerialPort,
            Files = new[] { BoardSettings.FileName, BoardKey.FileName }
                .Select(name => new { DestinationFilePath = Drive + name, SourceFilePath = Path.Join(scratch, name) }),
        }));
        Write(NetworkFile, JsonSerializer.Serialize(new
        {
            _options.SerialPort,
            WirelessClient = new
            {
                Ssid = _folder.Config.WifiName,
                Password = _options.IsWifiOpen ? "" : _folder.Secrets.WifiPassword,
                Authentication = _options.IsWifiOpen ? "Open" : "WPA2",
                Encryption = _options.IsWifiOpen ? "None" : "WPA2",
                ConfigurationOption = "AutoConnect",
            },
        }));
    }

    /// <summary>Text from nanoff, made safe to show.</summary>
    public string Redact(string text) => new[] { _folder.Secrets.WifiPassword, Convert.ToHexStringLower(_folder.Secrets.Key) }
        .Where(secret => secret != "")
        .Aggregate(text, (shown, secret) => shown.Replace(secret, "***", StringComparison.Ordinal));

    /// <summary>An image is assemblies end to end, each with this mark. A lone .pe file has it too, but lacks its libraries.</summary>
    private static bool IsImage(string path)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            byte[] head = new byte[5];
            file.ReadExactly(head);
            return head.AsSpan().SequenceEqual("NFMRK"u8) && !path.EndsWith(".pe", StringComparison.OrdinalIgnoreCase);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }
}
