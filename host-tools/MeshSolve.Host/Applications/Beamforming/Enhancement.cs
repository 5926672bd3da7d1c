using System.Numerics;

namespace MeshSolve.Applications.Beamforming;

/// <summary>What a set of weights makes of a scene.</summary>
/// <param name="Input">What the reference microphone hears.</param>
/// <param name="Output">The enhanced signal, with the talker's level and timing at that microphone.</param>
/// <param name="Gain">Measured in a simulation, and estimated for a recording.</param>
/// <param name="Snr">Known in a simulation only.</param>
internal sealed record Enhancement(double[] Input, double[] Output, Gain Gain, SnrFigures? Snr)
{
    /// <param name="scene">The sound.</param>
    /// <param name="weighting">How its systems were made.</param>
    /// <param name="bins">Those systems, for the central solver's figure.</param>
    /// <param name="weights">By bin, then by microphone.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Enhancement Of(
        Scene scene, Weighting weighting, IEnumerable<BinSystem> bins, Complex[][] weights, CancellationToken cancellation = default)
    {
        if (scene.Noise is null)
        {
            double[][] heard = scene.Sound.Filter([scene.ReferenceWeights, weights], cancellation);
            return new Enhancement(heard[0], heard[1], new GainMeter(scene, weighting, weights, cancellation).Measure(), null);
        }

        Complex[][][] sets = [scene.ReferenceWeights, weights, [.. bins.Select(bin => bin.CentralWeights())]];
        double[][] sound = scene.Sound.Filter(sets, cancellation), noise = scene.Noise.Filter(sets, cancellation);
        double[] snrDb = [.. sound.Zip(noise, Signals.RatioDb)];
        double distortion = Signals.Energy(Signals.Difference(sound[0], sound[1]));
        return new Enhancement(
            Signals.Sum(sound[0], noise[0]),
            Signals.Sum(sound[1], noise[1]),
            Gain.Of(Signals.Energy(noise[0]), Signals.Energy(noise[1]), Signals.Energy(sound[0]), distortion),
            new SnrFigures(snrDb[0], snrDb[1], snrDb[2]));
    }
}

/// <summary>Speech over noise: at the reference microphone, in the output, and in the output of a central solver's weights.</summary>
internal readonly record struct SnrFigures(double InputDb, double OutputDb, double CentralDb);
