namespace MeshSolve.Core.Node.Linking;

/// <summary>The incoming slots that one datagram of a link fills. Most links have a single part.</summary>
internal sealed class Part
{
    public const int FieldCount = 4;

    public readonly int FirstSlot;
    public readonly int Slots;

    /// <summary>The stamp of the newest frame, or −1. In lockstep, only a frame with none missing before it counts.</summary>
    public int Newest;

    /// <summary>In lockstep, the stamp of the last frame that overtook the one before it, or −1.</summary>
    public int Overtaker;

    public Part(int firstSlot, int slots)
    {
        FirstSlot = firstSlot;
        Slots = slots;
    }
}
