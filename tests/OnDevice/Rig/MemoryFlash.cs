using MeshSolve.Core.Node.Ports;

namespace OnDevice.Rig;

internal sealed class MemoryFlash : IStoragePort
{
    public int Writes;

    /// <summary>Power fails once the next write has stored this many bytes, or never if it is negative.</summary>
    public int TearAfterBytes = -1;

    private byte[]? _first;
    private byte[]? _second;

    public byte[]? Read(int slot, long maxBytes)
    {
        byte[]? bytes = slot == 0 ? _first : _second;
        return bytes == null || bytes.Length > maxBytes ? null : Bytes.Prefix(bytes, bytes.Length);
    }

    public bool Write(int slot, byte[] bytes)
    {
        bool isTorn = TearAfterBytes >= 0;
        byte[] stored = Bytes.Prefix(bytes, isTorn && TearAfterBytes < bytes.Length ? TearAfterBytes : bytes.Length);
        _first = slot == 0 ? stored : _first;
        _second = slot == 0 ? _second : stored;
        TearAfterBytes = -1;
        Writes++;
        return !isTorn;
    }
}
