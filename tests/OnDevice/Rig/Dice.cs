using MeshSolve.Core.Node.Ports;

namespace OnDevice.Rig;

/// <summary>Seeded numbers that are the same on every runtime. A board's own generator ignores its seed.</summary>
internal sealed class Dice : IRandomPort
{
    private long _state;

    public Dice(int seed)
    {
        _state = seed;
    }

    /// <summary>Scrambles 64 bits, one to one.</summary>
    public static long Mix(long bits)
    {
        bits = (bits + 1) * 6364136223846793005;
        return bits ^ ((bits >> 32) & 0xFFFFFFFF);
    }

    public int NextBits() => (int)(Mix(Mix(++_state)) >> 32);

    public int Below(int limit) => (NextBits() & int.MaxValue) % limit;

    public bool Chance(int percent) => percent > 0 && Below(100) < percent;

    public byte[] Bytes(int count)
    {
        byte[] bytes = new byte[count];
        for (int i = 0; i < count; i++)
        {
            bytes[i] = (byte)NextBits();
        }

        return bytes;
    }
}
