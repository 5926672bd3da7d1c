namespace MeshSolve.Core.Node.Linking;

/// <summary>
/// What a <see cref="Roster"/> remembers of one neighbour. Each reboot and each loss is a <em>strike</em>, since it makes all boards start
/// again. After a few, the neighbour is on <em>probation</em>: it stays out until the others have an answer, and then until it has kept
/// running for a time that doubles with every strike. A calm spell clears the strikes.
/// </summary>
internal sealed class Standing
{
    public const int FieldCount = 6;

    /// <summary>The neighbour's boot as last heard, or 0 if it has never been heard.</summary>
    public int Boot;

    public int Strikes;

    /// <summary>When the probation's time began to run. It does not run while the board has had no answer since the last strike.</summary>
    public long ProbationFromMs = Limits.Never;

    /// <summary>When the last hello went to the neighbour.</summary>
    public long CalledMs;

    /// <summary>The calls that have gone unanswered in a row.</summary>
    public int Calls;

    /// <summary>Where the neighbour's asks and edge frames had got to at the last look.</summary>
    public int Progress;

    public bool IsFlapping => Strikes >= Limits.StrikesToProbation;

    /// <summary>0 if there is no probation.</summary>
    public long ProbationEndMs => !IsFlapping ? 0
        : ProbationFromMs == Limits.Never ? Limits.Never
        : ProbationFromMs + (Limits.ProbationMs << (Strikes - Limits.StrikesToProbation));

    public void Strike()
    {
        Strikes = Numbers.Min(Strikes + 1, Limits.StrikesToProbation + Limits.ProbationDoublings);
        ProbationFromMs = Limits.Never;
    }
}
