namespace MeshSolve.Applications.Beamforming;

/// <summary>What is done to the noise covariance R before it is solved with.</summary>
/// <param name="Loading">R becomes R + Loading · diag(R), as if each microphone had that share of hiss of its own.</param>
/// <param name="IsRelaxed">Loads further, until the system is walk-summable, as the paper does.</param>
internal sealed record Weighting(double Loading = Weighting.DefaultLoading, bool IsRelaxed = false)
{
    /// <summary>The best compromise in the benchmark "loading".</summary>
    public const double DefaultLoading = 1e-3;

    /// <summary>By then the weights are those of delay-and-sum.</summary>
    public const double MaxLoading = 1_000;
}
