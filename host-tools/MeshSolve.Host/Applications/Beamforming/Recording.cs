using MathNet.Numerics.Statistics;
using MeshSolve.Formats;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Applications.Beamforming;

/// <summary>One channel for each microphone, all of one rate and length, and none silent.</summary>
/// <param name="SampleRateHz">The rate.</param>
/// <param name="Channels">The samples.</param>
/// <param name="Origins">Where each channel came from, for messages.</param>
internal sealed record Recording(int SampleRateHz, double[][] Channels, string[] Origins)
{
    /// <summary>A channel this far below the loudest is a dead input. MVDR would take it for the cleanest, and use it alone.</summary>
    private const double SilentDb = 60;

    public int Samples => Channels[0].Length;

    public double Seconds => (double)Samples / SampleRateHz;

    /// <summary>Reads one multichannel WAV file, or one file for each microphone.</summary>
    /// <exception cref="InvalidInputException">The files do not go together, or a channel is silent.</exception>
    public static Recording Read(IReadOnlyList<string> paths)
    {
        WavAudio[] files = [.. paths.Select(WavFile.Read)];
        var (rateHz, samples) = (files[0].SampleRateHz, files[0].Channels[0].Length);
        foreach (var (path, file) in paths.Zip(files))
        {
            Require(
                files.Length == 1 || file.Channels.Length == 1,
                $"{path}: This has {file.Channels.Length} channels. Give one multichannel file, or one mono file for each microphone.");
            Require(
                file.SampleRateHz == rateHz,
                $"{path}: The sample rate is {file.SampleRateHz} Hz, but that of {paths[0]} is {rateHz} Hz. Resample them to one rate.");
            Require(
                file.Channels[0].Length == samples,
                $"{path}: The length is {file.Channels[0].Length} samples, but that of {paths[0]} is {samples}. Cut them to match.");
        }

        string[] origins = files.Length > 1 ? [.. paths] : [.. files[0].Channels.Select((_, index) => $"{paths[0]}, channel {index + 1}")];
        return new Recording(rateHz, [.. files.SelectMany(file => file.Channels)], origins).Audible("");
    }

    /// <summary>The stretch that --noise names.</summary>
    /// <exception cref="InvalidInputException">It is not within the recording, or a channel is silent there.</exception>
    public Recording Stretch(double fromSeconds, double toSeconds)
    {
        double first = Math.Round(fromSeconds * SampleRateHz), end = Math.Round(toSeconds * SampleRateHz);
        Require(
            first >= 0 && first < end && end <= Samples,
            $"--noise {fromSeconds}:{toSeconds} must run forwards and lie within the recording, which lasts {Seconds:0.###} s.");
        return (this with { Channels = [.. Channels.Select(channel => channel[(int)first..(int)end])] }).Audible(" in the --noise stretch");
    }

    private Recording Audible(string where)
    {
        double[] powers = [.. Channels.Select(channel => channel.PopulationVariance())];
        double floor = powers.Max() * Math.Pow(10, -SilentDb / 10);
        int silent = Array.FindIndex(powers, power => !(power > floor));
        return silent < 0 ? this : throw new InvalidInputException(
            $"{Origins[silent]}: The channel is silent{where}. Check that microphone, or leave out its channel and its position.");
    }
}
