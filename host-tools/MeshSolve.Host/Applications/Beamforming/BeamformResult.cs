namespace MeshSolve.Applications.Beamforming;

/// <summary>The batches' results, and the sound that came of them. Batches run one after another, so their costs add up.</summary>
/// <param name="Scene">What was enhanced.</param>
/// <param name="Weighting">How the systems were made of the noise.</param>
/// <param name="Batches">All that were planned.</param>
/// <param name="Results">One for each batch, up to the first that diverged or found a board unreachable.</param>
/// <param name="Enhancement">Null if there was such a batch.</param>
internal sealed record BeamformResult(
    Scene Scene, Weighting Weighting, IReadOnlyList<Batch> Batches, IReadOnlyList<SolveResult> Results, Enhancement? Enhancement)
{
    /// <summary>The batch that gives the verdict: the one that ended worst.</summary>
    public SolveResult Worst =>
        Results.MaxBy(result => (result.Status == SolveStatus.Unreachable, result.Status == SolveStatus.Diverged, result.Status))!;

    public SolveStatus Status => Worst.Status;

    /// <summary>Auto chooses for each batch, so there may be several, as in "chebyshev+licd".</summary>
    public string Method => string.Join('+', Results.Select(result => result.Method).Distinct());

    public IEnumerable<string> Warnings =>
        Scene.Warnings.Union(Results.SelectMany(result => result.Warnings)).Append(Enhancement?.Gain.Warning).OfType<string>();

    public long Rounds => Results.Sum(result => (long)result.Rounds);

    public long? RoundsToTolerance =>
        Results.All(result => result.RoundsToTolerance is not null) ? Results.Sum(result => (long?)result.RoundsToTolerance) : null;

    /// <summary>The largest of any batch, or NaN if one has none.</summary>
    public double Error => Results.Select(result => result.Error).Aggregate(Math.Max);

    /// <inheritdoc cref="Error"/>
    public double Residual => Results.Select(result => result.Residual).Aggregate(Math.Max);

    public long Datagrams => Results.Sum(result => result.Datagrams);

    public long Bytes => Results.Sum(result => result.Bytes);

    public long Resends => Results.Sum(result => result.Resends);

    public long BoardBytes => Batches.Max(batch => batch.BoardBytes);
}
