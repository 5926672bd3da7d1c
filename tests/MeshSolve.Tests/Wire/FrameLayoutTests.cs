using System.Security.Cryptography;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;

namespace MeshSolve.Tests.Wire;

/// <summary>Version 1 of the protocol, byte by byte. Released boards and programs depend on these bytes, so they never change.</summary>
public class FrameLayoutTests
{
    [Fact]
    public void An_edge_frame()
    {
        byte[] frame = new byte[24];
        EdgeFrame.WriteStep(frame, saltedStep: 0x0A0B0C0D, gauge: 0x3EE43FF0);
        EdgeFrame.WriteAddressee(frame, Frame.Edge, part: 0x0102, token: -2);
        int end = EdgeFrame.WriteSlots(frame, EdgeFrame.HeaderBytes, [9f, -2.5f, 9f, 1f], width: 1, slots: [3, 1], 0, 2);

        AssertBytes("01 01 0201 FEFFFFFF 0D0C0B0A F03FE43E 0000803F 000020C0", frame[..end]);
    }

    [Fact]
    public void An_ask() => AssertRoundTrip(
        "01 03 0200 04030201 08070605 09000000",
        new AskFrame { Part = 2, Token = 0x01020304, SaltedStep = 0x05060708, Serial = 9 },
        (frame, writer) => frame.Write(writer), (frame, reader) => frame.Read(reader));

    [Fact]
    public void A_hello() => AssertRoundTrip(
        "01 04 0100 0200 0300 01 00 0400000000000080 05000000 06000000 07000000 08000000 09000000 0A000000",
        new HelloFrame
        {
            Sender = 1,
            Receiver = 2,
            LinkIndex = 3,
            WantsReply = true,
            JobId = long.MinValue + 4,
            Epoch = 5,
            Salt = 6,
            Echo = 7,
            Serial = 8,
            ClockMs = 9,
            EchoedClockMs = 10,
        },
        (frame, writer) => frame.Write(writer), (frame, reader) => frame.Read(reader));

    [Fact]
    public void A_hello_of_a_job_that_survives() => AssertRoundTrip(
        "01 04 0000 0000 0000 00 00 0000000000000000 00000000 00000000 00000000 00000000 00000000 00000000 0B000000",
        new HelloFrame { Boot = 11 },
        (frame, writer) => frame.Write(writer), (frame, reader) => frame.Read(reader));

    [Fact]
    public void A_request() => AssertRoundTrip(
        "01 05 FFFF 02000000 0300000000000000 14",
        new RequestFrame { Board = RequestFrame.AnyBoard, Id = 2, Ticket = 3, Verb = Verb.Set },
        (frame, writer) => frame.Write(writer), (frame, reader) => frame.Read(reader));

    [Fact]
    public void A_reply() => AssertRoundTrip(
        "01 06 0100 02000000 0300000000000000 05",
        new ReplyFrame { Board = 1, Id = 2, Ticket = 3, Outcome = Outcome.TooLarge },
        (frame, writer) => frame.Write(writer), (frame, reader) => frame.Read(reader));

    [Fact]
    public void A_status() => AssertRoundTrip(
        "01 06 04 0100000000000000 02000000 03000000 04000000 05000000 000000000000E03F 0600 0700000000000000 0800000000000000" +
        "09000000 0A000000 0B000000 0C000000 0D000000 0E000000 0F 10000000 01 11000000 05 1200000000000000 13000000" +
        "0200 1400 1500 0100 1500",
        new BoardStatus
        {
            State = BoardState.Settled,
            JobId = 1,
            Epoch = 2,
            Salt = 3,
            Step = 4,
            Rounds = 5,
            Residual = 0.5,
            WaitingFor = 6,
            BudgetBytes = 7,
            FreeBytes = 8,
            Resends = 9,
            ControlDatagrams = 10,
            Malformed = 11,
            BadTags = 12,
            Stale = 13,
            SensorFaults = 14,
            Level = 15,
            Version = 16,
            HasNews = true,
            AbsentNeighbours = [20, 21],
            FlappingNeighbours = [21],
            Solves = 17,
            JobFault = Outcome.TooLarge,
            UploadJobId = 18,
            MaxRecordBytes = 19,
        },
        (status, writer) => status.Write(Frame.Begin(writer, Frame.Reply)), (status, reader) => status.Read(reader));

    [Fact]
    public void A_status_of_the_first_release_has_the_first_level()
    {
        var status = new BoardStatus();

        Assert.True(status.Read(new ByteReader().Open(new byte[75], 0, 75)));
        Assert.Equal((1, 0x00_01_00, null), (status.Level, status.Version, status.JobFaultText));
    }

    [Fact]
    public void A_link_entry() => AssertRoundTrip(
        "01 06 0100 901F0100007F0000 0200000000000000 0300000000000000",
        new LinkStatus { Board = 1, Address = Addresses.Loopback(8080), Datagrams = 2, Bytes = 3 },
        (link, writer) => link.Write(Frame.Begin(writer, Frame.Reply)), (link, reader) => link.Read(reader));

    [Fact]
    public void The_tag_is_the_start_of_the_HMAC_of_all_before_it()
    {
        byte[] key = [.. Enumerable.Range(1, HmacTags.KeyBytes).Select(value => (byte)value)];
        byte[] frame = [1, 2, 3, .. new byte[Frame.TagBytes]];
        using var tags = new HmacTags(key);

        tags.Sign(frame, frame.Length);

        Assert.Equal(HMACSHA256.HashData(key, frame.AsSpan(0, 3))[..8], frame[3..]);
    }

    private static void AssertRoundTrip<T>(string hex, T frame, Action<T, ByteWriter> write, Func<T, ByteReader, bool> read)
        where T : new()
    {
        byte[] buffer = new byte[128];
        var writer = new ByteWriter(buffer);
        write(frame, writer);
        AssertBytes(hex, buffer[..writer.Length]);

        var copy = new T();
        Assert.False(read(copy, Frame.Open(new ByteReader(), buffer, writer.Length + Frame.TagBytes - 1)));
        Assert.True(read(copy, Frame.Open(new ByteReader(), buffer, writer.Length + Frame.TagBytes)));
        Assert.Equivalent(frame, copy, strict: true);
    }

    private static void AssertBytes(string hex, byte[] bytes) => Assert.Equal(hex.Replace(" ", ""), Convert.ToHexString(bytes));
}
