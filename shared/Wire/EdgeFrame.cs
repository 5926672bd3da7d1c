using System;

namespace MeshSolve.Core.Wire;

/// <summary>
/// One step's messages for one neighbouring board. This is the only frame of a healthy round, so it is written for the interpreter.
/// <code>
///  2  u16  part: which slice of the link's slots, where they exceed one datagram
///  4  i32  token: the receiver's salt plus its index for this link
///  8  i32  the step plus the sender's salt
/// 12  i32  gauge: the sender's share in the decision to stop
/// 16  f32… the slots; in an EdgeWithPrevious frame, those of the step before follow
///     f64… for a method with a timetable, the slots or nothing
/// </code>
/// Salts are random, new with every job, epoch and boot, and told in a <see cref="HelloFrame"/>. The two of them bind the frame to its
/// job, sender and receiver, and make a recorded frame worthless later.
/// </summary>
internal static class EdgeFrame
{
    public const int PartOffset = 2;
    public const int TokenOffset = 4;
    public const int StepOffset = 8;
    public const int GaugeOffset = 12;

    /// <summary>The fields that <see cref="WriteAddressee"/> writes.</summary>
    public const int AddresseeBytes = StepOffset;

    public const int HeaderBytes = 16;
    public const int OverheadBytes = HeaderBytes + Frame.TagBytes;
    public const int MaxSlotBytes = Limits.MaxDatagramBytes - OverheadBytes;
    public const int MaxFloats = MaxSlotBytes / 4;

    /// <summary>Writes the fields that are the same for every link.</summary>
    public static void WriteStep(byte[] frame, int saltedStep, int gauge)
    {
        frame[StepOffset] = (byte)saltedStep;
        frame[StepOffset + 1] = (byte)(saltedStep >> 8);
        frame[StepOffset + 2] = (byte)(saltedStep >> 16);
        frame[StepOffset + 3] = (byte)(saltedStep >> 24);
        frame[GaugeOffset] = (byte)gauge;
        frame[GaugeOffset + 1] = (byte)(gauge >> 8);
        frame[GaugeOffset + 2] = (byte)(gauge >> 16);
        frame[GaugeOffset + 3] = (byte)(gauge >> 24);
    }

    public static void WriteAddressee(byte[] frame, byte kind, int part, int token)
    {
        frame[0] = Frame.Version;
        frame[1] = kind;
        frame[PartOffset] = (byte)part;
        frame[PartOffset + 1] = (byte)(part >> 8);
        frame[TokenOffset] = (byte)token;
        frame[TokenOffset + 1] = (byte)(token >> 8);
        frame[TokenOffset + 2] = (byte)(token >> 16);
        frame[TokenOffset + 3] = (byte)(token >> 24);
    }

    /// <summary>
    /// Writes the slots that <paramref name="slots"/> lists from <paramref name="first"/> up to <paramref name="end"/>, at least one,
    /// and returns the offset after them. A value that has overflowed goes out as zero: the receiver would refuse it, and the boards must
    /// stay in step until the gauge has told them all of the divergence.
    /// </summary>
    public static int WriteSlots(byte[] frame, int offset, float[] values, int width, int[] slots, int first, int end)
    {
        do
        {
            int i = slots[first] * width, last = i + width;
            do
            {
                long bits = BitConverter.DoubleToInt64Bits(values[i] * Float32.AlignExponent);
                if ((bits & 0x4000000000000000) != 0)
                {
                    bits = 0;
                }

                frame[offset] = (byte)(bits >> 29);
                frame[offset + 1] = (byte)(bits >> 37);
                frame[offset + 2] = (byte)(bits >> 45);
                frame[offset + 3] = (byte)((bits >> 53) | ((bits >> 56) & 0x80));
                offset += 4;
            }
            while (++i < last);
        }
        while (++first < end);

        return offset;
    }

    /// <summary>Whether all floats from the header up to <paramref name="end"/> are finite.</summary>
    public static bool AllFinite(byte[] frame, int end)
    {
        for (int top = HeaderBytes + 3; top < end; top += 4)
        {
            if ((frame[top] & 0x7F) == 0x7F && frame[top - 1] >= 0x80)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Reads at least one float.</summary>
    public static void ReadFloats(byte[] frame, int offset, float[] values, int first, int count)
    {
        values[first] = BitConverter.ToSingle(frame, offset);
        while (--count > 0)
        {
            values[++first] = BitConverter.ToSingle(frame, offset += 4);
        }
    }

    /// <summary>Like <see cref="WriteSlots"/>, but after the header, for any number of slots and with every bit.</summary>
    public static int WriteDoubles(byte[] frame, double[] values, int[] slots, int first, int end)
    {
        int offset = HeaderBytes;
        for (; first < end; first++, offset += 8)
        {
            long bits = BitConverter.DoubleToInt64Bits(values[slots[first]]);
            frame[offset] = (byte)bits;
            frame[offset + 1] = (byte)(bits >> 8);
            frame[offset + 2] = (byte)(bits >> 16);
            frame[offset + 3] = (byte)(bits >> 24);
            frame[offset + 4] = (byte)(bits >> 32);
            frame[offset + 5] = (byte)(bits >> 40);
            frame[offset + 6] = (byte)(bits >> 48);
            frame[offset + 7] = (byte)(bits >> 56);
        }

        return offset;
    }

    public static void ReadDoubles(byte[] frame, double[] values, int first, int count)
    {
        for (int offset = HeaderBytes, end = first + count; first < end; first++, offset += 8)
        {
            values[first] = BitConverter.ToDouble(frame, offset);
        }
    }
}
