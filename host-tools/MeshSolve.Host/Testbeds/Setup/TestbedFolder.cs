using System.Security.Cryptography;
using MeshSolve.Core.Settings;
using MeshSolve.Planning;
using MeshSolve.Testbeds.Files;
using MeshSolve.Testbeds.Records;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Testbeds.Setup;

/// <summary>What a new testbed is made of.</summary>
/// <param name="Boards">How many; their ids run from 0.</param>
internal sealed record TestbedRecipe(int Boards)
{
    /// <summary>Puts board k on this computer, at this port plus k.</summary>
    public int? LoopbackPort { get; init; }

    /// <summary>The port of every board on a real network.</summary>
    public int? Port { get; init; }

    public string? Broadcast { get; init; }

    public string? WifiName { get; init; }

    /// <summary>Called once all else is known to be in order.</summary>
    public Func<string>? AskWifiPassword { get; init; }

    public int MemoryBytes { get; init; } = BoardMemory.TypicalBudgetBytes;
}

/// <summary>The one folder that describes a testbed.</summary>
internal sealed class TestbedFolder
{
    private const int MaxBoards = 2_000;
    private const string BoardsName = "boards";
    private const string StateName = "state";
    private const string IgnoreRules = $"""

        # The testbed's key and Wi-Fi password, and what changes while it runs.
        /{Secrets.FileName}*
        /{StateName}/
        /{BoardsName}/*/*
        !/{BoardsName}/*/{BoardSettings.FileName}

        """;

    /// <exception cref="InvalidInputException">This is no testbed, or its files are at fault.</exception>
    public TestbedFolder(string root)
    {
        Root = root;
        Config = File.Exists(ConfigPath) ? new TestbedConfig(ConfigPath) : throw new InvalidInputException(
            $"{root}: This is not a testbed's folder, since it has no {TestbedConfig.FileName}. Make one with 'meshsolve testbed init'.");
        Secrets = new Secrets(SecretsPath);
        State = new StateFolder(Path.Join(root, StateName));
    }

    public string Root { get; }

    /// <summary>The folder's own name, however it was reached.</summary>
    public string Name => new DirectoryInfo(Root).Name;

    public string ConfigPath => Path.Join(Root, TestbedConfig.FileName);

    public string SecretsPath => Path.Join(Root, Secrets.FileName);

    public TestbedConfig Config { get; }

    public Secrets Secrets { get; }

    public StateFolder State { get; }

    /// <summary>What the user should put right.</summary>
    public IEnumerable<string> Warnings =>
        Disk.IsOpenToOthers(SecretsPath) ? [$"Other users can read {SecretsPath}. Run chmod 600 on it."] : [];

    /// <exception cref="InvalidInputException">The recipe makes no sense, or some of the testbed's files exist already.</exception>
    public static TestbedFolder Create(string root, TestbedRecipe recipe)
    {
        Check(recipe);
        Require(!string.IsNullOrWhiteSpace(root), $"The name of the testbed's folder is blank.");
        string[] names = [TestbedConfig.FileName, Secrets.FileName, BoardsName, StateName];
        if (names.FirstOrDefault(name => Path.Exists(Path.Join(root, name))) is { } taken)
        {
            throw new InvalidInputException(
                $"{Path.Join(root, taken)} exists already, and a testbed is never overwritten. Choose another folder.");
        }

        string password = WifiRules.RequireStorable(recipe.AskWifiPassword?.Invoke() ?? "", WifiRules.MaxPassword, "The Wi-Fi password");
        Disk.Guard(root, () => Write(root, recipe, password));
        return new TestbedFolder(root);
    }

    public BoardFolder Board(int id) => new(BoardPath(Root, id));

    /// <summary>The jobs that may be on boards, newest first.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public IReadOnlyList<long> RequireJobs() => State.Jobs is [_, ..] jobs
        ? jobs
        : throw new InvalidInputException($"{Root}: This testbed has no job. Give it one with 'meshsolve testbed provision'.");

    private static string BoardPath(string root, int id) => Path.Join(root, BoardsName, $"{id}");

    private static void Check(TestbedRecipe recipe)
    {
        int lastPort = TestbedConfig.MaxPort - recipe.Boards + 1;
        Require(recipe.Boards is >= 1 and <= MaxBoards, $"--boards must be from 1 to {MaxBoards}, not {recipe.Boards}.");
        Require(
            recipe.LoopbackPort is not int first || (first >= 1 && first <= lastPort),
            $"--loopback must be from 1 to {lastPort}, so that each board has a port, not {recipe.LoopbackPort}.");
        Require(
            recipe.Port is null or (>= 1 and <= TestbedConfig.MaxPort),
            $"--port must be from 1 to {TestbedConfig.MaxPort}, not {recipe.Port}.");
        Require(
            recipe.LoopbackPort is null || (recipe.Port is null && recipe.Broadcast is null && recipe.WifiName is null),
            $"--loopback settles the ports and addresses, so --port, --broadcast and --wifi cannot go with it.");
        Require(
            recipe.Broadcast is null || (Ipv4.TryParse(recipe.Broadcast, 0, out long address) && address != 0),
            $"--broadcast takes an IPv4 address such as 192.168.4.255, not '{recipe.Broadcast}'.");
        Require(recipe.MemoryBytes >= BoardSettings.MinMemoryBytes, $"--memory must be at least {BoardSettings.MinMemoryBytes} bytes.");
        Require(recipe.WifiName != "", $"--wifi takes the network's name.");
        WifiRules.RequireStorable(recipe.WifiName ?? "", WifiRules.MaxName, "The name in --wifi");
    }

    /// <summary>The ignore rules come before any secret, and testbed.json last, so that a folder that has it is complete.</summary>
    private static void Write(string root, TestbedRecipe recipe, string wifiPassword)
    {
        bool isLoopback = recipe.LoopbackPort is not null;
        int port = recipe.LoopbackPort ?? recipe.Port ?? TestbedConfig.DefaultPort;
        string broadcast = isLoopback ? "127.255.255.255" : recipe.Broadcast ?? "";
        BoardEntry[] boards =
        [
            .. Enumerable.Range(0, recipe.Boards)
                .Select(id => isLoopback ? new BoardEntry(id, "127.0.0.1", port + id) : new BoardEntry(id, "", port)),
        ];
        byte[] key = RandomNumberGenerator.GetBytes(BoardKey.Bytes);

        Directory.CreateDirectory(root);
        File.AppendAllText(Path.Join(root, ".gitignore"), IgnoreRules);
        Disk.Create(Path.Join(root, Secrets.FileName), Secrets.Template(key, wifiPassword), isSecret: true);
        foreach (BoardEntry board in boards)
        {
            var settings = new BoardSettings(board.Id, isLoopback ? board.Address : "0.0.0.0", board.Port, broadcast, recipe.MemoryBytes);
            new BoardFolder(BoardPath(root, board.Id)).Create(settings, key);
        }

        Disk.Create(Path.Join(root, TestbedConfig.FileName), TestbedConfig.Template(boards, port, broadcast, recipe.WifiName ?? ""));
    }
}
