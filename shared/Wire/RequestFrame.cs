namespace MeshSolve.Core.Wire;

/// <summary>What the host wants of a board. From <see cref="Begin"/> on they are commands, which need the board's ticket.</summary>
internal enum Verb
{
    /// <summary>No body. The reply holds a <see cref="BoardStatus"/>.</summary>
    Status = 1,

    /// <summary>i32 first link. The reply holds as many <see cref="LinkStatus"/> as fit.</summary>
    Links = 2,

    /// <summary>u8 <see cref="ResultSection"/>, i32 first index. The reply holds i32 salt, i32 step and as many f64 as fit.</summary>
    Results = 3,

    /// <summary>
    /// Level 2. i32 ms for which the board is to rest after each solve, before news of its own wakes it. The reply holds a
    /// <see cref="BoardStatus"/> whose state is that of the last solve, even if news is waiting.
    /// </summary>
    Rest = 4,

    /// <summary>
    /// Level 2. u16 another board, i64 its address or 0: the board sends one query there. The reply holds i32 queries sent to that board,
    /// i32 answers, and i32 the sum of their round trips in ms.
    /// </summary>
    Ping = 5,

    /// <summary>Level 2. As <see cref="Links"/>, with the longer form of <see cref="LinkStatus"/>.</summary>
    LinkHealth = 6,

    /// <summary>
    /// i32 length of the job that follows in pieces. From level 2 a seal may follow: i64 job, then the tag of that id and the job's bytes.
    /// </summary>
    Begin = 16,

    /// <summary>i32 offset, then bytes of the job.</summary>
    Piece = 17,

    /// <summary>i64 job. The board checks the job, stores it and starts it.</summary>
    Commit = 18,

    /// <summary>No body. The board ends its job and erases it.</summary>
    Stop = 19,

    /// <summary>
    /// i64 job, i32 row within the board, f64 real part, f64 imaginary part: a new entry of b. From level 2 the reply holds i32 ms until it
    /// is in flash, or −1 if the write has failed.
    /// </summary>
    Set = 20,

    /// <summary>i32 ms for which the board takes no sensor reading, so that the host can collect one consistent answer.</summary>
    Hold = 21,

    /// <summary>Level 2. i64 job. If that is the sealed upload in progress, the board returns to its stored job.</summary>
    Abandon = 22,

    /// <summary>Level 2. i32 seed, then a u8 for each analog input to read. The board's <c>Examiner</c> lays out the reply.</summary>
    SelfTest = 23,
}

internal enum ResultSection
{
    Estimates = 0,

    /// <summary>The entries of b that the estimates belong to.</summary>
    Readings = 1,

    Variances = 2,

    /// <summary>Level 2. What each bound sensor read last, whether or not that was used; NaN if it could not be read.</summary>
    Sensors = 3,
}

/// <summary>
/// From the host to a board.
/// <code>
///  2  u16  board, or 0xFFFF for whichever hears it
///  4  i32  id, which the reply repeats
///  8  i64  ticket: the one in the board's last reply
/// 16  u8   verb
/// 17  …    the verb's body
/// </code>
/// A board draws its ticket at random when it boots and moves it on with every command, so no command works twice.
/// </summary>
internal sealed class RequestFrame
{
    public const int AnyBoard = 0xFFFF;
    public const int MaxBodyBytes = Limits.MaxDatagramBytes - 17 - Frame.TagBytes;

    public int Board;
    public int Id;
    public long Ticket;
    public Verb Verb;

    public bool IsCommand => Verb >= Verb.Begin;

    /// <summary>Writes up to the body.</summary>
    public ByteWriter Write(ByteWriter writer) => Frame.Begin(writer, Frame.Request).UInt16(Board).Int32(Id).Int64(Ticket).Byte((int)Verb);

    /// <summary>Reads up to the body.</summary>
    public bool Read(ByteReader reader)
    {
        Board = reader.UInt16();
        Id = reader.Int32();
        Ticket = reader.Int64();
        Verb = (Verb)reader.Byte();
        return !reader.IsOverrun;
    }
}
