namespace MeshSolve.Core.Wire;

/// <summary>
/// Sets up a link, spreads a new epoch, measures the round trip and tells a neighbour where the sender is.
/// <code>
///  2  u16  sender               22  i32  the sender's salt
///  4  u16  receiver             26  i32  echo: the receiver's salt as last heard, or 0
///  6  u16  the sender's index   30  i32  serial: rises with every ask and hello of the sender
///          for this link        34  i32  the sender's clock, ms
///  8  u8   wants a reply        38  i32  in a reply, the clock of the hello that it answers
///  9  u8   is a reply
/// 10  i64  job                 42  i32  only in a job that survives: a number that is new with each boot
/// 18  i32  epoch
/// </code>
/// </summary>
internal sealed class HelloFrame
{
    public int Sender;
    public int Receiver;
    public int LinkIndex;
    public bool WantsReply;
    public bool IsReply;
    public long JobId;
    public int Epoch;
    public int Salt;
    public int Echo;
    public int Serial;
    public int ClockMs;
    public int EchoedClockMs;

    /// <summary>0 if the frame has none.</summary>
    public int Boot;

    public void Write(ByteWriter writer)
    {
        Frame.Begin(writer, Frame.Hello)
            .UInt16(Sender).UInt16(Receiver).UInt16(LinkIndex).Byte(WantsReply ? 1 : 0).Byte(IsReply ? 1 : 0)
            .Int64(JobId).Int32(Epoch).Int32(Salt).Int32(Echo).Int32(Serial).Int32(ClockMs).Int32(EchoedClockMs);
        if (Boot != 0)
        {
            writer.Int32(Boot);
        }
    }

    public bool Read(ByteReader reader)
    {
        Sender = reader.UInt16();
        Receiver = reader.UInt16();
        LinkIndex = reader.UInt16();
        WantsReply = reader.Byte() != 0;
        IsReply = reader.Byte() != 0;
        JobId = reader.Int64();
        Epoch = reader.Int32();
        Salt = reader.Int32();
        Echo = reader.Int32();
        Serial = reader.Int32();
        ClockMs = reader.Int32();
        EchoedClockMs = reader.Int32();
        Boot = reader.Remaining == 4 ? reader.Int32() : 0;
        return reader.IsExactlyUsed;
    }
}
