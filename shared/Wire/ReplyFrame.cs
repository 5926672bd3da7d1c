namespace MeshSolve.Core.Wire;

internal enum Outcome
{
    Done = 0,

    /// <summary>Nothing was done. The reply has the ticket to try again with.</summary>
    StaleTicket = 1,

    /// <summary>The verb is unknown, or its body makes no sense.</summary>
    BadRequest = 2,

    /// <summary>The board has no job, or not the one that was named.</summary>
    WrongJob = 3,

    /// <summary>No upload has got that far: the board has rebooted or given up on it, or another host has got in between.</summary>
    NoUpload = 4,

    TooLarge = 5,

    /// <summary>The job is damaged, or needs newer firmware.</summary>
    BadJob = 6,

    StorageFailed = 7,

    /// <summary>The row takes its reading from a sensor.</summary>
    BoundToSensor = 8,
}

/// <summary>
/// From a board to the host.
/// <code>
///  2  u16  board
///  4  i32  the request's id
///  8  i64  the ticket for the next command
/// 16  u8   outcome
/// 17  …    the body that the verb asks for
/// </code>
/// </summary>
internal sealed class ReplyFrame
{
    public const int MaxBodyBytes = RequestFrame.MaxBodyBytes;

    public int Board;
    public int Id;
    public long Ticket;
    public Outcome Outcome;

    /// <summary>Writes up to the body.</summary>
    public ByteWriter Write(ByteWriter writer) => Frame.Begin(writer, Frame.Reply).UInt16(Board).Int32(Id).Int64(Ticket).Byte((int)Outcome);

    /// <summary>Reads up to the body.</summary>
    public bool Read(ByteReader reader)
    {
        Board = reader.UInt16();
        Id = reader.Int32();
        Ticket = reader.Int64();
        Outcome = (Outcome)reader.Byte();
        return !reader.IsOverrun;
    }
}
