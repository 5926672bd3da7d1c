using System.IO.Compression;

namespace MeshSolve.Formats;

/// <summary>
/// Tells whether gzip data of several members is whole. GZipStream ends without complaint where the data is cut off, so one more member
/// is put behind it: that comes out intact only if the one before it has ended.
/// </summary>
internal sealed class GzipEnd : Stream
{
    private static readonly byte[] Marker = [.. Enumerable.Range(0, 512).Select(at => (byte)(0x80 + (at % 7)))];

    private readonly Stream _packed;
    private readonly MemoryStream _marker = new();

    private GzipEnd(Stream packed)
    {
        _packed = packed;
        using (var gzip = new GZipStream(_marker, CompressionLevel.Optimal, leaveOpen: true))
        {
            gzip.Write(Marker);
        }

        _marker.Position = 0;
    }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Whether the data, which gives <paramref name="unpackedBytes"/>, ends where a member does.</summary>
    public static bool IsWhole(Stream packed, long unpackedBytes)
    {
        using var gzip = new GZipStream(new GzipEnd(packed), CompressionMode.Decompress);
        byte[] buffer = new byte[1 << 16];
        try
        {
            for (long left = unpackedBytes; left > 0; left -= buffer.Length)
            {
                gzip.ReadExactly(buffer, 0, (int)Math.Min(left, buffer.Length));
            }

            return buffer.AsSpan(0, gzip.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)).SequenceEqual(Marker);
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            return false;
        }
    }

    public override int Read(byte[] buffer, int offset, int count) =>
        _packed.Read(buffer, offset, count) is > 0 and var read ? read : _marker.Read(buffer, offset, count);

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
