namespace MeshSolve.Core.Node.Ports;

/// <summary>Sends datagrams. An address is an IPv4 address, most significant byte first, shifted above a 16-bit port.</summary>
internal interface IDatagramPort
{
    /// <summary>Never throws: a datagram that cannot be sent is a lost one. The caller reuses the buffer.</summary>
    void Send(byte[] datagram, int length, long address);
}

internal interface IReceivePort
{
    /// <summary>Waits up to <paramref name="waitMs"/> for a datagram. Returns its length, or −1 if none came. Never throws.</summary>
    int Receive(byte[] buffer, int waitMs, out long from);
}

internal interface IClock
{
    /// <summary>Never negative, and never goes back.</summary>
    long NowMs { get; }
}

/// <summary>The tag in a message's last 8 bytes: HMAC-SHA256 of all before them, under the testbed's key.</summary>
internal interface ITagPort
{
    /// <summary>Fills in the tag. <paramref name="length"/> includes it.</summary>
    void Sign(byte[] message, int length);

    bool Verify(byte[] message, int length);
}

/// <summary>The <see cref="Slots"/> of flash. Neither call throws, and a power loss may leave anything in the slot being written.</summary>
internal interface IStoragePort
{
    /// <summary>The slot's bytes. Null if it is empty; no bytes if it is unreadable or longer than <paramref name="maxBytes"/>.</summary>
    byte[]? Read(int slot, long maxBytes);

    /// <summary>Replaces the slot's bytes, and says whether that worked.</summary>
    bool Write(int slot, byte[] bytes);
}

/// <summary>The job has two slots, and so has what was set in it.</summary>
internal static class Slots
{
    public const int Job = 0;
    public const int Addresses = 2;
    public const int SelfTest = 3;
    public const int Readings = 4;
    public const int Count = 6;

    public static string FileName(int slot) =>
        slot == Addresses ? "addresses" : slot == SelfTest ? "selftest" : (slot < Readings ? "job" : "set") + (slot % 2).ToString();
}

internal interface IRandomPort
{
    /// <summary>32 bits that do not repeat from one boot to the next.</summary>
    int NextBits();
}

internal interface ISensorPort
{
    /// <summary>The raw counts of an analog input, or NaN if it cannot be read. Never throws.</summary>
    double Read(int channel);
}

internal enum RestartCause
{
    Unknown = 0,
    PowerOrReset = 1,
    Crash = 2,
    Hang = 3,
    FailedStart = 4,
}

/// <summary>What only the hardware can tell. Its clock counts from the boot, and serves to time the self-test.</summary>
internal interface IDevicePort : IClock
{
    RestartCause RestartCause { get; }

    /// <summary>The longest job record that a slot takes, or 0 if that is unknown.</summary>
    long MaxRecordBytes { get; }

    /// <summary>May take as long as a garbage collection.</summary>
    long FreeHeapBytes();
}

/// <summary>All that a node knows of the world, but for the time and the datagrams that it is handed.</summary>
internal sealed class NodePorts
{
    public NodePorts(
        IDatagramPort datagrams, ITagPort tags, IStoragePort storage, IRandomPort random, ISensorPort sensors, IDevicePort? device = null)
    {
        Datagrams = datagrams;
        Tags = tags;
        Storage = storage;
        Random = random;
        Sensors = sensors;
        Device = device;
    }

    public IDatagramPort Datagrams { get; }

    public ITagPort Tags { get; }

    public IStoragePort Storage { get; }

    public IRandomPort Random { get; }

    public ISensorPort Sensors { get; }

    /// <summary>A simulated board has none.</summary>
    public IDevicePort? Device { get; }
}
