namespace MeshSolve.Core.Wire;

/// <summary>
/// "I am waiting for your frame of this step."
/// <code>
///  2  u16  the first part that is missing
///  4  i32  token, as in an edge frame
///  8  i32  the step plus the sender's salt
/// 12  i32  serial: rises with every ask and hello of the sender
/// </code>
/// </summary>
internal sealed class AskFrame
{
    public int Part;
    public int Token;
    public int SaltedStep;
    public int Serial;

    public void Write(ByteWriter writer) => Frame.Begin(writer, Frame.Ask).UInt16(Part).Int32(Token).Int32(SaltedStep).Int32(Serial);

    public bool Read(ByteReader reader)
    {
        Part = reader.UInt16();
        Token = reader.Int32();
        SaltedStep = reader.Int32();
        Serial = reader.Int32();
        return reader.IsExactlyUsed;
    }
}
