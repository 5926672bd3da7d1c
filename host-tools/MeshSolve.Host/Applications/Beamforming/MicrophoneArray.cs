using System.Numerics;
using MeshSolve.Formats.Sensors;

namespace MeshSolve.Applications.Beamforming;

/// <summary>Microphones in a free field: sound falls off with distance, arrives late, and has no echo.</summary>
/// <param name="Microphones">In the order of the channels.</param>
/// <param name="Reference">The microphone whose level and timing the output keeps.</param>
internal sealed record MicrophoneArray(IReadOnlyList<NamedPosition> Microphones, int Reference)
{
    public const double SoundMetresPerSecond = 343;

    public int Count => Microphones.Count;

    /// <summary>The distance between the two microphones that are furthest apart.</summary>
    public double WidthMetres => Microphones.Max(one => Microphones.Max(other => one.Position.DistanceTo(other.Position)));

    /// <summary>How much later a microphone hears a source than the reference does.</summary>
    public double DelaySeconds(Position source, int microphone) =>
        (Distance(source, microphone) - Distance(source, Reference)) / SoundMetresPerSecond;

    /// <summary>What a microphone hears of a source at one frequency, if the reference hears 1.</summary>
    /// <param name="source">Where the sound comes from.</param>
    /// <param name="microphone">Which one hears it.</param>
    /// <param name="frequencyHz">The frequency.</param>
    /// <param name="advanceSeconds">How far the microphone's signal has been moved forward in time.</param>
    public Complex Response(Position source, int microphone, double frequencyHz, double advanceSeconds = 0) => Complex.FromPolarCoordinates(
        Distance(source, Reference) / Distance(source, microphone),
        -2 * Math.PI * frequencyHz * (DelaySeconds(source, microphone) - advanceSeconds));

    /// <summary>The <see cref="Response"/> by bin, then by microphone.</summary>
    public Complex[][] Steering(Position source, Stft stft, int[]? advanceSamples = null) =>
    [
        .. Enumerable.Range(0, stft.Bins).Select(bin => Enumerable.Range(0, Count)
            .Select(index => Response(source, index, stft.FrequencyHz(bin), (double)(advanceSamples?[index] ?? 0) / stft.SampleRateHz))
            .ToArray()),
    ];

    public double Distance(Position source, int microphone) => source.DistanceTo(Microphones[microphone].Position);
}
