using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using MeshSolve.Testbeds.Setup;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds;

/// <summary>A testbed on loopback for one test, with its boards as processes or as threads, and the command line to drive it.</summary>
internal sealed class Lab : IDisposable
{
    /// <summary>Far longer than anything should take, so that a busy computer fails no test.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static readonly string Grid = CliRun.Example("grid.mtx");
    public static readonly string GridRhs = CliRun.Example("grid-rhs.mtx");

    private static int s_lastPort = Random.Shared.Next(10_000, 22_000);

    private readonly Dictionary<int, IDisposable> _running = [];

    public Lab(int boards, params string[] initOptions)
    {
        Boards = [.. Enumerable.Range(0, boards)];
        FirstPort = FreePorts(boards);
        Succeed("init", ["--boards", $"{boards}", "--loopback", $"{FirstPort}", .. initOptions]);
    }

    public ScratchFolder Scratch { get; } = new();

    public string Root => Scratch.PathOf("lab");

    public int[] Boards { get; }

    public int FirstPort { get; }

    public TappedBoard this[int board] => (TappedBoard)_running[board];

    /// <summary>The first of some ports in a row that are free now. They lie below those that the system hands out.</summary>
    public static int FreePorts(int count)
    {
        while (true)
        {
            int first = Interlocked.Add(ref s_lastPort, count) - count;
            if (Enumerable.Range(first, count).All(IsFree))
            {
                return first;
            }
        }
    }

    public static void WaitUntil(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
        {
            Assert.True(clock.Elapsed < Patience, $"Waited in vain until {what}.");
        }
    }

    public static void Edit(string path, Action<JsonNode> edit)
    {
        JsonNode json = JsonNode.Parse(File.ReadAllText(path));
        edit(json);
        File.WriteAllText(path, json.ToJsonString());
    }

    public string PathOf(string name) => Path.Join(Root, name);

    public BoardFolder FolderOf(int board) => new(PathOf($"boards/{board}"));

    /// <summary>Starts every board as a thread.</summary>
    public Lab Start()
    {
        Array.ForEach(Boards, board => Start(board));
        return this;
    }

    public TappedBoard Start(int board, Action<TappedBoard> prepare = null)
    {
        var started = new TappedBoard(FolderOf(board), prepare);
        _running.Add(board, started);
        return started;
    }

    /// <summary>Starts <c>meshsolve node</c>, and returns once it listens.</summary>
    public ToolProcess StartProcess(int board, params string[] options)
    {
        var process = new ToolProcess(["node", FolderOf(board).Root, .. options]);
        _running.Add(board, process);
        process.WaitFor("listens on");
        return process;
    }

    /// <summary>Cuts the power: a process is killed outright, and a thread's node is dropped with all that it holds.</summary>
    public void Kill(params int[] boards)
    {
        foreach (int board in boards)
        {
            _running.Remove(board, out IDisposable running);
            running.Dispose();
        }
    }

    /// <summary>Cuts the power of all of them, and then starts each as it ran before: as a process or as a thread.</summary>
    public void Reboot(params int[] boards)
    {
        int[] processes = [.. boards.Where(board => _running[board] is ToolProcess)];
        Kill(boards);
        Array.ForEach(processes, board => StartProcess(board));
        Array.ForEach([.. boards.Except(processes)], board => Start(board));
    }

    public CliRun Run(string verb, params string[] args) => CliRun.Of(["testbed", verb, Root, .. args]);

    public CliRun Succeed(string verb, params string[] args)
    {
        CliRun run = Run(verb, args);
        Assert.True(run.ExitCode == 0, $"{verb} exited with {run.ExitCode}: {run.Error}{run.Out}");
        return run;
    }

    /// <summary>Returns the job's name.</summary>
    public string Provision(params string[] options) =>
        Succeed("provision", [Grid, GridRhs, "--json", .. options]).Json.GetProperty("job").GetString();

    /// <summary>Fails unless the answer is verified.</summary>
    public CliRun Collect() => Succeed("collect", "--json");

    public CliRun Status() => Succeed("status", "--json", "--timeout", $"{Patience.TotalSeconds}");

    public JsonElement Status(int board, string field) => Status().Json.GetProperty("boards")[board].GetProperty(field);

    public void BindSensors(string json) => Edit(PathOf("testbed.json"), config => config["sensors"] = JsonNode.Parse(json));

    public void SetInput(int board, int channel, string counts) => File.WriteAllText(FolderOf(board).SensorPath(channel), counts);

    public void Dispose()
    {
        Kill([.. _running.Keys]);
        Scratch.Dispose();
    }

    private static bool IsFree(int port)
    {
        try
        {
            new UdpClient(new IPEndPoint(IPAddress.Loopback, port)).Dispose();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
