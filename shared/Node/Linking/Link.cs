using System;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Linking;

/// <summary>What a board knows of one neighbour. These are fields because the interpreter pays for every property call.</summary>
internal sealed class Link
{
    private const int FieldCount = 17;

    public readonly int Board;

    /// <summary>This link's place among the board's links.</summary>
    public readonly int Index;

    public readonly int[] OutgoingSlots;
    public readonly Part[] IncomingParts;

    /// <summary>How a plain edge frame of the first part begins. Copying these bytes is cheaper than writing them.</summary>
    public readonly byte[] Addressee = new byte[EdgeFrame.AddresseeBytes];

    public long Address;

    /// <summary>When its last fresh hello arrived.</summary>
    public long GreetedMs;

    /// <summary>The neighbour has proved that it is in this job and epoch now.</summary>
    public bool IsUp;

    /// <summary>In this epoch the board carries on without the neighbour. Such a link is never up.</summary>
    public bool IsAbsent;

    public int PeerSalt;

    /// <summary>The serial of its last ask or hello.</summary>
    public int PeerSerial;

    /// <summary>The last step for which a gap made the board ask at once.</summary>
    public int AskedStep;

    /// <summary>The last step that the neighbour had to ask for.</summary>
    public int LastLostStep;

    /// <summary>Before this step the link counts as lossy, and each frame repeats the one before.</summary>
    public int LossyUntilStep;

    public int Resends;
    public long Datagrams;
    public long Bytes;

    public Link(Neighbour neighbour, int index, int firstIncomingSlot, int slotsPerPart, HeapBudget heap)
    {
        int parts = (neighbour.IncomingSlots + slotsPerPart - 1) / slotsPerPart;
        heap.Charge(HeapBudget.ObjectBytes(FieldCount) + HeapBudget.ArrayBytes(Addressee.Length, 1));
        heap.Charge(HeapBudget.ReferenceArrayBytes(parts) + ((long)parts * HeapBudget.ObjectBytes(Part.FieldCount)));
        Board = neighbour.Board;
        Index = index;
        Address = neighbour.Address;
        OutgoingSlots = neighbour.OutgoingSlots;
        IncomingParts = new Part[parts];
        for (int part = 0, first = 0; part < parts; part++, first += slotsPerPart)
        {
            IncomingParts[part] = new Part(firstIncomingSlot + first, Numbers.Min(neighbour.IncomingSlots - first, slotsPerPart));
        }
    }

    /// <summary>What the neighbour looks for in frames on this link.</summary>
    public int Token
    {
        get => BitConverter.ToInt32(Addressee, EdgeFrame.TokenOffset);
        set => EdgeFrame.WriteAddressee(Addressee, Frame.Edge, 0, value);
    }
}
