using MeshSolve.Core.Node.Ports;

namespace OnDevice.Rig;

internal sealed class MemoryFlash : IStoragePort
{
    public int Writes;

    /// <summary>Power fails once the next write has stored this many bytes, or never if it is negative.</summary>
    public int TearAfterBytes = -1;

    private readonly object?[] _slots = new object?[Slots.Count];

    public byte[]? Read(int slot, long maxBytes)
    {
        byte[]? bytes = (byte[]?)_slots[slot];
        return bytes == null || bytes.Length > maxBytes ? null : Bytes.Prefix(bytes, bytes.Length);
    }

    public bool Write(int slot, byte[] bytes)
    {
        bool isTorn = TearAfterBytes >= 0;
        _slots[slot] = Bytes.Prefix(bytes, isTorn && TearAfterBytes < bytes.Length ? TearAfterBytes : bytes.Length);
        TearAfterBytes = -1;
        Writes++;
        return !isTorn;
    }
}
