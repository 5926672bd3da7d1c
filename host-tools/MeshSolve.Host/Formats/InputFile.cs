using System.Buffers.Binary;
using System.IO.Compression;

namespace MeshSolve.Formats;

/// <summary>The bytes of a user's file, unpacked if it is gzip, and the errors that point into it.</summary>
internal sealed class InputFile : IDisposable
{
    private const int HeadBytes = 4096;

    /// <summary>Deflate cannot pack tighter than this.</summary>
    private const int BestGzipRatio = 1032;

    private readonly Stream _stored;

    /// <summary>The unpacked size that a gzip file states for its last member; null for any other file.</summary>
    private uint? _statedBytes;

    private InputFile(string path, Stream stored) => (Path, _stored) = (path, stored);

    public string Path { get; }

    /// <summary>The first unpacked bytes, which tell the format and the encoding.</summary>
    public byte[] Head { get; private set; } = [];

    public bool IsPacked => _statedBytes is not null;

    /// <summary>Content that was unpacked from a file, such as a sheet. <paramref name="place"/> stands for the path in errors.</summary>
    public static InputFile Of(string place, MemoryStream content)
    {
        var file = new InputFile(place, content);
        file.Head = file.ReadHead();
        return file;
    }

    /// <summary>Opens a file for the length of one call, and turns what the system may throw into messages for the user.</summary>
    public static T Read<T>(string path, Func<InputFile, T> read)
    {
        if (!File.Exists(path))
        {
            throw new InvalidInputException(Directory.Exists(path)
                ? $"{path}: This is a folder. Name a file in it."
                : $"{path}: There is no such file. Check the path.");
        }

        try
        {
            // A spreadsheet on Windows keeps its file open for writing.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var file = new InputFile(path, stream.CanSeek ? stream : Drain(path, stream));
            file.Inspect();
            return read(file);
        }
        catch (InvalidDataException e)
        {
            throw new InvalidInputException($"{path}: The gzip data is damaged. Copy or download the file again.", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"{path}: The file cannot be read. {e.Message}", e);
        }
    }

    /// <summary>Starts again at the first byte. An earlier stream must not be read after this.</summary>
    public Stream Rewind()
    {
        _stored.Position = 0;
        return _statedBytes is null ? _stored : new GZipStream(_stored, CompressionMode.Decompress, leaveOpen: true);
    }

    /// <summary>The whole content in blocks that share one buffer, held to a size limit.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Blocks(long maxBytes)
    {
        if (_stored.Length > maxBytes)
        {
            throw TooLarge("is larger than", maxBytes);
        }

        if (_statedBytes > maxBytes && _stored.Length * BestGzipRatio > _statedBytes)
        {
            throw TooLarge("is cut short, or unpacks to more than", maxBytes);
        }

        var stream = Rewind();
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        while (stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) is > 0 and var count)
        {
            total += count;
            yield return total <= maxBytes ? buffer.AsMemory(0, count) : throw TooLarge("unpacks to more than", maxBytes);
        }

        _stored.Position = 0;
        if (_statedBytes is { } stated && stated != total && !GzipEnd.IsWhole(_stored, total))
        {
            throw Error("The gzip file is cut short, or has other data at its end. Copy or download it again.");
        }
    }

    public InvalidInputException Error(string message) => new($"{Path}: {message}");

    public InvalidInputException Error(long line, string message) => new($"{Path}, line {line}: {message}");

    public InvalidInputException TooLarge(string how, long maxBytes) => Error($"The file {how} the limit of {maxBytes >> 20:N0} MiB.");

    public void Dispose() => _stored.Dispose();

    private static MemoryStream Drain(string path, Stream pipe)
    {
        var copy = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        while (pipe.Read(buffer) is > 0 and var count)
        {
            if (copy.Length + count > InputLimits.PipeBytes)
            {
                throw new InvalidInputException($"{path}: The limit for a pipe is {InputLimits.PipeBytes >> 20} MiB. Save it to a file.");
            }

            copy.Write(buffer, 0, count);
        }

        return copy;
    }

    private void Inspect()
    {
        Head = ReadHead();
        if (Head is [0x1F, 0x8B, _, _, ..])
        {
            byte[] trailer = new byte[sizeof(uint)];
            _stored.Seek(-trailer.Length, SeekOrigin.End);
            _stored.ReadExactly(trailer);
            _statedBytes = BinaryPrimitives.ReadUInt32LittleEndian(trailer);
            Head = ReadHead();
        }
    }

    private byte[] ReadHead()
    {
        byte[] head = new byte[HeadBytes];
        return head[..Rewind().ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }
}
