using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node;

/// <summary>Drives a node in real time, on a board or in a process. It sleeps in the socket whenever the node has nothing to do.</summary>
internal sealed class NodeLoop
{
    /// <summary>A turn never waits longer, so that the caller can stop or supervise the loop.</summary>
    public const int MaxWaitMs = 250;

    /// <summary>A flood of datagrams cannot keep the node from its own work.</summary>
    private const int MaxDatagramsPerTurn = 32;

    private readonly BoardNode _node;
    private readonly IReceivePort _receiver;
    private readonly IClock _clock;

    /// <summary>One byte more than a frame, so that an oversized datagram shows as one.</summary>
    private readonly byte[] _buffer = new byte[Limits.MaxDatagramBytes + 1];

    /// <summary>Starts the node.</summary>
    public NodeLoop(BoardNode node, IReceivePort receiver, IClock clock)
    {
        _node = node;
        _receiver = receiver;
        _clock = clock;
        node.Start(clock.NowMs);
    }

    /// <summary>Lets the node work, then waits for datagrams until it is due again. Call this for ever.</summary>
    public void Turn()
    {
        BoardNode node = _node;
        IReceivePort receiver = _receiver;
        byte[] buffer = _buffer;
        long dueMs = node.Poll(_clock.NowMs), nowMs = _clock.NowMs, waitMs = dueMs - nowMs;
        int length = receiver.Receive(buffer, waitMs <= 0 ? 0 : waitMs < MaxWaitMs ? (int)waitMs : MaxWaitMs, out long from);
        for (int received = 1; length >= 0; received++)
        {
            // Taking in an edge frame does not depend on the time, and reading the clock costs as much as an edge update.
            node.Receive(buffer, length, from, buffer[1] == Frame.Edge ? nowMs : nowMs = _clock.NowMs);
            length = received < MaxDatagramsPerTurn ? receiver.Receive(buffer, 0, out from) : -1;
        }
    }
}
