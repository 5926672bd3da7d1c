using System.Numerics;

namespace MeshSolve.Applications.Beamforming;

/// <summary>What all the microphones hear. Frames are made as they are needed, so a long recording's spectra are never all held.</summary>
/// <param name="Stft">The transform.</param>
/// <param name="Samples">The signal's length.</param>
/// <param name="FrameAt">The frame that starts at a sample: by microphone, then by bin.</param>
/// <param name="MarginSamples">This near to either end, some microphone has no signal.</param>
internal sealed record ArraySignal(Stft Stft, int Samples, Func<int, Complex[][]> FrameAt, int MarginSamples = 0)
{
    /// <summary>The first samples of the frames that a measurement rests on: unless fewer are set, all that are whole.</summary>
    public int[] Frames { get; init; } = [.. Stft.StartsInside(Samples, MarginSamples)];

    /// <summary>Recorded channels, each moved forward in time by a number of samples.</summary>
    public static ArraySignal Of(Stft stft, double[][] channels, int[] advanceSamples) => new(
        stft,
        channels[0].Length,
        start => [.. channels.Select((channel, microphone) => stft.Analyse(channel, start + advanceSamples[microphone]))],
        advanceSamples.Max(Math.Abs));

    /// <summary>wᴴ Y in each bin of one frame.</summary>
    public static Complex[] Combine(Complex[][] frame, Complex[][] weights)
    {
        var bins = new Complex[weights.Length];
        for (int bin = 0; bin < bins.Length; bin++)
        {
            for (int microphone = 0; microphone < frame.Length; microphone++)
            {
                bins[bin] += Complex.Conjugate(weights[bin][microphone]) * frame[microphone][bin];
            }
        }

        return bins;
    }

    /// <summary>For each bin, the mean of Y Yᴴ over the <see cref="Frames"/>.</summary>
    public Complex[][,] Covariances(int microphones, CancellationToken cancellation = default)
    {
        Complex[][,] covariances = [.. Enumerable.Range(0, Stft.Bins).Select(_ => new Complex[microphones, microphones])];
        double share = 1.0 / Frames.Length;
        foreach (int start in Frames)
        {
            cancellation.ThrowIfCancellationRequested();
            Complex[][] frame = FrameAt(start);
            for (int bin = 0; bin < Stft.Bins; bin++)
            {
                for (int row = 0; row < microphones; row++)
                {
                    for (int column = 0; column < microphones; column++)
                    {
                        covariances[bin][row, column] += frame[row][bin] * Complex.Conjugate(frame[column][bin]) * share;
                    }
                }
            }
        }

        return covariances;
    }

    /// <summary>The signal wᴴ Y for each set of weights, in one pass. A set goes by bin, then by microphone.</summary>
    public double[][] Filter(IReadOnlyList<Complex[][]> weightSets, CancellationToken cancellation = default)
    {
        double[][] outputs = [.. weightSets.Select(_ => new double[Samples])];
        foreach (int start in Stft.StartsCovering(Samples))
        {
            cancellation.ThrowIfCancellationRequested();
            Complex[][] frame = FrameAt(start);
            foreach (var (weights, output) in weightSets.Zip(outputs))
            {
                Stft.OverlapAdd(Combine(frame, weights), output, start);
            }
        }

        return outputs;
    }
}
