using System.Numerics;

namespace MeshSolve.Applications.Beamforming;

/// <summary>Estimates the <see cref="Gain"/> on a recording, where speech and noise cannot be had apart. In doubt it claims less.</summary>
/// <remarks>
/// Call what the reference microphone hears less the output the <em>change</em>. If the steering is right, it is noise alone. Whatever of
/// it moves with the speech in the output is distortion, and since the output is nearly clean, that shows far below the noise.
/// </remarks>
/// <param name="scene">The recording.</param>
/// <param name="weighting">How the weights were made.</param>
/// <param name="weights">By bin, then by microphone.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class GainMeter(Scene scene, Weighting weighting, Complex[][] weights, CancellationToken cancellation)
{
    private const int Folds = 5;

    /// <summary>A frame holds speech if its bins have, on average, this many times the noise's power, before or after.</summary>
    private const double SpeechFrame = 2;

    /// <summary>A bin of such a frame holds speech if the output has this many times the noise's power.</summary>
    private const double SpeechCell = 10;

    /// <summary>A rise in a bin's power is no chance if it is this many standard deviations.</summary>
    private const double Deviations = 5;

    private readonly int _bins = scene.Stft.Bins;

    public Gain Measure()
    {
        // The folds' weights are a central solver's. Boards that stopped short do worse than those even on the noise that they fitted.
        Moments[] noise = [.. Sum(scene.NoiseOnly, weights).Zip(UnfittedNoise(), (fitted, unfitted) =>
            fitted.Mean with { Output = Math.Max(fitted.Mean.Output, unfitted.Mean.Output) })];
        double before = noise.Sum(bin => bin.Heard), after = noise.Sum(bin => bin.Output);
        var (frames, cells) = Speech(noise);
        double speech = 0, distortion = 0;
        for (int bin = 0; bin < _bins; bin++)
        {
            double lost = Lost(frames[bin], noise[bin]);
            var (heard, change) = Explained(cells[bin], noise[bin]);
            speech += lost > 0 ? Math.Max(lost, heard) : heard;
            distortion += lost > 0 ? Math.Max(lost, change) : change;
        }

        int count = frames[0].Count;
        return speech > 0 ? Gain.Of(count * before, count * after, speech, Math.Max(0, distortion)) : new Gain(Signals.Db(before / after));
    }

    private static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    /// <summary>
    /// The energies of what is heard, and of the change, that a regression on the output explains, less what it would by chance.
    /// </summary>
    private static (double Heard, double Change) Explained(Moments cells, Moments noise)
    {
        if (cells.Count == 0)
        {
            return (0, 0);
        }

        Complex cross = cells.Cross - (cells.Count * noise.Cross);
        return ((Power(cross + cells.Output) / cells.Output) - noise.Change, (Power(cross) / cells.Output) - noise.Change);
    }

    /// <summary>Speech that is cancelled outright leaves nothing to regress on. Unlike louder noise, it raises the change alone.</summary>
    private double Lost(Moments frames, Moments noise)
    {
        double chance = Deviations * Math.Sqrt((1.0 / frames.Count) + (1.0 / scene.NoiseOnly.Frames.Length));
        double expected = noise.Change * Math.Max(frames.Count, frames.Output / noise.Output);
        return frames.Change > (1 + chance) * expected ? frames.Change - expected : 0;
    }

    /// <summary>Cross-validation: each part of the noise goes through weights that were fitted to the other parts.</summary>
    private Moments[] UnfittedNoise()
    {
        int[] frames = scene.NoiseOnly.Frames;
        var sums = new Moments[_bins];
        foreach (int[] held in frames.Chunk((frames.Length + Folds - 1) / Folds))
        {
            Scene rest = scene with { NoiseOnly = scene.NoiseOnly with { Frames = [.. frames.Except(held)] } };
            Complex[][] fitted = [.. BinSystem.AllOf(rest, weighting, cancellation).Select(bin => bin.CentralWeights())];
            sums = [.. sums.Zip(Sum(scene.NoiseOnly with { Frames = held }, fitted), (one, two) => one + two)];
        }

        return sums;
    }

    /// <summary>For each bin, the sums over the frames that hold speech, and over those in which that bin does.</summary>
    private (Moments[] Frames, Moments[] Cells) Speech(Moments[] noise)
    {
        Moments[] frames = new Moments[_bins], cells = new Moments[_bins];
        foreach (Moments[] frame in Frames(scene.Sound, weights))
        {
            double before = frame.Zip(noise, (cell, mean) => cell.Heard / mean.Heard).Average();
            double after = frame.Zip(noise, (cell, mean) => cell.Output / mean.Output).Average();
            for (int bin = 0; bin < _bins && Math.Max(before, after) > SpeechFrame; bin++)
            {
                frames[bin] += frame[bin];
                cells[bin] += frame[bin].Output > SpeechCell * noise[bin].Output ? frame[bin] : default;
            }
        }

        return (frames, cells);
    }

    private Moments[] Sum(ArraySignal signal, Complex[][] filter) =>
        Frames(signal, filter).Aggregate(new Moments[_bins], (sums, frame) => [.. sums.Zip(frame, (one, two) => one + two)]);

    private IEnumerable<Moments[]> Frames(ArraySignal signal, Complex[][] filter) => signal.Frames.Select(start =>
    {
        cancellation.ThrowIfCancellationRequested();
        Complex[][] frame = signal.FrameAt(start);
        return frame[scene.Array.Reference].Zip(ArraySignal.Combine(frame, filter), Moments.Of).ToArray();
    });

    /// <summary>Sums over some frames of one bin: three powers, and the change times the output's conjugate.</summary>
    private readonly record struct Moments(int Count, double Heard, double Output, double Change, Complex Cross)
    {
        public Moments Mean => new(1, Heard / Count, Output / Count, Change / Count, Cross / Count);

        public static Moments operator +(Moments one, Moments two) => new(
            one.Count + two.Count, one.Heard + two.Heard, one.Output + two.Output, one.Change + two.Change, one.Cross + two.Cross);

        public static Moments Of(Complex heard, Complex output) =>
            new(1, Power(heard), Power(output), Power(heard - output), (heard - output) * Complex.Conjugate(output));
    }
}
