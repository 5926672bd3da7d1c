using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MeshSolve.Applications.Beamforming;
using MeshSolve.Formats;
using MeshSolve.Formats.Sensors;
using MeshSolve.Formats.Sound;

namespace MeshSolve.Examples;

/// <summary>A synthetic voice, and a recording of it on a table between two noise sources.</summary>
internal static class ExampleSounds
{
    public const int SampleRateHz = 16_000;

    /// <summary>The recording starts with this much noise alone.</summary>
    public const double LeadSeconds = 1.5;

    private const double SyllableSeconds = 0.3;
    private const double FormantWidthHz = 90;
    private const int Harmonics = 30;

    /// <summary>The first three formants of the vowels a, e, i, o and u.</summary>
    private static readonly double[][] VowelsHz =
        [[750, 1200, 2600], [450, 2000, 2700], [300, 2300, 3000], [480, 850, 2500], [320, 750, 2400]];

    private static readonly Position Talker = new(0.5, 1.2);
    private static readonly Position[] NoiseSources = [new(-1.5, 0.4), new(1.8, -1.1)];

    private static readonly MicrophoneArray Table = new(
        [.. Enumerable.Range(0, 6).Select(i => new NamedPosition($"mic{i + 1}", new(i % 3 * 0.25, i / 3 * 0.25), 0))], Reference: 5);

    /// <summary>Five sung vowels on a falling pitch.</summary>
    public static WavAudio Voice(int sampleRateHz = SampleRateHz)
    {
        int syllableSamples = (int)(SyllableSeconds * sampleRateHz);
        double[] voice = new double[VowelsHz.Length * syllableSamples];
        double phase = 0;
        for (int i = 0; i < voice.Length; i++)
        {
            double pitchHz = 130 - (30.0 * i / voice.Length), envelope = Math.Sin(Math.PI * (i % syllableSamples) / syllableSamples);
            phase += 2 * Math.PI * pitchHz / sampleRateHz;
            for (int harmonic = 1; harmonic <= Harmonics; harmonic++)
            {
                double frequencyHz = harmonic * pitchHz;
                double resonance = VowelsHz[i / syllableSamples].Sum(hz => 1 / double.Hypot(1, (frequencyHz - hz) / FormantWidthHz));
                voice[i] += 0.1 * envelope * resonance / Math.Sqrt(harmonic) * Math.Sin(harmonic * phase);
            }
        }

        return new WavAudio(sampleRateHz, [voice]);
    }

    /// <summary>Six channels with true delays. The microphone nearest to the talker hears <see cref="Voice"/> unchanged.</summary>
    public static WavAudio Recording(int sampleRateHz = SampleRateHz)
    {
        var random = new Random(1);
        double[] speech = [.. new double[(int)(LeadSeconds * sampleRateHz)], .. Voice(sampleRateHz).Channels[0]];
        (Position Place, double[] Signal)[] sources =
            [(Talker, speech), .. NoiseSources.Select(place => (place, Signals.WhiteNoise(speech.Length, 0.05, random)))];
        return new WavAudio(sampleRateHz,
        [
            .. Enumerable.Range(0, Table.Count).Select(microphone => sources
                .Select(source => Heard(source.Signal, sampleRateHz, source.Place, microphone))
                .Aggregate(Signals.WhiteNoise(speech.Length, 0.002, random), Signals.Sum)),
        ]);
    }

    public static void WritePositions(string path) => OutputFile.WriteText(path, writer =>
    {
        writer.WriteLine("id,x,y");
        foreach (NamedPosition row in Table.Microphones.Append(new NamedPosition("talker", Talker, 0)))
        {
            writer.WriteLine(FormattableString.Invariant($"{row.Name},{row.Position.X},{row.Position.Y}"));
        }
    });

    /// <summary>Delays by any fraction of a sample, through one transform of the whole signal.</summary>
    private static double[] Heard(double[] signal, int sampleRateHz, Position source, int microphone)
    {
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)signal.Length)];
        Array.ConvertAll(signal, sample => (Complex)sample).CopyTo(spectrum, 0);
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        foreach (var (bin, frequencyHz) in Fourier.FrequencyScale(spectrum.Length, sampleRateHz).Index())
        {
            spectrum[bin] *= Table.Response(source, microphone, frequencyHz);
        }

        Fourier.Inverse(spectrum, FourierOptions.Matlab);
        return [.. spectrum.Take(signal.Length).Select(value => value.Real)];
    }
}
