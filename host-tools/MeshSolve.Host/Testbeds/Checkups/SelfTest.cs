using System.Security.Cryptography;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;

namespace MeshSolve.Testbeds.Checkups;

/// <param name="Channel">The analog input.</param>
/// <param name="Counts">NaN if the board could not read it.</param>
internal sealed record InputCheck(int Channel, double Counts);

/// <summary>What a board's <see cref="Examiner"/> reported, judged against the same work on the host.</summary>
internal sealed record SelfTest
{
    public RestartCause RestartCause { get; init; }

    public long UptimeMs { get; init; }

    /// <summary>Null for a process, which has no heap of a fixed size.</summary>
    public long? FreeHeapBytes { get; init; }

    public bool IsArithmeticRight { get; init; }

    public bool AreTagsRight { get; init; }

    public bool IsFlashRight { get; init; }

    /// <summary>Bare edge updates, the unit of a board's costs. Null if the board has no clock to time them by.</summary>
    public double? UpdatesPerSecond { get; init; }

    public IReadOnlyList<InputCheck> Inputs { get; init; } = [];

    public bool HasPassed => IsArithmeticRight && AreTagsRight && IsFlashRight && Inputs.All(input => double.IsFinite(input.Counts));

    /// <summary>The results of those boards that answer. The seed is new each time, so no old file in flash can pass.</summary>
    /// <param name="client">It must hold each board's present ticket.</param>
    /// <param name="boards">None of the first release, which has no self-test.</param>
    /// <param name="inputs">The channels to read, by board.</param>
    /// <param name="patienceMs">How long to wait.</param>
    public static Dictionary<int, SelfTest> Run(BoardClient client, IEnumerable<int> boards, ILookup<int, int> inputs, long patienceMs)
    {
        int seed = RandomNumberGenerator.GetInt32(int.MaxValue);
        byte[] pattern = Examiner.Pattern(seed);
        client.Tags.Sign(pattern, pattern.Length);

        int[] ChannelsOf(int board) => [.. inputs[board].Distinct().Order().Take(Examiner.MaxInputs)];
        Request RequestFor(int board) => new(board, Verb.SelfTest, body =>
        {
            byte[] channels = [.. ChannelsOf(board).Select(byte.CreateSaturating)];
            body.Int32(seed).Bytes(channels, 0, channels.Length);
        });
        return client.Ask(boards.Select(RequestFor), patienceMs)
            .ToDictionary(reply => reply.Key, reply => Read(reply.Value.Open(), pattern, ChannelsOf(reply.Key)));
    }

    private static SelfTest Read(ByteReader reply, byte[] pattern, int[] channels) => new()
    {
        RestartCause = (RestartCause)reply.Byte(),
        UptimeMs = reply.Int64(),
        FreeHeapBytes = reply.Int64() is > 0 and var bytes ? bytes : null,
        IsArithmeticRight = reply.Int64() == Examiner.Arithmetic(pattern),
        AreTagsRight = reply.Int64() == BitConverter.ToInt64(pattern, pattern.Length - Frame.TagBytes),
        IsFlashRight = reply.Byte() != 0,
        UpdatesPerSecond = (reply.Int32(), reply.Int32()) is ( > 0 and var updates, var ms) ? 1e3 * updates / Math.Max(ms, 1) : null,
        Inputs = [.. channels.Select(channel => new InputCheck(channel, reply.Double()))],
    };
}
