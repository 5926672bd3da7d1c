using System.Numerics;
using MathNet.Numerics.Distributions;
using MeshSolve.Applications.Beamforming;
using MeshSolve.Examples;
using MeshSolve.Formats.Sensors;
using MeshSolve.Formats.Sound;

namespace MeshSolve.Benchmarks;

/// <summary>
/// What the beamformer's loading gains and loses, in simulated rooms where speech and noise are known apart, and how near the summary's
/// estimate comes to the truth. The weights are a central solver's. The argument, if any, is a WAV file of speech.
/// </summary>
internal static class LoadingBenchmark
{
    private const int Seeds = 6;
    private const int Microphones = 6;
    private const double NoiseSeconds = 2;
    private const double HissDb = -45;
    private const double GainErrorDb = 1;
    private const double EchoReflection = 0.7;

    private static readonly double[] Loadings = [0, 1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2, 1e-1];
    private static readonly Position Centre = new(2.8, 2.4, 1);

    public static void Run(string[] paths)
    {
        WavAudio speech = paths is [var path] ? WavFile.Read(path) : ExampleSounds.Voice();
        var scenes = (
            from width in new[] { 0.1, 0.5, 2 }
            from hasEchoes in new[] { false, true }
            from hasGainErrors in new[] { false, true }
            select (
                Name: new[] { $"{width} m", hasEchoes ? "yes" : "no", hasGainErrors ? "yes" : "no" },
                Trials: Enumerable.Range(1, Seeds).Select(seed => Trial(speech, width, hasEchoes, hasGainErrors, seed)).ToArray()))
            .ToArray();
        foreach (var (title, figure) in new (string, Func<Score, double>)[]
        {
            ("Gain in SNR, dB", score => score.SnrGainDb),
            ("Gain in fidelity to the direct sound, dB", score => score.FidelityGainDb),
        })
        {
            Console.WriteLine($"\n{title}, by loading");
            Markdown.Header(["Array", "Echoes", "Gain errors", .. Loadings.Select(loading => $"{loading}")]);
            double[][] means =
                [.. scenes.Select(scene => Loadings.Select((_, i) => scene.Trials.Average(trial => figure(trial[i]))).ToArray())];
            foreach (var (scene, row) in scenes.Zip(means))
            {
                Markdown.Row([.. scene.Name, .. row.Select(db => $"{db:0.0}")]);
            }

            Markdown.Row(["Mean shortfall", "", "", .. Loadings.Select((_, i) => $"{means.Average(row => row.Max() - row[i]):0.0}")]);
            Markdown.Row(["Worst shortfall", "", "", .. Loadings.Select((_, i) => $"{means.Max(row => row.Max() - row[i]):0.0}")]);
        }

        Console.WriteLine("\nThe summary's gain less the true one, dB, at the default loading");
        Markdown.Header("Array", "Echoes", "Gain errors", "True gain", "Least", "Most", "Warned");
        foreach (var (name, trials) in scenes)
        {
            Score[] scores = [.. trials.Select(trial => trial[Array.IndexOf(Loadings, Weighting.DefaultLoading)])];
            double?[] excess = [.. scores.Select(score => score.Claim!.NetDb - score.NetDb)];
            string warned = $"{scores.Count(score => score.Claim!.Warning is not null)} of {Seeds}";
            Markdown.Row([.. name, $"{scores.Average(score => score.NetDb):0.0}", $"{excess.Min():0.0}", $"{excess.Max():0.0}", warned]);
        }
    }

    /// <summary>A ring of microphones, a talker and two noise sources at an SNR of 0 dB. Gives a score for each loading.</summary>
    private static Score[] Trial(WavAudio speech, double width, bool hasEchoes, bool hasGainErrors, int seed)
    {
        var random = new Random(seed);
        int rateHz = speech.SampleRateHz, lead = (int)(NoiseSeconds * rateHz);
        Position Around(double radius, double turns, double height) => new(
            Centre.X + (radius * Math.Cos(Math.Tau * turns)), Centre.Y + (radius * Math.Sin(Math.Tau * turns)), Centre.Z + height);
        Position[] ring = [.. Enumerable.Range(0, Microphones).Select(index => Around(width / 2, (double)index / Microphones, 0))];
        double bearing = random.NextDouble();
        Position talker = Around((width / 2) + 0.7, bearing, 0.3);
        int reference = Array.IndexOf(ring, ring.MinBy(talker.DistanceTo));

        var room = new Room(rateHz, hasEchoes ? EchoReflection : 0);
        double[] voice = [.. new double[lead], .. speech.Channels[0]];
        double[][] sound = room.Hear(voice, talker, ring);
        double[][] Source(double turns) =>
            room.Hear(Rumble(voice.Length, random), Around(2, bearing + turns + (0.25 * random.NextDouble()), 0.5), ring);
        double[][] noise = [.. Source(0.15).Zip(Source(0.6), Signals.Sum)];
        double hiss = Math.Sqrt(Signals.Energy(noise[reference]) / voice.Length) * Math.Pow(10, HissDb / 20);
        double level = Math.Pow(10, Signals.RatioDb(sound[reference][lead..], noise[reference][lead..]) / 20);
        for (int index = 0; index < Microphones; index++)
        {
            double gain = Math.Pow(10, Normal.Sample(random, 0, hasGainErrors ? GainErrorDb : 0) / 20);
            sound[index] = Times(gain, sound[index]);
            noise[index] = Times(gain * level, Signals.Sum(noise[index], Signals.WhiteNoise(voice.Length, hiss, random)));
        }

        var geometry = new Geometry(new([.. ring.Select(place => new NamedPosition("", place, 0))], reference), talker);
        Recording Of(IEnumerable<double[]> channels) => new(rateHz, [.. channels], new ChannelOrigin[Microphones]);
        Recording mixed = Of(sound.Zip(noise, Signals.Sum)), noiseOnly = mixed.Stretch(0, NoiseSeconds);
        Scene scene = RecordedScene.Build(mixed, noiseOnly, geometry);
        Complex[][][] weights =
            [.. Loadings.Select(loading => BinSystem.AllOf(scene, new(loading)).Select(bin => bin.CentralWeights()).ToArray())];
        double[][] Filtered(double[][] channels) =>
            [.. RecordedScene.Build(Of(channels), noiseOnly, geometry).Sound.Filter(weights).Select(output => output[lead..])];

        double[] direct = new Room(rateHz, 0).Hear(voice, talker, [ring[reference]])[0][lead..];
        double[] heard = sound[reference][lead..], heardNoise = noise[reference][lead..];
        double fidelityDb = FidelityDb(mixed.Channels[reference][lead..], direct);
        return [.. Filtered(sound).Zip(Filtered(noise)).Select((output, index) => new Score(
            Signals.RatioDb(output.First, output.Second),
            FidelityDb(Signals.Sum(output.First, output.Second), direct) - fidelityDb,
            Signals.RatioDb(heardNoise, Signals.Difference(Signals.Sum(output.First, output.Second), heard)),
            Loadings[index] == Weighting.DefaultLoading ? new GainMeter(scene, new(), weights[index], default).Measure() : null))];
    }

    /// <summary>Noise that falls by 6 dB an octave from about 500 Hz at 16 kHz, as that of fans and voices does.</summary>
    private static double[] Rumble(int samples, Random random)
    {
        double state = 0;
        return Array.ConvertAll(Signals.WhiteNoise(samples, 1, random), sample => state = (0.82 * state) + sample);
    }

    /// <summary>The scale-invariant signal-to-distortion ratio: noise, echoes and colouring all count against it.</summary>
    private static double FidelityDb(double[] signal, double[] wanted)
    {
        double[] fitted = Times(signal.Zip(wanted, (one, two) => one * two).Sum() / Signals.Energy(wanted), wanted);
        return Signals.RatioDb(fitted, Signals.Difference(signal, fitted));
    }

    private static double[] Times(double gain, double[] signal) => Array.ConvertAll(signal, sample => gain * sample);

    private sealed record Score(double SnrGainDb, double FidelityGainDb, double NetDb, Gain? Claim);
}
