using System.CommandLine;
using MeshSolve.Formats;
using MeshSolve.Formats.Sensors;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Cli;

/// <summary>The options of every command that solves, in groups, since a few commands take only some.</summary>
internal sealed class SolveFlags
{
    private const string PlacementName = "--placement";
    private const int MaxTimeoutSeconds = 10_000_000;

    private readonly Option<Network?> _on = Flag.Choice<Network>("--on", "Where the boards are: UDP on loopback, or the simulator.");
    private readonly Option<string?> _testbed = Flag.Text("--testbed", "DIR", "Use the boards of this testbed instead.");
    private readonly Option<int?> _boards = Flag.Integer("--boards", "N", "How many boards share the rows. [default: 8]");
    private readonly Option<string[]> _without = WithoutFlag("Leave this board of the testbed out.");
    private readonly Option<string?> _placement =
        Flag.Text(PlacementName, "FILE", "A table of rows or ids, and the board that is to hold each.");
    private readonly Option<int?> _memory =
        Flag.Integer("--memory", "BYTES", "The memory of each simulated or local board. [default: no limit]");
    private readonly Option<string?> _method = Flag.Text(
        "--method", "NAME", $"{string.Join(", ", MethodNames.All)}; mean for average; convex-glicd, nesterov for smooth. [default: auto]");
    private readonly Option<double?> _s =
        Flag.Number("--s", "X", "The s of glicd, jacobi, minsummin or the double loop. [default: chosen]");
    private readonly Option<double?> _eta = Flag.Number("--eta", "X", "The η of convex GLiCD, for smooth. [default: chosen]");
    private readonly Option<double?> _low = Flag.Number("--low", "X", "Chebyshev's bound below the eigenvalues of J. [default: computed]");
    private readonly Option<double?> _high =
        Flag.Number("--high", "X", "Chebyshev's bound above the eigenvalues of J. [default: computed]");
    private readonly Option<bool> _doubleLoop = Flag.Switch("--double-loop", "Run licd, minsum or jacobi inside the double loop.");
    private readonly Option<bool> _variances = Flag.Switch("--variances", "Also give the diagonal of the inverse.");
    private readonly Option<Schedule?> _schedule = Flag.Choice<Schedule>("--schedule", "When boards update. [default: lockstep]");
    private readonly Option<double?> _tolerance =
        Flag.Number("--tol", "X", "The error to reach, relative to the largest x. [default: 1e-5]");
    private readonly Option<int?> _maxRounds =
        Flag.Integer("--max-rounds", "N", "Give up after this many rounds. [default: 100000 or more]");
    private readonly Option<int?> _rounds = Flag.Integer("--rounds", "N", "Run exactly this many rounds, then report.");
    private readonly Option<double?> _timeout =
        Flag.Number("--timeout", "SECONDS", "Wait no longer. [default: until boards are silent for 30 s]");
    private readonly Option<double?> _survive =
        Flag.Number("--survive", "SECONDS", "Carry on without a board that has been silent for so long, until it returns.");
    private readonly Option<double?> _loss = Flag.Number("--loss", "P", "Drop this share of datagrams.");
    private readonly Option<double?> _duplicate = Flag.Number("--duplicate", "P", "Deliver this share twice.");
    private readonly Option<double?> _reorder = Flag.Number("--reorder", "P", "Hold this share back, so that others overtake it.");
    private readonly Option<double?> _corrupt = Flag.Number("--corrupt", "P", "Flip a bit in this share.");
    private readonly Option<int?> _delay = Flag.Integer("--delay", "MS", "Delay every datagram.");
    private readonly Option<bool> _wifiDelays = Flag.Switch("--wifi-delays", "Delay datagrams as Wi-Fi with power saving does.");
    private readonly Option<int?> _seed = Flag.Integer("--seed", "N", "Seeds the faults and the simulator. [default: 1]");

    /// <summary>The method and its parameters.</summary>
    public IEnumerable<Option> Method => [_method, _s, _eta, _low, _high, _doubleLoop, _variances];

    /// <summary>When to update and when to stop.</summary>
    public IEnumerable<Option> Goal => [_schedule, _tolerance, _maxRounds, _rounds];

    /// <summary>The boards, real or not, and what happens between them.</summary>
    public IEnumerable<Option> Mesh =>
    [
        _on, _testbed, _without, _boards, _placement, _memory, _timeout, _loss, _duplicate, _reorder, _corrupt, _delay, _wifiDelays, _seed,
    ];

    public IEnumerable<Option> All => [.. Method, .. Goal, .. Mesh];

    public Option Boards => _boards;

    public Option Placement => _placement;

    public Option Tolerance => _tolerance;

    public Option Timeout => _timeout;

    /// <summary>It is in none of the groups.</summary>
    public Option Survive => _survive;

    public Option Without => _without;

    public static Option<string[]> WithoutFlag(string description) =>
        Flag.Texts("--without", "ID", $"{description} It may be repeated.");

    /// <summary>The file of --placement, if the command has that option and it is given.</summary>
    public static string? PlacementPath(Invocation run) =>
        run.Parsed.GetResult(PlacementName)?.Tokens is [var path] ? path.Value : null;

    public static int[] BoardIds(Invocation run, Option<string[]> option) =>
    [
        .. run.Items(option).Select(text =>
            int.TryParse(text, out int id) ? id : throw new InvalidInputException($"{option.Name} takes a board's id, not '{text}'.")),
    ];

    /// <summary>Checked already, so that a mistake shows before a large file is read.</summary>
    /// <param name="run">The command line.</param>
    /// <param name="defaultNetwork">Where the boards are, unless it says.</param>
    /// <param name="testbed">The folder of a command that takes it as an argument.</param>
    public SolveOptions From(Invocation run, Network defaultNetwork = Network.Local, string? testbed = null)
    {
        OptionRules.Require(
            run.Get(_on) is null || run.Get(_testbed) is null, $"--on and --testbed both say where the boards are: give one.");
        var defaults = new SolveOptions();
        var options = new SolveOptions
        {
            On = run.Get(_on) ?? defaultNetwork,
            Testbed = testbed ?? run.Get(_testbed),
            Without = BoardIds(run, _without),
            MemoryBytes = run.Get(_memory),
            Boards = run.Get(_boards),
            PlacementTable = run.Get(_placement) is { } path
                ? PlacementFile.Read(path, new ReadOptions { Note = run.Terminal.Assume })
                : null,
            Method = run.Get(_method) ?? defaults.Method,
            S = run.Get(_s),
            Eta = run.Get(_eta),
            Low = run.Get(_low),
            High = run.Get(_high),
            DoubleLoop = run.Get(_doubleLoop),
            Variances = run.Get(_variances),
            Schedule = run.Get(_schedule) ?? defaults.Schedule,
            Tolerance = run.Get(_tolerance) ?? defaults.Tolerance,
            MaxRounds = run.Get(_maxRounds),
            Rounds = run.Get(_rounds),
            Timeout = Duration(run.Get(_timeout)),
            Survive = Duration(run.Get(_survive)),
            Faults = new Faults
            {
                Loss = run.Get(_loss) ?? 0,
                Duplicate = run.Get(_duplicate) ?? 0,
                Reorder = run.Get(_reorder) ?? 0,
                Corrupt = run.Get(_corrupt) ?? 0,
                DelayMs = run.Get(_delay) ?? 0,
                WifiDelays = run.Get(_wifiDelays),
            },
            Seed = run.Get(_seed) ?? defaults.Seed,
            Progress = run.Terminal.ShowProgress,
        };
        MethodNames.Parse(options.Method);
        OptionRules.Check(options);
        return options;
    }

    private static TimeSpan? Duration(double? seconds) =>
        seconds is double given ? TimeSpan.FromSeconds(Math.Clamp(given, 0, MaxTimeoutSeconds)) : null;
}
