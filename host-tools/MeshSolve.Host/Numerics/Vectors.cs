using System.Runtime.Intrinsics;

namespace MeshSolve.Numerics;

/// <summary>
/// The few operations on dense vectors that the Krylov methods need. They work four numbers at a time whatever the processor's own
/// width, so sums round alike everywhere and a problem gets the same plan on every machine.
/// </summary>
internal static class Vectors
{
    private const int Lanes = 4;

    /// <summary>The same pseudo-random vector every time, uniform in [−1, 1], so that it leans on every eigenvector.</summary>
    public static double[] Probe(int length)
    {
        var random = new Random(0x5EED);
        return [.. Enumerable.Range(0, length).Select(_ => (2 * random.NextDouble()) - 1)];
    }

    public static double Dot(double[] x, double[] y)
    {
        var sums = Vector256<double>.Zero;
        int i = 0;
        for (; i + Lanes <= x.Length; i += Lanes)
        {
            sums += Vector256.Create(x, i) * Vector256.Create(y, i);
        }

        double sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>y += factor · x.</summary>
    public static void AddScaled(double[] y, double factor, double[] x) => Combine(y, y, factor, x);

    /// <summary>result = y + factor · x. The result may be either of the others.</summary>
    public static void Combine(double[] result, double[] y, double factor, double[] x)
    {
        int i = 0;
        for (; i + Lanes <= result.Length; i += Lanes)
        {
            (Vector256.Create(y, i) + (factor * Vector256.Create(x, i))).CopyTo(result, i);
        }

        for (; i < result.Length; i++)
        {
            result[i] = y[i] + (factor * x[i]);
        }
    }

    public static void Divide(double[] x, double divisor)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] /= divisor;
        }
    }

    /// <summary>NaN anywhere makes it NaN.</summary>
    public static double MaxAbs(double[] x) => Math.Abs(x.Aggregate(0.0, Math.MaxMagnitude));
}
