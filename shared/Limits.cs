namespace MeshSolve.Core;

/// <summary>Every limit and timer of a board, in one place.</summary>
internal static class Limits
{
    /// <summary>The ESP32's network stack does not reassemble IP fragments.</summary>
    public const int MaxDatagramBytes = 1472;

    /// <summary>An ESP32 socket drops what arrives while this many datagrams wait.</summary>
    public const int SocketQueueDatagrams = 6;

    /// <summary>The scheduler's tick. No timer can be finer.</summary>
    public const int TickMs = 10;

    /// <summary>The most datagrams that one timeout or one ask may set off, so that repairs do not overflow a queue themselves.</summary>
    public const int RepairBurstDatagrams = 4;

    /// <summary>Board ids run from 0 to this.</summary>
    public const int MaxBoardId = 0xFFFE;

    /// <summary>Leaves room in a frame's 32-bit step for the asynchronous schedule's 8-bit beat.</summary>
    public const int MaxRounds = 4_000_000;

    /// <summary>The round trip that a board assumes until it has measured one.</summary>
    public const int InitialRoundTripMs = 100;

    /// <summary>However long a neighbour has been silent, it is asked this often.</summary>
    public const int MaxResendMs = 2_000;

    /// <summary>After a loss, a link counts as lossy for this many steps.</summary>
    public const int LossMemorySteps = 100;

    /// <summary>A board that has to ask for frames measures the round trip again this often.</summary>
    public const int PingMs = 5_000;

    /// <summary>A neighbour that is silent for this long may have moved, and is greeted by broadcast too.</summary>
    public const int BroadcastAfterMs = 3_000;

    /// <summary>Between sleeping boards one greeting crosses each link this often, in alternate directions.</summary>
    public const int KeepAliveMs = 15_000;

    /// <summary>When the host has been silent in mid-upload for this long, the board returns to its stored job.</summary>
    public const int UploadPatienceMs = 30_000;

    /// <summary>The longest that one request can hold the sensors still, or make a board rest after a solve.</summary>
    public const int MaxHoldMs = 60_000;

    /// <summary>A request to rest applies to the solves that end within this time.</summary>
    public const int RestLeaseMs = 5_000;

    /// <summary>The free heap varies between boots, so a job that is stored already may exceed the budget by this much.</summary>
    public const int StoredJobGraceBytes = 4_096;

    /// <summary>No datagram is expected to be on its way for longer.</summary>
    public const int MaxTransitMs = 2_000;

    /// <summary>The most repeats of edge frames that a board expects at one time, for what it has asked.</summary>
    public const int MaxExpectedRepeats = 32;

    /// <summary>To spare the flash, neighbours' new addresses are written this seldom on average.</summary>
    public const int AddressWriteMs = 600_000;

    /// <summary>How many of those writes may come in a row, as when a whole testbed gets new leases.</summary>
    public const int AddressWriteBurst = 16;

    /// <summary>To spare the flash, what the host sets is written this seldom on average.</summary>
    public const int SetWriteMs = 300_000;

    /// <summary>How many of those writes may come in a row, each at once.</summary>
    public const int SetWriteCredit = 16;

    /// <summary>How many more may come, each once nothing has been set for <see cref="SetQuietMs"/>.</summary>
    public const int SetWriteReserve = 16;

    public const int SetQuietMs = 2_000;

    /// <summary>The range of silences that a job which survives may wait out.</summary>
    public const int MinSurvivalMs = 1_000, MaxSurvivalMs = 86_400_000;

    /// <summary>In such a job, a board's status must have room to name all its neighbours twice.</summary>
    public const int MaxSurvivingLinks = 256;

    /// <summary>An absent neighbour is called on this often, which is less than three times in 10 s.</summary>
    public const int ProbeMs = 3_500;

    /// <summary>The same, just after a change of who is there.</summary>
    public const int QuickProbeMs = 500;

    /// <summary>A board that boots among running ones waits this long for a neighbour that it has yet to hear.</summary>
    public const int JoinPatienceMs = 2_000;

    /// <summary>A neighbour that has rebooted or been lost this many times is kept out for a while.</summary>
    public const int StrikesToProbation = 3;

    /// <summary>That while, at first. Further strikes double it, up to <see cref="ProbationDoublings"/> times.</summary>
    public const int ProbationMs = 4_000;

    public const int ProbationDoublings = 4;

    /// <summary>Strikes are forgotten once an epoch has had an answer for this long.</summary>
    public const int CalmMs = 10_000;

    /// <summary>An ESP32's ARP table has 10 entries, of which the router and the host take two.</summary>
    public const int ComfortableNeighbours = 8;

    /// <summary>The time of a timer that is not set.</summary>
    public const long Never = long.MaxValue;
}
