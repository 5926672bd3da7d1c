using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Jobs;

/// <summary>A job's arrays: an i32 count and the elements. None is made before its count fits both the bytes left and the budget.</summary>
internal static class JobArrays
{
    public static int ReadCount(ByteReader reader, int elementBytes)
    {
        int count = reader.Int32();
        JobRefusedException.Unless(count >= 0 && count <= reader.Remaining / elementBytes, "an array is longer than the job");
        return count;
    }

    public static int[] ReadInts(ByteReader reader, HeapBudget heap)
    {
        int[] values = heap.Ints(ReadCount(reader, 4));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = reader.Int32();
        }

        return values;
    }

    public static short[] ReadShorts(ByteReader reader, HeapBudget heap)
    {
        int count = ReadCount(reader, 2);
        heap.Charge(HeapBudget.ArrayBytes(count, 2));
        short[] values = new short[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = (short)reader.UInt16();
        }

        return values;
    }

    public static float[] ReadFloats(ByteReader reader, HeapBudget heap)
    {
        float[] values = heap.Floats(ReadCount(reader, 4));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (float)Finite(reader.Single());
        }

        return values;
    }

    public static double[] ReadDoubles(ByteReader reader, HeapBudget heap)
    {
        double[] values = heap.Doubles(ReadCount(reader, 8));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Finite(reader.Double());
        }

        return values;
    }

    public static double Finite(double value) => Numbers.IsFinite(value) ? value : throw new JobRefusedException("a number is not finite");

    public static void WriteInts(ByteWriter writer, int[] values)
    {
        writer.Int32(values.Length);
        foreach (int value in values)
        {
            writer.Int32(value);
        }
    }

    public static void WriteShorts(ByteWriter writer, short[] values)
    {
        writer.Int32(values.Length);
        foreach (short value in values)
        {
            writer.UInt16(value);
        }
    }

    public static void WriteFloats(ByteWriter writer, float[] values)
    {
        writer.Int32(values.Length);
        foreach (float value in values)
        {
            writer.Single(value);
        }
    }

    public static void WriteDoubles(ByteWriter writer, double[] values)
    {
        writer.Int32(values.Length);
        foreach (double value in values)
        {
            writer.Double(value);
        }
    }
}
