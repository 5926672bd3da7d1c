using System.Numerics;
using MathNet.Numerics.Statistics;
using MeshSolve.Formats.Sensors;
using MeshSolve.Formats.Sound;

namespace MeshSolve.Applications.Beamforming;

/// <summary>The LiCD paper's scene: nine microphones 2 m apart, with a talker and three white noise sources among them.</summary>
/// <remarks>It follows the paper's model, Y = S d + N in each bin of each frame: a delay is a phase, and stays in its frame.</remarks>
internal static class PaperScene
{
    /// <summary>At the reference microphone.</summary>
    public const double InputSnrDb = -8.2;

    private const int Side = 3;
    private const double SpacingMetres = 2;
    private const int NoiseSources = 3;
    private const double ClearanceMetres = 0.5;
    private const int NoiseOnlyFrames = 200;

    /// <summary>Each microphone's own hiss, against the noise at the reference. Without it the SNR would have no limit.</summary>
    private const double HissDb = -30;

    private static readonly MicrophoneArray Grid = new(
        [.. Enumerable.Range(0, Side * Side).Select(index => new NamedPosition($"{index + 1}", GridPoint(index), 0))],
        Reference: 0);

    /// <param name="speech">Clean speech at any rate. Several channels are mixed into one.</param>
    /// <param name="seed">Settles the sources' places and the noise.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">The speech is silent.</exception>
    public static Scene Build(WavAudio speech, int seed, CancellationToken cancellation = default)
    {
        double[] voice = Array.ConvertAll(speech.Channels.Aggregate(Signals.Sum), sample => sample / speech.Channels.Length);
        if (!(voice.PopulationVariance() > 0))
        {
            throw new InvalidInputException("The speech is silent, so there is nothing to enhance.");
        }

        int hop = (int)Math.Round(speech.SampleRateHz * Stft.UsualFrameSeconds / 2);
        var stft = new Stft(speech.SampleRateHz, Math.Clamp(2 * hop, Stft.MinFrameSamples, Stft.MaxFrameSamples));
        var random = new Random(seed);
        List<Position> places = Scatter(1 + NoiseSources, random);
        Complex[][] steering = Grid.Steering(places[0], stft);
        ArraySignal noiseOnly = Noise(stft, places[1..], (NoiseOnlyFrames + 1) * stft.HopSamples, random);
        ArraySignal noise = Noise(stft, places[1..], voice.Length, random);
        var sound = new ArraySignal(stft, voice.Length, start => Spread(stft.Analyse(voice, start), steering));
        var scene = new Scene(Grid, places[0], steering, noiseOnly, sound) { NoiseSources = places[1..] };

        double excessDb = Signals.RatioDb(voice, noise.Filter([scene.ReferenceWeights], cancellation)[0]) - InputSnrDb;
        double gain = Math.Pow(10, excessDb / 20);
        return scene with { NoiseOnly = Amplified(noiseOnly, gain), Noise = Amplified(noise, gain) };
    }

    private static Position GridPoint(int index) => new(index % Side * SpacingMetres, index / Side * SpacingMetres);

    /// <summary>Random places within the grid, clear of the microphones and of each other.</summary>
    private static List<Position> Scatter(int count, Random random)
    {
        const double SideMetres = (Side - 1) * SpacingMetres;
        var places = new List<Position>();
        while (places.Count < count)
        {
            var place = new Position(SideMetres * random.NextDouble(), SideMetres * random.NextDouble());
            IEnumerable<Position> taken = Grid.Microphones.Select(microphone => microphone.Position).Concat(places);
            if (taken.All(other => other.DistanceTo(place) >= ClearanceMetres))
            {
                places.Add(place);
            }
        }

        return places;
    }

    /// <summary>Equally loud sources, and the hiss.</summary>
    private static ArraySignal Noise(Stft stft, List<Position> places, int samples, Random random)
    {
        double[] levels = [.. places.Select(place => 1 / Grid.Distance(place, Grid.Reference))];
        double[][] sources = [.. levels.Select(level => Signals.WhiteNoise(samples, level, random))];
        Complex[][][] steerings = [.. places.Select(place => Grid.Steering(place, stft))];
        double hissLevel = Math.Sqrt(Signals.Energy(levels)) * Math.Pow(10, HissDb / 20);
        double[][] hiss = [.. Grid.Microphones.Select(_ => Signals.WhiteNoise(samples, hissLevel, random))];
        return new ArraySignal(stft, samples, start => sources
            .Zip(steerings, (source, steering) => Spread(stft.Analyse(source, start), steering))
            .Aggregate(Array.ConvertAll(hiss, channel => stft.Analyse(channel, start)), Add));
    }

    private static Complex[][] Spread(Complex[] source, Complex[][] steering) =>
        [.. Enumerable.Range(0, Grid.Count).Select(index => source.Select((value, bin) => value * steering[bin][index]).ToArray())];

    private static Complex[][] Add(Complex[][] frame, Complex[][] other) =>
        [.. frame.Zip(other, (one, two) => one.Zip(two, Complex.Add).ToArray())];

    private static ArraySignal Amplified(ArraySignal signal, double gain) => signal with
    {
        FrameAt = start => Array.ConvertAll(signal.FrameAt(start), bins => Array.ConvertAll(bins, value => gain * value)),
    };
}
