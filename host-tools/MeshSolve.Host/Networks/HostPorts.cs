using System.Diagnostics;
using System.Security.Cryptography;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace MeshSolve.Networks;

/// <summary>Tags for one thread.</summary>
internal sealed class HmacTags(byte[] key) : ITagPort, IDisposable
{
    public const int KeyBytes = 32;

    private readonly IncrementalHash _hmac = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, key);
    private readonly byte[] _hash = new byte[HMACSHA256.HashSizeInBytes];

    public void Sign(byte[] message, int length) => TagOf(message, length).CopyTo(message.AsSpan(length - Frame.TagBytes));

    public bool Verify(byte[] message, int length) =>
        CryptographicOperations.FixedTimeEquals(TagOf(message, length), message.AsSpan(length - Frame.TagBytes, Frame.TagBytes));

    public void Dispose() => _hmac.Dispose();

    private Span<byte> TagOf(byte[] message, int length)
    {
        _hmac.AppendData(message, 0, length - Frame.TagBytes);
        _hmac.GetHashAndReset(_hash);
        return _hash.AsSpan(0, Frame.TagBytes);
    }
}

/// <summary>Flash that lasts as long as the process.</summary>
internal class MemoryStorage : IStoragePort
{
    private readonly byte[]?[] _slots = new byte[Slots.Count][];

    public byte[]? Read(int slot, long maxBytes) => _slots[slot] switch
    {
        null or [] => null,
        var bytes => bytes.Length <= maxBytes ? bytes : [],
    };

    public virtual bool Write(int slot, byte[] bytes)
    {
        _slots[slot] = bytes;
        return true;
    }
}

/// <summary>Random bits from a seeded generator, or without one from the system's.</summary>
internal sealed class RandomBits(Random? seeded = null) : IRandomPort
{
    public int NextBits() => seeded is null ? RandomNumberGenerator.GetInt32(int.MinValue, int.MaxValue) : (int)seeded.NextInt64();
}

/// <summary>Analog inputs that a function stands for. Without one, every reading fails.</summary>
internal sealed class FunctionSensors(Func<int, double>? read = null) : ISensorPort
{
    public double Read(int channel) => read?.Invoke(channel) ?? double.NaN;
}

internal sealed class SystemClock : IClock
{
    private readonly long _start = Stopwatch.GetTimestamp();

    public long NowMs => (long)Stopwatch.GetElapsedTime(_start).TotalMilliseconds;
}
