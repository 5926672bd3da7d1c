namespace MeshSolve.Core.Wire;

/// <summary>What a board is doing. From <see cref="Settled"/> on it has stopped by itself, and sleeps until a reading changes.</summary>
internal enum BoardState
{
    Idle = 0,
    Uploading = 1,

    /// <summary>It has a job, and has yet to hear from some neighbour.</summary>
    Linking = 2,
    Running = 3,

    /// <summary>The boards judge the estimates to be within the tolerance. Only the host can verify that.</summary>
    Settled = 4,

    /// <summary>The estimates have stopped improving short of the tolerance.</summary>
    Stalled = 5,
    Diverged = 6,
    IllPosed = 7,
    OutOfRounds = 8,
}

/// <summary>
/// The body of the reply to <see cref="Verb.Status"/>. A later version may append fields.
/// <code>
///  0  u8   state                      35  i64  memory budget, bytes
///  1  i64  job, or 0                  43  i64  free memory, bytes
///  9  i32  epoch                      51  i32  resent edge frames
/// 13  i32  salt                       55  i32  asks and hellos sent
/// 17  i32  step                       59  i32  frames rejected as malformed
/// 21  i32  rounds since it last woke  63  i32  … for their tag
/// 25  f64  residual                   67  i32  … as replayed, repeated or of another job
/// 33  u16  the neighbour that it      71  i32  failed sensor readings
///          waits for, or 0xFFFF
/// From level 2:
/// 75  u8   level                      85  u8   why the stored job was not loaded
/// 76  i32  firmware version           86  i64  the job of a sealed upload, or 0
/// 80  u8   1 if news is waiting       94  i32  the longest record that its flash
/// 81  i32  solves begun                        takes, or 0 if unknown
/// 98  u16  how many neighbours are absent, then a u16 id for each; the same for those that flap
/// </code>
/// </summary>
internal sealed class BoardStatus
{
    public const int Nobody = 0xFFFF;

    /// <summary>The <see cref="Level"/> of firmware 0.1.0, whose status has no such field.</summary>
    public const int FirstLevel = 1;

    public BoardState State;
    public long JobId;
    public int Epoch;
    public int Salt;
    public int Step;
    public int Rounds;

    /// <summary>How far the board's own rows still move, relative to the largest of them.</summary>
    public double Residual;
    public int WaitingFor = Nobody;
    public long BudgetBytes;
    public long FreeBytes;
    public int Resends;
    public int ControlDatagrams;
    public int Malformed;
    public int BadTags;
    public int Stale;
    public int SensorFaults;
    public int Level = FirstLevel;
    public int Version = 0x00_01_00;

    /// <summary>Some reading has changed since the last solve began.</summary>
    public bool HasNews;

    /// <summary>Since the job was loaded. Each took up all the news that there was.</summary>
    public int Solves;

    public Outcome JobFault;
    public long UploadJobId;
    public int MaxRecordBytes;

    /// <summary>The boards that a job which survives carries on without, for as long as this salt lasts.</summary>
    public int[] AbsentNeighbours = new int[0];

    /// <summary>Those of them that have come and gone too often.</summary>
    public int[] FlappingNeighbours = new int[0];

    public bool HasStopped => State >= BoardState.Settled;

    public int Rejected => Malformed + BadTags + Stale;

    /// <summary>Why what is in flash was not loaded, or null if nothing is amiss.</summary>
    public string? JobFaultText => JobFault switch
    {
        Outcome.Done => null,
        Outcome.TooLarge => "the stored job needs more memory than the board now has",
        Outcome.BadJob => "the stored job needs other firmware",
        Outcome.WrongJob => "the stored job is for a board with another id",
        _ => "a job file is damaged, too large for the board's memory, or stored under another key",
    };

    public void Write(ByteWriter writer)
    {
        writer.Byte((int)State).Int64(JobId).Int32(Epoch).Int32(Salt).Int32(Step).Int32(Rounds).Double(Residual).UInt16(WaitingFor)
            .Int64(BudgetBytes).Int64(FreeBytes).Int32(Resends).Int32(ControlDatagrams).Int32(Malformed).Int32(BadTags).Int32(Stale)
            .Int32(SensorFaults).Byte(Level).Int32(Version).Byte(HasNews ? 1 : 0).Int32(Solves).Byte((int)JobFault).Int64(UploadJobId)
            .Int32(MaxRecordBytes);
        WriteBoards(writer, AbsentNeighbours);
        WriteBoards(writer, FlappingNeighbours);
    }

    public bool Read(ByteReader reader)
    {
        State = (BoardState)reader.Byte();
        JobId = reader.Int64();
        Epoch = reader.Int32();
        Salt = reader.Int32();
        Step = reader.Int32();
        Rounds = reader.Int32();
        Residual = reader.Double();
        WaitingFor = reader.UInt16();
        BudgetBytes = reader.Int64();
        FreeBytes = reader.Int64();
        Resends = reader.Int32();
        ControlDatagrams = reader.Int32();
        Malformed = reader.Int32();
        BadTags = reader.Int32();
        Stale = reader.Int32();
        SensorFaults = reader.Int32();
        if (reader.Remaining > 0)
        {
            Level = reader.Byte();
            Version = reader.Int32();
            HasNews = reader.Byte() != 0;
            Solves = reader.Int32();
            JobFault = (Outcome)reader.Byte();
            UploadJobId = reader.Int64();
            MaxRecordBytes = reader.Int32();
            AbsentNeighbours = ReadBoards(reader);
            FlappingNeighbours = ReadBoards(reader);
        }

        return !reader.IsOverrun;
    }

    private static void WriteBoards(ByteWriter writer, int[] boards)
    {
        writer.UInt16(boards.Length);
        foreach (int board in boards)
        {
            writer.UInt16(board);
        }
    }

    private static int[] ReadBoards(ByteReader reader)
    {
        int[] boards = new int[Numbers.Min(reader.UInt16(), Limits.MaxSurvivingLinks)];
        for (int i = 0; i < boards.Length; i++)
        {
            boards[i] = reader.UInt16();
        }

        return boards;
    }
}
