using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Core.Node.Linking;

/// <summary>
/// Decides when a frame is overdue. A board cannot tell a lost frame from a neighbour that is itself waiting, so it goes by what it has
/// seen: on links that have lately lost frames it asks after about a round trip, and otherwise only after several usual steps.
/// </summary>
/// <remarks>
/// The round trip comes from hellos, not from the length of steps: those include other boards' timeouts, and would feed on themselves.
/// </remarks>
internal sealed class ResendTimer
{
    public long DueMs = Limits.Never;
    public long StepStartMs;

    private const int UsualStepsToWait = 3;

    /// <summary>
    /// A timeout is this small a share of the wait so far. Boards wait on each other in chains, so with faster growth one long wait would
    /// make the next repair longer still, and under heavy loss the delays would snowball.
    /// </summary>
    private const int BackOffDivisor = 32;

    private readonly IRandomPort _random;
    private int _roundTripMs = Limits.InitialRoundTripMs;
    private bool _hasRoundTrip;

    /// <summary>The smoothed length of a step, times 8.</summary>
    private int _paceEighthsMs;
    private int _lossyUntilStep;

    public ResendTimer(IRandomPort random)
    {
        _random = random;
    }

    public void HearRoundTrip(int sampleMs)
    {
        sampleMs = Numbers.Min(Numbers.Max(sampleMs, 0), Limits.MaxResendMs);
        _roundTripMs = _hasRoundTrip ? ((3 * _roundTripMs) + sampleMs) / 4 : sampleMs;
        _hasRoundTrip = true;
    }

    public void HearLoss(int step) => _lossyUntilStep = step + Limits.LossMemorySteps;

    /// <summary>Begins the first wait of an epoch or after a sleep.</summary>
    public void Start(int step, long nowMs)
    {
        _lossyUntilStep = Numbers.Min(_lossyUntilStep, step + Limits.LossMemorySteps);
        StepStartMs = nowMs;
        DueMs = nowMs + PatienceMs(step);
    }

    /// <summary>Begins the wait for a step that follows another.</summary>
    public void Advance(int step, long nowMs)
    {
        long tookMs = nowMs - StepStartMs;
        _paceEighthsMs += (tookMs < Limits.MaxResendMs ? (int)tookMs : Limits.MaxResendMs) - (_paceEighthsMs >> 3);
        StepStartMs = nowMs;
        DueMs = nowMs + PatienceMs(step);
    }

    /// <summary>Whether an ask that arrives now may have left before this step's frame got there.</summary>
    public bool IsStillInFlight(long nowMs) => 2 * (nowMs - StepStartMs) < _roundTripMs;

    /// <summary>
    /// Sets the next timeout of the same wait, at least a round trip away. Its length varies, or boards that wait for the same neighbour
    /// would ask in unison, and could fill its queue every time just before the frame that it needs.
    /// </summary>
    public void BackOff(long nowMs)
    {
        int backedOffMs = (int)Numbers.Min((nowMs - StepStartMs) / BackOffDivisor, Limits.MaxResendMs);
        int timeoutMs = Numbers.Max(_roundTripMs + (Limits.TickMs / 2), backedOffMs);
        DueMs = nowMs + timeoutMs + ((_random.NextBits() & 0xFFFF) % (Limits.TickMs + (timeoutMs / 4)));
    }

    public void Stop() => DueMs = Limits.Never;

    private int PatienceMs(int step)
    {
        int usualMs = step < _lossyUntilStep ? 0 : (UsualStepsToWait * _paceEighthsMs) >> 3;
        return (usualMs < _roundTripMs ? _roundTripMs : usualMs) + Limits.TickMs;
    }
}
