using System.Diagnostics;

namespace MeshSolve.Networks;

/// <summary>How long the host waits for boards.</summary>
/// <param name="SilenceMs">The longest, on the network's clock, that a board may be silent or the mesh may stand still.</param>
/// <param name="Overall">The longest, on the wall clock and from now, that everything may take.</param>
internal sealed record Patience(long SilenceMs, TimeSpan? Overall = null)
{
    /// <summary>For questions that are worth asking, but not worth waiting for a dead board.</summary>
    public const int GlanceMs = 1_000;

    private const int DefaultSilenceMs = 30_000;

    /// <summary>Even when the time is up, a healthy board on Wi-Fi may need this long for a last answer.</summary>
    private const int GraceMs = 1_500;

    private readonly long _start = Stopwatch.GetTimestamp();

    public bool IsOver => Stopwatch.GetElapsedTime(_start) >= Overall;

    /// <summary>How long to wait for an answer that is asked for now, so that a dead board does not double the timeout.</summary>
    public long ReplyMs => Math.Min(SilenceMs, Math.Max(LeftMs, GraceMs));

    /// <summary>What is left of <see cref="Overall"/> on the network's clock. Virtual time has no such end.</summary>
    public long LeftMs =>
        IsRealTime && Overall - Stopwatch.GetElapsedTime(_start) is { } left ? (long)left.TotalMilliseconds : long.MaxValue;

    /// <summary>The network's clock is the wall clock.</summary>
    private bool IsRealTime { get; init; }

    public static Patience For(SolveOptions options)
    {
        long defaultMs = DefaultSilenceMs + (20L * options.Faults.DelayMs);
        long? givenMs = (long?)options.Timeout?.TotalMilliseconds;

        // A short timeout is about the user's time, and says nothing of virtual time.
        bool isVirtual = options.On == Network.Sim && options.Testbed is null;
        long silenceMs = isVirtual ? Math.Max(defaultMs, givenMs ?? 0) : givenMs ?? defaultMs;
        return new Patience(silenceMs, options.Timeout) { IsRealTime = !isVirtual };
    }
}
