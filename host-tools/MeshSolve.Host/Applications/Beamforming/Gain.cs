namespace MeshSolve.Applications.Beamforming;

/// <summary>What the weights do to the noise and to the talker, against the reference microphone.</summary>
/// <param name="NoiseReductionDb">On noise that the weights were not fitted to.</param>
/// <param name="NetDb">The same, with what the weights change of the speech counted as noise. Null if no speech stands out.</param>
/// <param name="DistortionDb">The power of that change over the speech's: 0 where the talker is cancelled outright.</param>
internal sealed record Gain(double NoiseReductionDb, double? NetDb = null, double? DistortionDb = null)
{
    /// <summary>A warning takes distortion that can be heard, and that outweighs the noise that is left.</summary>
    private const double AudibleDb = -15;
    private const double CostlyDb = 3;

    private const double LeastDistortion = 1e-6;

    public string? Warning =>
        NetDb is null ? "No speech stands out from the noise, so the talker may be cancelled unnoticed. Check that --noise holds no speech."
        : DistortionDb > AudibleDb && NoiseReductionDb - NetDb > CostlyDb
            ? FormattableString.Invariant($"The talker is being cancelled or distorted, which costs {NoiseReductionDb - NetDb:0} dB. ") +
              "Check the positions of the talker and the microphones, the order of the channels, and that --noise holds no speech. " +
              "For echoes or microphones of unequal gain, raise --loading."
            : null;

    /// <summary>From energies over the same stretch of time.</summary>
    public static Gain Of(double noiseBefore, double noiseAfter, double speech, double distortion) => new(
        Signals.Db(noiseBefore / noiseAfter),
        Signals.Db(noiseBefore / (noiseAfter + distortion)),
        Signals.Db(Math.Max(LeastDistortion, distortion / speech)));
}
