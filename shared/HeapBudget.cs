namespace MeshSolve.Core;

/// <summary>
/// Hands out a job's arrays, counts them at the sizes they have on a board, and refuses to go over the budget.
/// The host sizes a job by loading it against an unlimited budget, so its figure cannot drift from the code.
/// </summary>
internal sealed class HeapBudget
{
    public const long Unlimited = long.MaxValue;

    private const int ArrayHeaderBytes = 20;
    private const int HeapBlockBytes = 12;

    private readonly long _limitBytes;

    public HeapBudget(long limitBytes)
    {
        _limitBytes = limitBytes;
    }

    public long UsedBytes { get; private set; }

    public static long ArrayBytes(long length, int elementBytes) =>
        (ArrayHeaderBytes + (length * elementBytes) + HeapBlockBytes - 1) / HeapBlockBytes * HeapBlockBytes;

    public static int ObjectBytes(int fields) => HeapBlockBytes * (1 + fields);

    /// <summary>An array of references spends a heap block on each.</summary>
    public static long ReferenceArrayBytes(long length) => ArrayBytes(length, HeapBlockBytes);

    public void Charge(long bytes)
    {
        if (bytes > _limitBytes - UsedBytes)
        {
            throw new JobRefusedException("the job needs more memory than the board has", isTooLarge: true);
        }

        UsedBytes += bytes;
    }

    public int[] Ints(long length) => new int[Reserve(length, 4)];

    public float[] Floats(long length) => new float[Reserve(length, 4)];

    public double[] Doubles(long length) => new double[Reserve(length, 8)];

    private int Reserve(long length, int elementBytes)
    {
        JobRefusedException.Unless(length >= 0 && length <= int.MaxValue / 8, "an array has an impossible length");
        Charge(ArrayBytes(length, elementBytes));
        return (int)length;
    }
}
