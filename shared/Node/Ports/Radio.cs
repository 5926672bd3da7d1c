using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Ports;

/// <summary>The node's one outgoing buffer: a frame is written into it, tagged and sent.</summary>
internal sealed class Radio
{
    public readonly byte[] Buffer = new byte[Limits.MaxDatagramBytes];
    public readonly ByteWriter Writer;
    public readonly IDatagramPort Datagrams;
    public readonly ITagPort Tags;

    public Radio(NodePorts ports, long broadcastAddress)
    {
        Writer = new ByteWriter(Buffer);
        Datagrams = ports.Datagrams;
        Tags = ports.Tags;
        BroadcastAddress = broadcastAddress;
    }

    /// <summary>Where to call for a neighbour that may have moved, or 0 for nowhere.</summary>
    public long BroadcastAddress { get; }

    /// <summary>Sends what <see cref="Writer"/> holds.</summary>
    public void Send(long address)
    {
        int length = Writer.Length + Frame.TagBytes;
        Tags.Sign(Buffer, length);
        Datagrams.Send(Buffer, length, address);
    }
}
