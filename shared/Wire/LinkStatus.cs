namespace MeshSolve.Core.Wire;

/// <summary>
/// One entry in the reply to <see cref="Verb.Links"/>. The last two fields are only in that to <see cref="Verb.LinkHealth"/>.
/// <code>
///  0  u16  the neighbour
///  2  i64  its address, as the board last heard it
/// 10  i64  edge frames sent to it, resends included
/// 18  i64  their bytes
/// 26  i32  how many of those frames were resends
/// 30  u8   1 if the link is up
/// </code>
/// </summary>
internal sealed class LinkStatus
{
    public const int EntryBytes = 26;
    public const int PerReply = ReplyFrame.MaxBodyBytes / EntryBytes;
    public const int WithHealthPerReply = ReplyFrame.MaxBodyBytes / (EntryBytes + 5);

    public int Board;
    public long Address;
    public long Datagrams;
    public long Bytes;
    public int Resends;
    public bool IsUp;

    public void Write(ByteWriter writer) => writer.UInt16(Board).Int64(Address).Int64(Datagrams).Int64(Bytes);

    public void WriteHealth(ByteWriter writer) => writer.Int32(Resends).Byte(IsUp ? 1 : 0);

    public bool Read(ByteReader reader)
    {
        Board = reader.UInt16();
        Address = reader.Int64();
        Datagrams = reader.Int64();
        Bytes = reader.Int64();
        return !reader.IsOverrun;
    }

    public bool ReadHealth(ByteReader reader)
    {
        Resends = reader.Int32();
        IsUp = reader.Byte() != 0;
        return !reader.IsOverrun;
    }
}
