using System.Text.Json;
using MeshSolve.Core.Settings;
using MeshSolve.Testbeds.Files;
using MeshSolve.Testbeds.Setup;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Testbeds.Flashing;

/// <summary>One run of nanoff.</summary>
internal sealed record FlashStep(string Purpose, params string[] Arguments)
{
    /// <summary>It prints the board's native assemblies. That is compared with the image, and shown only if nanoff fails.</summary>
    public bool ListsRuntime { get; init; }
}

/// <summary>The runs of nanoff that turn an ESP32 into one board of a testbed, and the files that they read.</summary>
internal sealed class FlashPlan
{
    private const string Drive = "I:\\";
    private const string NetworkFile = "network.json";
    private const string ListFile = "files.json";

    private readonly TestbedFolder _folder;
    private readonly FlashOptions _options;
    private readonly BoardSettings _settings;
    private readonly PortChoice _port;

    /// <exception cref="InvalidInputException">There is no such board, or it would be given something wrong.</exception>
    public FlashPlan(TestbedFolder folder, FlashOptions options)
    {
        TestbedConfig config = folder.Config;
        _folder = folder;
        _options = options;
        Require(!(options.KeepsRuntime && options.ErasesAll), $"--masserase would erase the runtime that --keep-runtime keeps.");
        Require(options.Baud is null or > 0, $"--baud must be above zero.");
        WifiRules.RequireStorable(config.WifiName, WifiRules.MaxName, $"\"wifiName\" in {folder.ConfigPath}");
        WifiRules.RequireStorable(WifiPassword, WifiRules.MaxPassword, $"\"wifiPassword\" in {folder.SecretsPath}");

        Target = options.Target ?? config.Target;
        Require(
            Target != "" && Target.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-'),
            $"'{Target}' is no target of nanoff. An ESP32-WROOM's is {TestbedConfig.DefaultTarget}.");
        PinnedRuntime = (options.Runtime ?? config.Runtime) is { Length: > 0 } pinned ? pinned : null;
        Image = options.Image ?? FirmwareImage.Find(folder.Root, Environment.CurrentDirectory, AppContext.BaseDirectory);
        Needs = Image is null ? null : FirmwareImage.NeedsOf(Image);
        _port = SerialPorts.Choose(options.SerialPort);

        // testbed.json may have been filled in since the board's settings were written, so it has the last word on the network.
        BoardEntry board = config.Board(options.Board ?? config.Boards.Keys.First());
        _settings = new BoardSettings(board.Id, "0.0.0.0", board.Port, config.Broadcast, folder.Board(board.Id).ReadSettings().MemoryBytes);
    }

    public int Board => _settings.Board;

    public string Target { get; }

    public string? Image { get; }

    public string? SerialPort => _port.Port;

    /// <summary>What the image needs of the runtime. Null while the image is among the <see cref="Gaps"/>.</summary>
    public NativeAssemblies? Needs { get; }

    /// <summary>The version that the user chose, if any.</summary>
    public string? PinnedRuntime { get; }

    public bool KeepsRuntime => _options.KeepsRuntime;

    /// <summary>Where the runtimes that were found are kept.</summary>
    public string RuntimesFolder => Path.GetFullPath(Path.Join(_folder.Root, "runtimes"));

    /// <summary>What has to be put right before the steps can run.</summary>
    public IEnumerable<string> Gaps
    {
        get
        {
            TestbedConfig config = _folder.Config;
            string address = config.Board(Board).Address;
            (bool IsGap, string? Advice)[] checks =
            [
                (_options.Board is null, "Say which board this is with --board ID."),
                (_port.Gap is not null, _port.Gap),
                (Image is null,
                    $"No firmware image was found. Run '{FirmwareImage.BuildCommand}' in MeshSolve's checkout and flash from there, " +
                    "or name the image with --image."),
                (Image is not null && Needs is null, $"{Image} is missing or is no deployment image. Name the build's .bin file."),
                (!KeepsRuntime && PinnedRuntime is { } pinned && !(Version.TryParse(pinned, out Version? parsed) && parsed.Revision >= 0),
                    $"The runtime '{PinnedRuntime}' is not four numbers. Leave \"runtime\" empty and --runtime out, and one is found."),
                (config.WifiName == "", $"Fill in \"wifiName\" in {_folder.ConfigPath}."),
                (!_options.IsWifiOpen && WifiPassword.Length < WifiRules.MinPassword,
                    $"Fill in \"wifiPassword\" in {_folder.SecretsPath}, with {WifiRules.MinPassword} to {WifiRules.MaxPassword} " +
                    "characters, or pass --open-wifi."),
                (config.Broadcast == "" && address == "", $"Fill in \"broadcast\" in {_folder.ConfigPath}, such as \"192.168.4.255\"."),
                (new[] { config.Broadcast, address }.Any(ip => ip.StartsWith("127.", StringComparison.Ordinal)),
                    "This testbed is on loopback, which no real board can reach. Make one without --loopback."),
            ];
            return checks.Where(check => check.IsGap).Select(check => check.Advice!);
        }
    }

    private string WifiPassword => _options.IsWifiOpen ? "" : _folder.Secrets.WifiPassword;

    /// <summary>No secret goes to a board whose runtime is wrong, and the firmware goes last, to find all else in place.</summary>
    /// <param name="scratch">The folder that <see cref="WriteFiles"/> fills.</param>
    /// <param name="foundRuntime">The version in <see cref="RuntimesFolder"/>. It counts only if none is pinned.</param>
    public IReadOnlyList<FlashStep> Steps(string scratch, string foundRuntime)
    {
        // nanoff's check for updates would only advise a version that does not fit.
        string[] common = ["--serialport", SerialPort ?? "<port>", "--suppressnanoffversioncheck"];
        string[] source = PinnedRuntime is null ? ["--fromarchive", "--archivepath", RuntimesFolder] : [];
        string[] erase = _options.ErasesAll ? ["--masserase"] : [], baud = _options.Baud is int rate ? ["--baud", $"{rate}"] : [];
        FlashStep[] steps =
        [
            // At normal verbosity this one moves the cursor, which throws when its output is redirected. The others need normal
            // verbosity, because below that a failed deployment exits with 0. The board's files stay without a backup, which would
            // only copy its key to a file that others can read.
            new("Install the runtime",
            [
                "--update", "--target", Target, "--fwversion", PinnedRuntime ?? foundRuntime, .. source, .. erase, .. baud,
                "--nobackupconfig", "--verbosity", "m", .. common,
            ]),
            new("Compare the board's runtime with the image", ["--nanodevice", "--devicedetails", .. common]) { ListsRuntime = true },
            new("Store the settings, the key and the Wi-Fi password",
                ["--filedeployment", Path.Join(scratch, ListFile), "--networkdeployment", Path.Join(scratch, NetworkFile), .. common]),
            new("Deploy the firmware",
                ["--nanodevice", "--deploy", "--image", Image is { Length: > 0 } ? Path.GetFullPath(Image) : "<image>", .. common]),
        ];
        return steps[(KeepsRuntime ? 1 : 0)..];
    }

    /// <summary>Writes what the steps read, for the owner alone.</summary>
    public void WriteFiles(string scratch)
    {
        void Write(string name, string text) => Disk.Create(Path.Join(scratch, name), text, isSecret: true);
        Write(BoardSettings.FileName, _settings.ToJson());
        Write(BoardKey.FileName, Convert.ToHexStringLower(_folder.Secrets.Key));
        Write(ListFile, JsonSerializer.Serialize(new
        {
            SerialPort,
            Files = new[] { BoardSettings.FileName, BoardKey.FileName }
                .Select(name => new { DestinationFilePath = Drive + name, SourceFilePath = Path.Join(scratch, name) }),
        }));
        Write(NetworkFile, JsonSerializer.Serialize(new
        {
            SerialPort,
            WirelessClient = new
            {
                Ssid = _folder.Config.WifiName,
                Password = WifiPassword,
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
}
