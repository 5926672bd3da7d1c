using System;

namespace MeshSolve.Core.Node.Stopping;

/// <summary>
/// Two magnitudes in 32 bits: how far the estimates still move (high half) and the largest estimate (low half). Each is the top 16 bits of
/// a double, so it is good to 6% at any scale and orders as an integer.
/// </summary>
internal static class Gauge
{
    /// <summary>From here on the code is that of infinity or NaN.</summary>
    public const int Overflow = 0x7FF0;

    /// <summary>Above every number, so that it wins every merge.</summary>
    public const int IllPosed = 0x7FFF;

    public static int Encode(double magnitude) => (int)((BitConverter.DoubleToInt64Bits(magnitude) >> 48) & 0x7FFF);

    public static double Decode(int code) => BitConverter.Int64BitsToDouble((long)code << 48);

    public static int Of(int movement, int size) => (movement << 16) | size;

    public static int Movement(int gauge) => (gauge >> 16) & 0x7FFF;

    public static int Size(int gauge) => gauge & 0x7FFF;

    /// <summary>The larger movement with the larger size.</summary>
    public static int Merge(int a, int b)
    {
        int highA = a & 0x7FFF0000, highB = b & 0x7FFF0000, lowA = a & 0x7FFF, lowB = b & 0x7FFF;
        return (highA < highB ? highB : highA) | (lowA < lowB ? lowB : lowA);
    }
}
