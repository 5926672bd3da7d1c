using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Firmware;

/// <summary>The node's two slots, as the files job0 and job1.</summary>
internal sealed class FlashStorage : IStoragePort
{
    public byte[]? Read(int slot, long maxBytes) => FlashFiles.Read(FileName(slot), maxBytes);

    public bool Write(int slot, byte[] bytes) => FlashFiles.Write(FileName(slot), bytes);

    private static string FileName(int slot) => slot == 0 ? "job0" : "job1";
}
