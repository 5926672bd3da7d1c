using System.Numerics;
using MeshSolve.Formats.Sensors;

namespace MeshSolve.Applications.Beamforming;

/// <summary>All that a beamformer is given, recorded or simulated.</summary>
/// <param name="Array">The microphones.</param>
/// <param name="Talker">Where the speech comes from.</param>
/// <param name="Steering">d: what the microphones hear of the talker, by bin, then by microphone.</param>
/// <param name="NoiseOnly">Sound without speech, for the noise covariance.</param>
/// <param name="Sound">What is to be enhanced: the speech with the noise or, if <see cref="Noise"/> is known, without it.</param>
internal sealed record Scene(MicrophoneArray Array, Position Talker, Complex[][] Steering, ArraySignal NoiseOnly, ArraySignal Sound)
{
    /// <summary>In a simulation, the noise that goes with <see cref="Sound"/>. Keeping the two apart is what gives the SNR.</summary>
    public ArraySignal? Noise { get; init; }

    /// <summary>Known in a simulation only.</summary>
    public IReadOnlyList<Position> NoiseSources { get; init; } = [];

    /// <summary>What the user should know about the recording.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Stft Stft => Sound.Stft;

    /// <summary>The weights that pass the reference microphone and nothing else.</summary>
    public Complex[][] ReferenceWeights =>
        [.. Enumerable.Repeat<Complex[]>([.. Enumerable.Range(0, Array.Count).Select(i => i == Array.Reference ? 1 : 0)], Stft.Bins)];
}
