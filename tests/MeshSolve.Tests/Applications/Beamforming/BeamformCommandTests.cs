using MeshSolve.Applications.Beamforming;
using MeshSolve.Examples;
using MeshSolve.Formats.Sound;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Applications.Beamforming;

public sealed class BeamformCommandTests : IDisposable
{
    /// <summary>A low rate keeps the bins few, and is not the rate that anything was tuned for.</summary>
    private const int RateHz = 8_000;

    private const string Usual = "all.wav --positions places.csv --noise 0:1.5";

    private static readonly double[][] Channels = ExampleSounds.Recording(RateHz).Channels;

    private readonly ScratchFolder _folder = new();

    public BeamformCommandTests()
    {
        Wav("all.wav", Channels);
        ExampleSounds.WritePositions(_folder.PathOf("places.csv"));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_recording_with_true_delays_comes_out_close_to_the_clean_voice()
    {
        CliRun run = Beamform($"{Usual} --out clean.wav");

        Assert.Equal(0, run.ExitCode);
        Assert.StartsWith("converged", run.Out);
        WavAudio output = WavFile.Read(_folder.PathOf("clean.wav"));
        Assert.Equal((RateHz, 1, Channels[0].Length), (output.SampleRateHz, output.Channels.Length, output.Channels[0].Length));
        double before = FidelityDb(Channels[5]), after = FidelityDb(output.Channels[0]);
        Assert.True(after > before + 15, $"{before} dB, then {after} dB");
    }

    [Fact]
    public void Separate_files_a_noise_file_and_a_lossy_network_give_the_same_sound()
    {
        string files = string.Join(' ', Channels.Select((channel, index) => Wav($"{index}.wav", channel)));
        Wav("noise.wav", [.. Channels.Select(channel => channel[..(RateHz * 3 / 2)])]);
        _folder.Write("bare.csv", "0,0\n0.25,0\n0.5,0\n0,0.25\n0.25,0.25\n0.5,0.25\n");

        CliRun one = Beamform($"{Usual} --on sim --rounds 20 --out one.wav --json");
        Beamform($"{files} --positions bare.csv --talker 0.5,1.2 --noise noise.wav --on sim --rounds 20 --loss 0.3 --out two.wav");

        Assert.Equal(("completed", 6, 129), (one.Status, one.Number("boards"), one.Number("bins")));
        Assert.Null(one.Json.GetProperty("outputSnrDb").GetString());
        Assert.Equal(File.ReadAllBytes(_folder.PathOf("one.wav")), File.ReadAllBytes(_folder.PathOf("two.wav")));
    }

    [Theory]
    [InlineData("lockstep")]
    [InlineData("async")]
    [InlineData("walk")]
    public void The_simulated_scene_reports_its_snr_on_every_schedule(string schedule)
    {
        WavFile.Write(_folder.PathOf("voice.wav"), 1_000, ExampleSounds.Voice(1_000).Channels);

        CliRun run = Beamform($"--simulate voice.wav --relax --method licd --on sim --schedule {schedule} --json");

        Assert.Equal((0, "converged", 9), (run.ExitCode, run.Status, run.Number("boards")));
        Assert.Equal(-8.2, run.Number("inputSnrDb"), 1e-6);
        Assert.Equal(run.Number("centralSnrDb"), run.Number("outputSnrDb"), 0.1);
    }

    [Theory]
    [InlineData("--method minsum", 1, "diverged", false)]
    [InlineData("--method chebyshev --max-rounds 5", 1, "max-rounds", true)]
    [InlineData("--loss 1 --timeout 2", 3, "unreachable", false)]
    public void A_run_that_falls_short_says_so_and_saves_only_usable_weights(string options, int exitCode, string status, bool isSaved)
    {
        CliRun run = Beamform($"{Usual} --on sim {options} --out clean.wav --json");

        Assert.Equal((exitCode, status, isSaved), (run.ExitCode, run.Status, File.Exists(_folder.PathOf("clean.wav"))));
    }

    [Theory]
    [InlineData("", "Give a recording, or --simulate")]
    [InlineData("all.wav --noise 0:1", "Give --positions")]
    [InlineData("all.wav --positions places.csv", "Give --noise")]
    [InlineData("all.wav --simulate all.wav", "cannot go with a recording")]
    [InlineData("all.wav --positions places.csv --noise 0-1", "FROM:TO")]
    [InlineData("all.wav --positions places.csv --noise 2:9", "lasts 3 s")]
    [InlineData("all.wav --positions places.csv --noise 0:0.1", "too little noise")]
    [InlineData($"{Usual} --talker 0.25,0", "line 3: The talker is on top of microphone mic2")]
    [InlineData($"{Usual} --talker 500,1200", "not metres")]
    [InlineData($"{Usual} --talker here", "--talker takes X,Y")]
    [InlineData($"{Usual} --boards 4", "--boards cannot be 4")]
    [InlineData($"{Usual} --frame 333", "even number")]
    [InlineData($"{Usual} --loading -1", "--loading is a share")]
    [InlineData($"{Usual} --channels 0-3", "count from 1 to 6")]
    [InlineData($"{Usual} --channels 2-7", "count from 1 to 6")]
    [InlineData($"{Usual} --channels 1-3,2", "channel 2 twice")]
    [InlineData($"{Usual} --channels 5-2", "runs backwards")]
    [InlineData($"{Usual} --channels 3", "at least 2")]
    [InlineData($"{Usual} --channels 1,,left", "numbers and ranges")]
    [InlineData($"{Usual} --variances", "--variances")]
    [InlineData($"{Usual} --method minsummin", "real systems")]
    [InlineData($"{Usual} --out all.wav", "overwrite the input")]
    [InlineData($"{Usual} --out x.csv", "end its name in .wav")]
    public void Bad_usage_is_refused_with_its_cause(string arguments, string cause) => AssertRefused(arguments, cause);

    [Fact]
    public void Files_that_do_not_go_together_are_named()
    {
        const string Rest = "--positions places.csv --noise 0:1.5";
        Wav("a.wav", Channels[0]);
        Wav("short.wav", Channels[1][1..]);
        Wav("five.wav", Channels[1..]);
        WavFile.Write(_folder.PathOf("fast.wav"), 2 * RateHz, Channels[1]);
        WavFile.Write(_folder.PathOf("fast-noise.wav"), 2 * RateHz, Channels);

        AssertRefused($"a.wav fast.wav {Rest}", "fast.wav: The sample rate is 16000 Hz");
        AssertRefused($"a.wav short.wav {Rest}", "short.wav: The length is 23999 samples");
        AssertRefused($"a.wav five.wav {Rest}", "five.wav: This has 5 channels");
        AssertRefused($"five.wav {Rest}", "lists 6 microphones, but the recording's channel count is 5");
        AssertRefused("all.wav --positions places.csv --noise five.wav", "6 channels, but --noise has 5");
        AssertRefused("all.wav --positions places.csv --noise fast-noise.wav", "that of --noise is 16000 Hz");
    }

    [Fact]
    public void Silence_is_named_even_if_it_is_an_offset_or_a_faint_hiss()
    {
        int samples = Channels[0].Length;
        double[][] deadChannels = [new double[samples], [.. Enumerable.Repeat(0.1, samples)], Signals.WhiteNoise(samples, 2e-5, new(1))];
        foreach (double[] dead in deadChannels)
        {
            Wav("all.wav", [.. Channels[..2], dead, .. Channels[3..]]);
            AssertRefused(Usual, "all.wav, channel 3: The channel is silent.");
        }

        Wav("all.wav", [.. Channels.Select(channel => (double[])[.. new double[2 * RateHz], .. channel])]);
        AssertRefused(Usual, "It is digital silence");
        double[] Dither(int seed) => [.. new Random(seed).GetItems([-1, 0, 1], 2 * RateHz).Select(step => step / 32768.0)];
        Wav("all.wav", [.. Channels.Select((channel, index) => (double[])[.. Dither(index), .. channel])]);
        AssertRefused(Usual, "It is digital silence");
        AssertRefused($"--simulate {Wav("mute.wav", new double[100])}", "mute.wav: The speech is silent");
    }

    [Fact]
    public void Digital_silence_within_the_noise_is_left_out_and_named()
    {
        Wav("all.wav", [.. Channels.Select(channel => (double[])[.. new double[RateHz], .. channel])]);

        CliRun run = Beamform("all.wav --positions places.csv --noise 0:2.5 --on sim --json");

        Assert.Matches(@"About 0\.9\d s of the 2\.5 s of --noise are digital silence", Assert.Single(WarningsOf(run)));
        AssertRefused("all.wav --positions places.csv --noise 0:1.05", "are digital silence. Give");
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(-0.5, 0.01)]
    public void A_copied_channel_is_named_even_if_scaled_and_rounded(double gain, double offset)
    {
        double[] copy = [.. Channels[1].Select(sample => Math.Round(((gain * sample) + offset) * 32768) / 32768)];
        Wav("all.wav", [.. Channels[..4], copy, Channels[5]]);

        AssertRefused(Usual, "Channels 2 and 5 are copies of one another");
        AssertRefused($"{Usual} --channels 2-6", "--channels 2,3,4,6");
        Assert.Equal(0, Beamform($"{Usual} --channels 1-4,6 --on sim").ExitCode);
    }

    [Fact]
    public void Chosen_channels_give_the_sound_of_a_file_that_holds_them_alone()
    {
        double[][] wide = [new double[Channels[0].Length], .. Channels[1..], Channels[0]];
        Wav("wide.wav", wide);
        Wav("noise.wav", [.. wide.Select(channel => channel[..(RateHz * 3 / 2)])]);

        Beamform($"{Usual} --on sim --out one.wav");
        Beamform("wide.wav --channels 7,2-6 --positions places.csv --noise noise.wav --on sim --out two.wav");

        Assert.Equal(File.ReadAllBytes(_folder.PathOf("one.wav")), File.ReadAllBytes(_folder.PathOf("two.wav")));
    }

    [Theory]
    [InlineData("--noise 0:1.5", false)]
    [InlineData("--noise 0:0.25", false)]
    [InlineData("--noise 0:1.5 --talker 0.52,1.2", false)]
    [InlineData("--noise 0:1.5 --talker 0.6,1.2", true)]
    [InlineData("--noise 0:1.5 --talker 0.4,1.2", true)]
    public void The_claimed_gain_does_not_flatter_and_a_cancelled_talker_draws_a_warning(string options, bool isCancelled)
    {
        CliRun run = Beamform($"all.wav --positions places.csv {options} --on sim --out clean.wav --json");

        double trueDb = FidelityDb(WavFile.Read(_folder.PathOf("clean.wav")).Channels[0]) - FidelityDb(Channels[5]);
        Assert.InRange(run.Number("gainDb"), trueDb - 7, trueDb + 2);
        Assert.Equal(isCancelled, WarningsOf(run).Any(warning => warning.Contains("talker is being cancelled")));
    }

    [Fact]
    public void Noise_alone_gets_no_figure_for_the_gain()
    {
        Wav("all.wav", [.. Channels.Select(channel => channel[..(RateHz * 3 / 2)])]);

        CliRun run = Beamform("all.wav --positions places.csv --noise 0:1 --on sim --json");

        Assert.Null(run.Json.GetProperty("gainDb").GetString());
        Assert.StartsWith("No speech stands out", Assert.Single(WarningsOf(run)));
    }

    [Fact]
    public void More_loading_leaves_more_noise()
    {
        double NoiseReductionDb(string loading) => Beamform($"{Usual} --on sim --loading {loading} --json").Number("noiseReductionDb");

        Assert.True(NoiseReductionDb("0") > NoiseReductionDb("0.3") + 6);
    }

    private static IEnumerable<string> WarningsOf(CliRun run) =>
        run.Json.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString());

    private static double FidelityDb(double[] signal)
    {
        double[] voice = ExampleSounds.Voice(RateHz).Channels[0];
        return Signals.RatioDb(voice, [.. signal[^voice.Length..].Zip(voice, (heard, clean) => heard - clean)]);
    }

    private void AssertRefused(string arguments, string cause)
    {
        CliRun run = Beamform(arguments);

        Assert.Contains(cause, run.Error);
        Assert.Equal((2, ""), (run.ExitCode, run.Out));
    }

    private string Wav(string name, params double[][] channels)
    {
        WavFile.Write(_folder.PathOf(name), RateHz, channels);
        return name;
    }

    private CliRun Beamform(string arguments) => CliRun.Of(
    [
        "beamform",
        .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => Path.GetExtension(word) is ".wav" or ".csv" ? _folder.PathOf(word) : word),
    ]);
}
