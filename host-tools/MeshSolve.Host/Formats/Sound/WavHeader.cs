using System.Buffers.Binary;
using NAudio.Wave;

namespace MeshSolve.Formats.Sound;

/// <summary>
/// What a WAV file says of its samples, and how many there really are. A program that writes to a pipe cannot go back to put the length in,
/// and NAudio's reader refuses or shortens such files, so the chunks are walked here.
/// </summary>
internal sealed record WavHeader(WaveFormatEncoding Encoding, int Channels, int SampleRateHz, int FrameBytes, int Bits)
{
    public const string Advice = "Convert it to 16-bit, 24-bit or float WAV with sox or ffmpeg.";

    private const int RiffBytes = 12;
    private const int ChunkHeadBytes = 8;
    private const int PlainFormatBytes = 16;

    /// <summary>In an extensible format chunk, the real encoding follows the valid bits and the channel mask.</summary>
    private const int SubFormatOffset = 24;

    /// <summary>Programs that do not know the length write 0, or something near 2 or 4 GiB. A file that long is over the limit.</summary>
    private const long LeastPlaceholder = 0x7FFF_0000;

    /// <summary>How far from the end of a piped file its tags are looked for.</summary>
    private const int TailBytes = 4096;

    public long DataBytes { get; private init; }

    /// <summary>False if the samples were taken to run to the end of the file.</summary>
    public bool IsLengthStated { get; private init; }

    /// <summary>The header, and the stream at the first sample.</summary>
    public static (WavHeader Header, Stream Samples) Read(InputFile file)
    {
        Stream stream = file.Rewind();
        if (!stream.CanSeek)
        {
            throw file.Error("This is a gzip file. Unpack a recording first.");
        }

        ReadOnlySpan<byte> head = file.Head;
        if (head.Length < RiffBytes || !head[8..].StartsWith("WAVE"u8) || !(head.StartsWith("RIFF"u8) || head.StartsWith("RF64"u8)))
        {
            ForeignFormats.Refuse(file);
            throw file.Error($"This is not a WAV file, or not a little-endian one. {Advice}");
        }

        var (header, longLength) = ((WavHeader?)null, (long?)null);
        for (long at = RiffBytes; ChunkAt(stream, at) is var (name, length); at += ChunkHeadBytes + length + (length % 2))
        {
            long body = at + ChunkHeadBytes;
            if (name == "fmt ")
            {
                header = Format(BytesAt(stream, body, Math.Min(length, SubFormatOffset + sizeof(short))));
            }
            else if (name == "ds64" && BytesAt(stream, body + sizeof(long), sizeof(long)) is { Length: sizeof(long) } bytes)
            {
                longLength = Math.Max(0, BinaryPrimitives.ReadInt64LittleEndian(bytes));
            }
            else if (name == "data" && header is not null)
            {
                header = header.WithLength(file, stream, body, longLength ?? length);
                stream.Position = body;
                return (header, stream);
            }
        }

        throw file.Error($"The WAV header is damaged or cut short. {Advice}");
    }

    private static WavHeader? Format(byte[] chunk)
    {
        int Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(chunk.AsSpan(at));
        if (chunk.Length < PlainFormatBytes)
        {
            return null;
        }

        bool isExtensible = (WaveFormatEncoding)Short(0) == WaveFormatEncoding.Extensible && chunk.Length > SubFormatOffset + 1;
        int rateHz = BinaryPrimitives.ReadInt32LittleEndian(chunk.AsSpan(4));
        return new WavHeader((WaveFormatEncoding)Short(isExtensible ? SubFormatOffset : 0), Short(2), rateHz, Short(12), Short(14));
    }

    private static byte[] BytesAt(Stream stream, long at, long count)
    {
        stream.Position = Math.Min(at, stream.Length);
        byte[] bytes = new byte[Math.Min(count, stream.Length - stream.Position)];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Null where there is no name of four printable characters.</summary>
    private static (string Name, long Length)? ChunkAt(Stream stream, long at) =>
        BytesAt(stream, at, ChunkHeadBytes) is { Length: ChunkHeadBytes } head && head[..4].All(letter => letter is >= 0x20 and < 0x7F)
            ? (System.Text.Encoding.ASCII.GetString(head, 0, 4), BinaryPrimitives.ReadUInt32LittleEndian(head.AsSpan(4)))
            : null;

    /// <summary>Whether the file ends here, but for padding, further chunks or an ID3 tag.</summary>
    private static bool SamplesEndAt(Stream stream, long at) =>
        stream.Length - at < ChunkHeadBytes
        || (ChunkAt(stream, at) is var (_, length) && at + ChunkHeadBytes + length <= stream.Length)
        || BytesAt(stream, at, 3) is [(byte)'I', (byte)'D', (byte)'3'] or [(byte)'T', (byte)'A', (byte)'G'];

    /// <summary>The end of the file, or the start of a list of tags that ends there.</summary>
    private static long EndOfSamples(Stream stream, long first)
    {
        long from = Math.Max(first, stream.Length - TailBytes);
        int list = BytesAt(stream, from, TailBytes).AsSpan().LastIndexOf("LIST"u8);
        bool endsInTags = list >= 0 && stream.Length - (from + list + ChunkHeadBytes + ChunkAt(stream, from + list)?.Length) is 0 or 1;
        return endsInTags ? from + list : stream.Length;
    }

    private WavHeader WithLength(InputFile file, Stream stream, long first, long stated)
    {
        long present = stream.Length - first;
        if (stated > present && stated < LeastPlaceholder)
        {
            throw file.Error(
                $"The recording is cut short: its header promises {stated:N0} bytes of samples, and {present:N0} are there. " +
                "Copy it again, or rewrite it with sox or ffmpeg.");
        }

        // Some programs state the length of the first block that they wrote. Others leave out the byte that pads an odd length.
        bool isTrue = stated <= present && (SamplesEndAt(stream, first + stated) || SamplesEndAt(stream, first + stated + (stated % 2)));
        return this with { DataBytes = isTrue ? stated : EndOfSamples(stream, first) - first, IsLengthStated = isTrue };
    }
}
