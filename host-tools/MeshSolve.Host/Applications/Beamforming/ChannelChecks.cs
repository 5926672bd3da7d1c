using MathNet.Numerics.Statistics;

namespace MeshSolve.Applications.Beamforming;

/// <summary>Refuses channels that are no microphones of their own. MVDR would make the most of them, and claim a gain for it.</summary>
internal static class ChannelChecks
{
    /// <summary>A channel this far below the loudest is a dead input. MVDR would take it for the cleanest, and use it alone.</summary>
    private const double SilentDb = 60;

    /// <summary>Dither on silence spans two steps of a 16-bit sample.</summary>
    private const double DitherSpan = 2.5 / (1 << 15);

    /// <summary>A channel that leaves this little of another unexplained is its copy, perhaps scaled, inverted or rounded again.</summary>
    private const double CopyDb = 40;

    /// <summary>A comparison looks at no more samples than this, spread over the sound.</summary>
    private const int ComparedSamples = 50_000;

    /// <exception cref="InvalidInputException">A channel is silent or a copy, or the noise is digital silence.</exception>
    public static void Require(Recording recording, Recording noise)
    {
        if (recording.IsDigitalSilence(0, recording.Samples))
        {
            throw new InvalidInputException($"{recording.Origins[0].Path}: The recording is digital silence on every channel.");
        }

        RequireAudible(recording, "");
        if (noise.IsDigitalSilence(0, noise.Samples) || Span(noise) <= Math.Min(DitherSpan, Span(recording) / 100))
        {
            throw new InvalidInputException(
                $"{noise.Origins[0].Path}: Every channel is silent in the --noise stretch. It is digital silence, as an editor or a " +
                "noise gate leaves it, and tells nothing of the noise. Give a stretch in which the room can be heard.");
        }

        RequireAudible(noise, " in the --noise stretch");
        RequireNoCopies(recording, noise);
    }

    private static double Span(Recording sound) => sound.Channels.Max(channel => channel.Max() - channel.Min());

    private static void RequireAudible(Recording sound, string where)
    {
        double[] powers = [.. sound.Channels.Select(channel => channel.PopulationVariance())];
        int silent = Array.FindIndex(powers, power => !(Signals.Db(powers.Max() / power) < SilentDb));
        if (silent >= 0)
        {
            var (path, number) = sound.Origins[silent];
            throw new InvalidInputException(
                $"{path}, channel {number}: The channel is silent{where}. Check that microphone, or leave it out with --channels.");
        }
    }

    /// <summary>One source can reach two microphones alike, so a copy must be one in the noise and in the speech.</summary>
    private static void RequireNoCopies(Recording recording, Recording noise)
    {
        double[][] sound = Array.ConvertAll(recording.Channels, Steps), noiseOnly = Array.ConvertAll(noise.Channels, Steps);
        List<int> left = [.. Enumerable.Range(0, sound.Length)];
        var groups = new List<ChannelOrigin[]>();
        while (left is [var one, ..])
        {
            int[] alike = [one, .. left.Skip(1).Where(two => AreAlike(noiseOnly[one], noiseOnly[two]) && AreAlike(sound[one], sound[two]))];
            left.RemoveAll(alike.Contains);
            groups.Add(Array.ConvertAll(alike, channel => recording.Origins[channel]));
        }

        if (groups.FindAll(group => group.Length > 1) is [_, ..] copies)
        {
            string files = string.Join(", ", copies.SelectMany(group => group).Select(origin => origin.Path).Distinct());
            string names = string.Join(", and so are channels ", copies.Select((group, index) =>
                $"{string.Join(", ", group[..^1].Select(origin => origin.Number))} and {group[^1].Number}" +
                (index == 0 ? " are copies of one another" : "")));
            string remedy = groups.Count > 1
                ? $"Keep the one that is really at its position, as in --channels {string.Join(',', groups.Select(all => all[0].Number))}."
                : "This is one microphone's sound, and beamforming takes at least 2.";
            throw new InvalidInputException($"{files}: Channels {names}. {remedy}");
        }
    }

    /// <summary>Differences of neighbouring samples. They drop offsets and hum, which even separate microphones hear alike.</summary>
    private static double[] Steps(double[] channel)
    {
        int stride = (channel.Length / ComparedSamples) + 1;
        return [.. Enumerable.Range(0, (channel.Length - 1) / stride).Select(i => channel[(i * stride) + 1] - channel[i * stride])];
    }

    private static bool AreAlike(double[] one, double[] two) =>
        1 - Math.Pow(Correlation.Pearson(one, two), 2) < Math.Pow(10, -CopyDb / 10);
}
