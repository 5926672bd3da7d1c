using System.Buffers.Binary;
using System.Text;

namespace MeshSolve.Tests.Testbeds.Flashing;

/// <summary>An image of bare assembly headers.</summary>
internal static class SampleImage
{
    /// <summary>As the runtime's source has them.</summary>
    public const uint Core = 0x1549C856, Net = 0x6DFA71D6;

    public static byte[] Bytes =>
    [
        .. Assembly("", Core, nameAt: 0xFCD2),
        .. Assembly("System.Net", Net),
        .. Assembly("MeshSolve.Firmware", checksum: 0),
    ];

    public static byte[] Assembly(string name, uint checksum, ushort nameAt = 1)
    {
        byte[] bytes = [.. "NFMRK1"u8, .. new byte[118], .. Encoding.ASCII.GetBytes($"\0{name}\0")];
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(20), checksum);
        BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(36), nameAt);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(84), 124);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(100), bytes.Length);
        return [.. bytes, .. new byte[-bytes.Length & 3]];
    }
}
