using System.Collections.ObjectModel;
using MeshSolve.Problems;

namespace MeshSolve;

/// <summary>Where the boards are, unless <see cref="SolveOptions.Testbed"/> names real ones.</summary>
public enum Network
{
    /// <summary>One thread for each board on this computer, with real UDP sockets on loopback.</summary>
    Local,

    /// <summary>The same node code in virtual time, with an ESP32's limits. A seed replays a run exactly.</summary>
    Sim,
}

/// <summary>When a board updates its rows.</summary>
public enum Schedule
{
    /// <summary>Once it has every neighbour's last round. The estimates do not depend on the boards or the network.</summary>
    Lockstep,

    /// <summary>With the newest values it has, waiting for nobody.</summary>
    Async,

    /// <summary>One edge at a time along a random walk, in the simulator only. A round is one edge.</summary>
    Walk,
}

/// <summary>What to do to datagrams on a local or simulated network. Probabilities are per datagram.</summary>
public sealed record Faults
{
    /// <summary>The chance that it is dropped.</summary>
    public double Loss { get; init; }

    /// <summary>The chance that it arrives twice.</summary>
    public double Duplicate { get; init; }

    /// <summary>The chance that it is held back, so that later ones overtake it.</summary>
    public double Reorder { get; init; }

    /// <summary>The chance that one of its bits is flipped.</summary>
    public double Corrupt { get; init; }

    /// <summary>Added to every datagram's time on the way.</summary>
    public int DelayMs { get; init; }

    /// <summary>Adds the delays of Wi-Fi with power saving: round trips of 60 to 250 ms, and now and then one near a second.</summary>
    public bool WifiDelays { get; init; }
}

/// <summary>How to solve. Whatever is left unset is chosen to suit the problem.</summary>
public sealed record SolveOptions
{
    /// <summary>The name of the method that lets the planner choose.</summary>
    internal const string Auto = "auto";

    internal const int DefaultBoards = 8;

    /// <summary>Where the boards are.</summary>
    public Network On { get; init; }

    /// <summary>A testbed's folder, to solve on its boards instead.</summary>
    public string? Testbed { get; init; }

    /// <summary>How many boards share the rows: 8 unless set, and never more than there are rows.</summary>
    public int? Boards { get; init; }

    /// <summary>auto, tree, licd, glicd, jacobi, minsum, minsum-frozen, minsummin or chebyshev.</summary>
    public string Method { get; init; } = Auto;

    /// <summary>The s of glicd, jacobi, minsummin or the double loop.</summary>
    public double? S { get; init; }

    /// <summary>Runs licd, minsum or jacobi inside the double loop, which converges on every positive definite matrix.</summary>
    public bool DoubleLoop { get; init; }

    /// <summary>When a board updates its rows.</summary>
    public Schedule Schedule { get; init; }

    /// <summary>The error to reach: max|x − x*| / max|x*|.</summary>
    public double Tolerance { get; init; } = 1e-5;

    /// <summary>Gives up after this many rounds.</summary>
    public int? MaxRounds { get; init; }

    /// <summary>Runs exactly this many rounds, whatever the error.</summary>
    public int? Rounds { get; init; }

    /// <summary>How long to wait for the boards. Unless it is set, the wait goes on as long as they answer and make progress.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>For averaging and smoothing: when a board has been silent for this long, the others carry on without it.</summary>
    public TimeSpan? Survive { get; init; }

    /// <summary>Also returns the diagonal of A⁻¹: exact with auto and tree, and estimated by the two min-sums.</summary>
    public bool Variances { get; init; }

    /// <summary>What to do to datagrams.</summary>
    public Faults Faults { get; init; } = new();

    /// <summary>Seeds the faults and the simulator.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The testbed's boards to leave out.</summary>
    internal IReadOnlyCollection<int> Without { get; init; } = [];

    /// <summary>For some rows, counted from 0, the board that must hold them.</summary>
    internal IReadOnlyDictionary<int, int> Placement { get; init; } = ReadOnlyDictionary<int, int>.Empty;

    /// <summary>The same from a file, by the rows' names. It wins over <see cref="Placement"/>.</summary>
    internal PlacementTable? PlacementTable { get; init; }

    /// <summary>The memory budget of each simulated or local board. Unless it is set, they have no limit.</summary>
    internal int? MemoryBytes { get; init; }

    /// <summary>Auto chooses among the iterative methods alone.</summary>
    internal bool KeepsToIterative { get; init; }

    /// <summary>The job is to be given the later readings of a log.</summary>
    internal bool IsReplay { get; init; }

    /// <summary>The job outlives its first solve, and will meet other readings than today's.</summary>
    internal bool StaysOnBoards => Testbed is not null || Survive is not null || IsReplay;

    /// <summary>The η of convex GLiCD.</summary>
    internal double? Eta { get; init; }

    /// <summary>Chebyshev's lower bound on the eigenvalues of J.</summary>
    internal double? Low { get; init; }

    /// <summary>Chebyshev's upper bound on the eigenvalues of J.</summary>
    internal double? High { get; init; }

    /// <summary>Hears how a long solve is getting on, on the solving thread.</summary>
    internal Action<SolveProgress>? Progress { get; init; }
}

/// <param name="Stage">What is being done, in a word or two.</param>
/// <param name="Round">The round that the slowest board has reached.</param>
/// <param name="ExpectedRounds">The plan's guess at the rounds to the tolerance, if it has one.</param>
internal readonly record struct SolveProgress(string Stage, int Round = 0, int? ExpectedRounds = null);
