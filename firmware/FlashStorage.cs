using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Firmware;

/// <summary>The node's slots, each as a file.</summary>
internal sealed class FlashStorage : IStoragePort
{
    public byte[]? Read(int slot, long maxBytes) => FlashFiles.Read(Slots.FileName(slot), maxBytes);

    public bool Write(int slot, byte[] bytes) => FlashFiles.Write(Slots.FileName(slot), bytes);
}
