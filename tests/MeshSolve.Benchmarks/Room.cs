using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MeshSolve.Applications.Beamforming;
using MeshSolve.Formats.Sensors;

namespace MeshSolve.Benchmarks;

/// <summary>A box of a room, whose echoes are the sources' mirror images in its walls.</summary>
/// <param name="sampleRateHz">Of all signals.</param>
/// <param name="reflection">The share of the pressure that a wall throws back; 0 is a free field.</param>
internal sealed class Room(int sampleRateHz, double reflection)
{
    public static readonly Position Size = new(6, 5, 3);

    private const int Bounces = 12;

    /// <summary>A delay of a fraction of a sample is a windowed sinc of this many samples to either side.</summary>
    private const int SincSamples = 32;

    /// <summary>What each microphone hears of a source. All signals come <see cref="SincSamples"/> late.</summary>
    public double[][] Hear(double[] signal, Position source, IEnumerable<Position> microphones)
    {
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)(signal.Length + (sampleRateHz / 4)));
        Complex[] spectrum = Transform(signal, length);
        return [.. microphones.Select(microphone =>
        {
            Complex[] heard = [.. Transform(Response(source, microphone), length).Zip(spectrum, Complex.Multiply)];
            Fourier.Inverse(heard, FourierOptions.Matlab);
            return heard.Take(signal.Length).Select(value => value.Real).ToArray();
        })];
    }

    private static Complex[] Transform(double[] signal, int length)
    {
        var spectrum = new Complex[length];
        Array.ConvertAll(signal, sample => (Complex)sample).CopyTo(spectrum, 0);
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        return spectrum;
    }

    private static double Mirror(double at, double side, int image) => (image * side) + (image % 2 == 0 ? at : side - at);

    private double[] Response(Position source, Position microphone)
    {
        double[] response = new double[sampleRateHz / 4];
        int most = reflection > 0 ? Bounces : 0;
        int[] images = [.. Enumerable.Range(-most, (2 * most) + 1)];
        foreach (var (x, y, z) in from x in images from y in images from z in images select (x, y, z))
        {
            int bounces = Math.Abs(x) + Math.Abs(y) + Math.Abs(z);
            var image = new Position(Mirror(source.X, Size.X, x), Mirror(source.Y, Size.Y, y), Mirror(source.Z, Size.Z, z));
            double metres = image.DistanceTo(microphone);
            double at = SincSamples + (metres / MicrophoneArray.SoundMetresPerSecond * sampleRateHz);
            for (int i = (int)at - SincSamples + 1; bounces <= most && i <= at + SincSamples && i < response.Length; i++)
            {
                double window = Math.Pow(Math.Cos(Math.PI * (i - at) / (2 * SincSamples)), 2);
                response[i] += Math.Pow(reflection, bounces) / metres * window * MathNet.Numerics.Trig.Sinc(i - at);
            }
        }

        return response;
    }
}
