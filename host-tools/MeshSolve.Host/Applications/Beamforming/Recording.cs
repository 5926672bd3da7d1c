using MeshSolve.Formats.Sound;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Applications.Beamforming;

/// <summary>One channel for each microphone, all of one rate and length.</summary>
/// <param name="SampleRateHz">The rate.</param>
/// <param name="Channels">The samples.</param>
/// <param name="Origins">Where each channel came from, for messages.</param>
internal sealed record Recording(int SampleRateHz, double[][] Channels, ChannelOrigin[] Origins)
{
    /// <summary>What had to be assumed about the files.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public int Samples => Channels[0].Length;

    public double Seconds => (double)Samples / SampleRateHz;

    /// <summary>Reads one multichannel WAV file, or one file for each microphone.</summary>
    /// <exception cref="InvalidInputException">The files do not go together.</exception>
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

        double[][] channels = [.. files.SelectMany(file => file.Channels)];
        ChannelOrigin[] origins = [.. channels.Select((_, index) => new ChannelOrigin(paths[files.Length > 1 ? index : 0], index + 1))];
        return new Recording(rateHz, channels, origins) { Notes = [.. files.Select(file => file.Note).OfType<string>()] };
    }

    /// <summary>The stretch that --noise names.</summary>
    /// <exception cref="InvalidInputException">It is not within the recording.</exception>
    public Recording Stretch(double fromSeconds, double toSeconds)
    {
        double first = Math.Round(fromSeconds * SampleRateHz), end = Math.Round(toSeconds * SampleRateHz);
        Require(
            first >= 0 && first < end && end <= Samples,
            $"--noise {fromSeconds}:{toSeconds} must run forwards and lie within the recording, which lasts {Seconds:0.###} s.");
        return this with { Channels = [.. Channels.Select(channel => channel[(int)first..(int)end])] };
    }

    /// <summary>Whether every channel stands still for a number of samples, as where an editor or a noise gate has been.</summary>
    public bool IsDigitalSilence(int start, int samples) =>
        Array.TrueForAll(Channels, channel => !channel.AsSpan(start, samples).ContainsAnyExcept(channel[start]));
}

/// <param name="Path">The file.</param>
/// <param name="Number">The channel's number from 1, as --channels counts.</param>
internal readonly record struct ChannelOrigin(string Path, int Number);
