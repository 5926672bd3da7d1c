using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Networks.Simulated;

/// <summary>Flash that counts its writes of jobs and of what was set, and can have the power fail in the middle of one.</summary>
internal sealed class SimulatedFlash(Action losePower) : MemoryStorage
{
    public int Writes { get; private set; }

    /// <summary>If set, the next write stores only this share of its bytes, and the board loses power.</summary>
    public double? TearNextWriteAt { get; set; }

    public override bool Write(int slot, byte[] bytes)
    {
        if (slot is Slots.Addresses or Slots.SelfTest)
        {
            return base.Write(slot, bytes);
        }

        Writes++;
        if (TearNextWriteAt is not double share)
        {
            return base.Write(slot, bytes);
        }

        TearNextWriteAt = null;
        base.Write(slot, bytes[..(int)(share * bytes.Length)]);
        losePower();
        return false;
    }
}
