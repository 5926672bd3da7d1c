using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Firmware;

/// <summary>The node's slots, each as a file.</summary>
internal sealed class FlashStorage : IStoragePort
{
    public byte[]? Read(int slot, long maxBytes) => FlashFiles.Read(Slots.FileName(slot), maxBytes);

    /// <summary>littlefs keeps a file's old blocks until the new ones are written. Emptying it first spares the room for both.</summary>
    public bool Write(int slot, byte[] bytes) => FlashFiles.Empty(Slots.FileName(slot)) && FlashFiles.Write(Slots.FileName(slot), bytes);
}
