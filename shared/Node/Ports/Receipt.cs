namespace MeshSolve.Core.Node.Ports;

/// <summary>What became of a datagram. Any but an accepted one has changed nothing.</summary>
internal enum Receipt
{
    /// <summary>Used, or none of this board's business, like a broadcast for another.</summary>
    Accepted,

    /// <summary>Too short, too long, of another version or kind, or holding a value that is not finite.</summary>
    Malformed,

    /// <summary>Made with another key, or damaged on the way.</summary>
    BadTag,

    /// <summary>Genuine, but replayed, repeated, or of another job or epoch.</summary>
    Stale,
}
