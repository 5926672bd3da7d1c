using System;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node;

/// <summary>
/// The board's side of <c>testbed doctor</c>: a self-test, and pings to other boards. Neither touches the job. The board only reports
/// what it got, and the host judges. The reply to <see cref="Verb.SelfTest"/>:
/// <code>
///  0  u8   restart cause           25  8    tag of the pattern
///  1  i64  ms since the boot       33  u8   1 if flash gave the pattern back
///  9  i64  free heap, bytes        34  i32  edge updates done in …
/// 17  i64  arithmetic's bits       38  i32  … this many ms
///                                  42  f64… the counts of each input, or NaN
/// </code>
/// </summary>
internal sealed class Examiner
{
    public const int MaxInputs = 64;

    /// <summary>Several blocks of SHA-256, and no multiple of one.</summary>
    private const int PatternBytes = 200;

    private const int TimedMs = 100;
    private const int UpdatesPerBatch = 64;

    /// <summary>Ends the timing early on a computer.</summary>
    private const int MaxTimedUpdates = 1 << 24;

    private int _peer = -1;
    private int _pings;
    private int _echoes;
    private int _roundTripsMs;

    /// <summary>Bytes that depend on the seed, with room for a tag.</summary>
    public static byte[] Pattern(int seed)
    {
        byte[] pattern = new byte[PatternBytes];
        for (int i = 0; i < pattern.Length; i++)
        {
            seed = (seed * 1_664_525) + 1_013_904_223;
            pattern[i] = (byte)(seed >> 24);
        }

        return pattern;
    }

    /// <summary>Runs + − × ÷ in both precisions over the pattern, and folds every result's bits into one number.</summary>
    public static long Arithmetic(byte[] pattern)
    {
        long bits = 0;
        float single = 1;
        double full = 1;
        for (int i = 0; i < PatternBytes - Frame.TagBytes; i += 4)
        {
            float weight = (pattern[i] - 100) / 317f, divisor = (pattern[i + 1] + 256) / 255f;
            single = ((single * weight) + pattern[i + 2] - pattern[i + 3]) / divisor;
            full = ((full * weight) + single - (pattern[i + 3] / 7.0)) / divisor;
            bits = (((bits * 31) + BitConverter.DoubleToInt64Bits(single)) * 31) + BitConverter.DoubleToInt64Bits(full);
        }

        return bits;
    }

    public static void TestSelf(ByteReader request, ByteWriter reply, NodePorts ports)
    {
        IDevicePort? device = ports.Device;
        byte[] pattern = Pattern(request.Int32());
        ports.Tags.Sign(pattern, PatternBytes);
        reply.Byte(device == null ? 0 : (int)device.RestartCause).Int64(device == null ? 0 : device.NowMs)
            .Int64(device == null ? 0 : device.FreeHeapBytes())
            .Int64(Arithmetic(pattern)).Bytes(pattern, PatternBytes - Frame.TagBytes, Frame.TagBytes)
            .Byte(SurvivesFlash(pattern, ports.Storage) ? 1 : 0);
        TimeUpdates(reply, device);
        while (request.Remaining > 0)
        {
            reply.Double(ports.Sensors.Read(request.Byte()));
        }
    }

    /// <summary>Sends a query that any firmware answers briefly, with the time as its id. A new peer starts the counts afresh.</summary>
    public void Ping(int peer, long address, Radio radio, long nowMs)
    {
        if (peer != _peer)
        {
            _peer = peer;
            _pings = _echoes = _roundTripsMs = 0;
        }

        if (address != 0)
        {
            _pings++;
            new RequestFrame { Board = peer, Id = (int)nowMs, Verb = Verb.Links }.Write(radio.Writer).Int32(int.MaxValue);
            radio.Send(address);
        }
    }

    public void WriteEchoes(ByteWriter reply) => reply.Int32(_pings).Int32(_echoes).Int32(_roundTripsMs);

    /// <summary>False if it is no reply at all.</summary>
    public bool HearEcho(ByteReader reader, long nowMs)
    {
        int board = reader.UInt16(), roundTripMs = (int)nowMs - reader.Int32();
        if (board == _peer && _echoes < _pings && roundTripMs >= 0 && roundTripMs <= 2 * Limits.MaxTransitMs)
        {
            _echoes++;
            _roundTripsMs += roundTripMs;
        }

        return !reader.IsOverrun;
    }

    private static bool SurvivesFlash(byte[] pattern, IStoragePort storage)
    {
        byte[]? stored = storage.Write(Slots.SelfTest, pattern) ? storage.Read(Slots.SelfTest, PatternBytes) : null;
        bool isSame = stored != null && stored.Length == PatternBytes;
        for (int i = 0; isSame && i < PatternBytes; i++)
        {
            isSame = stored![i] == pattern[i];
        }

        return isSame;
    }

    /// <summary>A bare edge update is the unit in which the node's costs are known.</summary>
    private static void TimeUpdates(ByteWriter reply, IClock? clock)
    {
        float[] weights = new float[UpdatesPerBatch], heard = new float[UpdatesPerBatch], held = new float[UpdatesPerBatch];
        float sum = 1;
        int updates = 0;
        long startMs = clock == null ? 0 : clock.NowMs, tookMs = 0;
        while (clock != null && tookMs < TimedMs && updates < MaxTimedUpdates)
        {
            for (int i = 0; i < UpdatesPerBatch; i++)
            {
                float weight = weights[i];
                sum += held[i] = (weight * (weight * (sum - held[i]))) - heard[i];
            }

            updates += UpdatesPerBatch;
            tookMs = clock.NowMs - startMs;
        }

        reply.Int32(updates).Int32((int)tookMs);
    }
}
