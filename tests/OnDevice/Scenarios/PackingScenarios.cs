using MeshSolve.Core.Node.Stopping;
using MeshSolve.Core.Wire;
using OnDevice.Rig;

namespace OnDevice.Scenarios;

/// <summary>Numbers reach the wire through shifts and casts, which is where the interpreter and .NET differ most.</summary>
[Scenarios]
public static class PackingScenarios
{
    private const int ExponentBits = 0x7F800000;

    [Scenario]
    public static void Zeros_subnormals_and_extremes_keep_their_bits()
    {
        foreach (int bits in new[] { 0, 1, 0x00400000, 0x007FFFFF, 0x00800000, 0x3F800000, 0x3F800001, 0x7F000000, 0x7F7FFFFF })
        {
            KeepsItsBits(bits);
            KeepsItsBits(bits | int.MinValue);
        }
    }

    [Scenario]
    public static void Arbitrary_finite_floats_keep_their_bits()
    {
        var dice = new Dice(seed: 2);
        for (int i = 0; i < 500; i++)
        {
            int bits = dice.NextBits();
            KeepsItsBits((bits & ExponentBits) == ExponentBits ? bits & ~0x00800000 : bits);
        }
    }

    [Scenario]
    public static void Infinity_and_NaN_are_neither_sent_nor_accepted()
    {
        foreach (int bits in new[] { ExponentBits, ExponentBits | int.MinValue, 0x7FC00000, -1 })
        {
            byte[] frame = FrameOf(FloatOf(bits));
            Check.Equal(0, BitConverter.ToInt32(frame, EdgeFrame.HeaderBytes), "what is sent");
            Array.Copy(BitConverter.GetBytes(bits), 0, frame, EdgeFrame.HeaderBytes, 4);
            Check.That(!EdgeFrame.AllFinite(frame, frame.Length), "a frame that holds it to be refused");
        }
    }

    [Scenario]
    public static void Integers_keep_their_sign_and_are_little_endian()
    {
        byte[] bytes = new byte[23];
        new ByteWriter(bytes).Byte(0xFE).UInt16(0xFFFE).Int32(int.MinValue + 2).Int64(long.MinValue + 3).Double(-1.5);
        Check.That(bytes[1] == 0xFE && bytes[3] == 2 && bytes[6] == 0x80 && bytes[7] == 3 && bytes[22] == 0xBF, "the low bytes first");
        ByteReader reader = new ByteReader().Open(bytes, 0, bytes.Length);
        Check.Equal(0xFE, reader.Byte(), "the byte");
        Check.Equal(0xFFFE, reader.UInt16(), "the u16");
        Check.Equal(int.MinValue + 2, reader.Int32(), "the i32");
        Check.Equal(long.MinValue + 3, reader.Int64(), "the i64");
        Check.That(reader.Double() == -1.5 && reader.IsExactlyUsed, "the f64 and nothing more");
    }

    [Scenario]
    public static void Gauge_orders_magnitudes_and_puts_NaN_above_them()
    {
        int previous = -1;
        foreach (double magnitude in new[] { 0, 1e-300, 1e-5, 1, 1.1, 1e300, double.PositiveInfinity, double.NaN })
        {
            int code = Gauge.Encode(magnitude);
            Check.That(previous < code, "rising codes");
            double decoded = Gauge.Decode(code);
            Check.That(code >= Gauge.Overflow || (decoded <= magnitude && magnitude <= 1.07 * decoded), "6% precision");
            previous = code;
        }
    }

    private static float FloatOf(int bits) => BitConverter.ToSingle(BitConverter.GetBytes(bits), 0);

    private static byte[] FrameOf(float value)
    {
        byte[] frame = new byte[EdgeFrame.HeaderBytes + 4];
        EdgeFrame.WriteSlots(frame, EdgeFrame.HeaderBytes, new[] { value }, 1, new int[1], 0, 1);
        return frame;
    }

    private static void KeepsItsBits(int bits)
    {
        byte[] frame = FrameOf(FloatOf(bits)), job = new byte[4];
        Check.Equal(bits, BitConverter.ToInt32(frame, EdgeFrame.HeaderBytes), "the bits in a frame");
        Check.That(EdgeFrame.AllFinite(frame, frame.Length), "the frame to be accepted");
        float[] received = new float[1];
        EdgeFrame.ReadFloats(frame, EdgeFrame.HeaderBytes, received, 0, 1);
        new ByteWriter(job).Single(received[0]);
        Check.Equal(bits, BitConverter.ToInt32(job, 0), "the bits in a job");
    }
}
