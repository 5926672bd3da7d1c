using MeshSolve.Problems;

namespace MeshSolve.Applications.Beamforming;

/// <summary>Makes a scene of a user's recording.</summary>
internal static class RecordedScene
{
    /// <summary>With twice as many frames as microphones, an estimated covariance costs about 3 dB. With fewer, far more.</summary>
    private const int LeastFramesPerMicrophone = 2;

    private const int AmpleFramesPerMicrophone = 5;

    /// <summary>A weight can undo a delay only if the frame is much longer than the time that sound takes to cross the array.</summary>
    private const int CrossingsPerFrame = 8;

    private const double LongestFrameSeconds = 0.2;

    private const string RowAdvice = "Give a row for each channel, or choose some with --channels.";

    /// <param name="recording">The speech in noise.</param>
    /// <param name="noise">The noise alone.</param>
    /// <param name="geometry">The microphones and the talker.</param>
    /// <param name="frameSamples">The frame's length, unless it is to be chosen.</param>
    /// <exception cref="InvalidInputException">These do not go together, or there is too little noise.</exception>
    public static Scene Build(Recording recording, Recording noise, Geometry geometry, int? frameSamples = null)
    {
        var (array, talker) = geometry;
        int channels = recording.Channels.Length, rateHz = recording.SampleRateHz;
        OptionRules.Require(
            channels == array.Count,
            $"--positions lists {array.Count} microphones, but the recording's channel count is {channels}. {RowAdvice}");
        OptionRules.Require(
            noise.Channels.Length == channels,
            $"The recording has {channels} channels, but --noise has {noise.Channels.Length}. Record both with the same microphones.");
        OptionRules.Require(
            noise.SampleRateHz == rateHz,
            $"The recording's sample rate is {rateHz} Hz, but that of --noise is {noise.SampleRateHz} Hz. Resample them to one rate.");
        OptionRules.Require(
            frameSamples is null || (frameSamples is >= Stft.MinFrameSamples and <= Stft.MaxFrameSamples && frameSamples % 2 == 0),
            $"--frame must be an even number of samples from {Stft.MinFrameSamples} to {Stft.MaxFrameSamples}, not {frameSamples}.");

        ChannelChecks.Require(recording, noise);

        // Lining the channels up on the talker keeps the speech whole however wide the array is. Steering does the fraction of a sample.
        int[] advances = [.. Enumerable.Range(0, channels).Select(index => (int)Math.Round(array.DelaySeconds(talker, index) * rateHz))];
        var stft = new Stft(rateHz, frameSamples ?? ChooseFrame(array, rateHz, noise.Samples - (2 * advances.Max())));
        var noiseOnly = ArraySignal.Of(stft, noise.Channels, advances);
        int wholeFrames = noiseOnly.Frames.Length;
        noiseOnly = noiseOnly with { Frames = [.. noiseOnly.Frames.Where(start => !noise.IsDigitalSilence(start, stft.FrameSamples))] };
        double silentSeconds = (double)(wholeFrames - noiseOnly.Frames.Length) * stft.HopSamples / rateHz;
        FormattableString silence = $"About {silentSeconds:0.##} s of the {noise.Seconds:0.##} s of --noise are digital silence";
        int leastFrames = LeastFramesPerMicrophone * channels;
        double leastSeconds = Math.Ceiling(100.0 * (((leastFrames + 1) * stft.HopSamples) + (2 * noiseOnly.MarginSamples)) / rateHz) / 100;
        OptionRules.Require(
            wholeFrames >= leastFrames,
            $"{noise.Seconds:0.###} s is too little noise to estimate its covariance. Give --noise {leastSeconds} s or more.");
        OptionRules.Require(noiseOnly.Frames.Length >= leastFrames, $"{silence}. Give {leastSeconds} s or more of the room's noise.");
        var sound = ArraySignal.Of(stft, recording.Channels, advances);
        return new Scene(array, talker, array.Steering(talker, stft, advances), noiseOnly, sound)
        {
            Warnings = silentSeconds > 0 ? [FormattableString.Invariant($"{silence}, and were left out.")] : [],
        };
    }

    /// <summary>The power of two nearest to the usual frame, doubled for a wide array as long as there is noise enough.</summary>
    private static int ChooseFrame(MicrophoneArray array, int rateHz, int noiseSamples)
    {
        double wanted = CrossingsPerFrame * array.WidthMetres / MicrophoneArray.SoundMetresPerSecond * rateHz;
        double longest = Math.Min(LongestFrameSeconds * rateHz, 2.0 * noiseSamples / ((AmpleFramesPerMicrophone * array.Count) + 1));
        double frame = Math.Pow(2, Math.Round(Math.Log2(Stft.UsualFrameSeconds * rateHz)));
        while (frame < wanted && 2 * frame <= longest)
        {
            frame *= 2;
        }

        return (int)Math.Clamp(frame, Stft.MinFrameSamples, Stft.MaxFrameSamples);
    }
}
