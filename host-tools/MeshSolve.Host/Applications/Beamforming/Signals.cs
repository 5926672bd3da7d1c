using MathNet.Numerics.Distributions;

namespace MeshSolve.Applications.Beamforming;

/// <summary>Small sums over samples.</summary>
internal static class Signals
{
    public static double Energy(double[] signal) => signal.Sum(sample => sample * sample);

    public static double RatioDb(double[] signal, double[] other) => Db(Energy(signal) / Energy(other));

    public static double Db(double powerRatio) => 10 * Math.Log10(powerRatio);

    public static double[] Sum(double[] signal, double[] other) => [.. signal.Zip(other, (one, two) => one + two)];

    public static double[] Difference(double[] signal, double[] other) => [.. signal.Zip(other, (one, two) => one - two)];

    public static double[] WhiteNoise(int samples, double deviation, Random random)
    {
        double[] noise = new double[samples];
        Normal.Samples(random, noise, 0, deviation);
        return noise;
    }
}
