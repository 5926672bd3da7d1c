using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace MeshSolve.Testbeds.Flashing;

/// <summary>
/// A deployment image: assemblies end to end, each padded to 4 bytes. Of an assembly's header this reads:
/// <code>
///   0  6    "NFMRK1"
///  20  u32  the checksum of its native part, or 0 if it has none
///  36  u16  its name, as an offset into its strings
///  84  u32  where its strings start
/// 100  u32  its length
/// </code>
/// </summary>
internal static class FirmwareImage
{
    public const string BuildCommand = "dotnet build firmware/Image";

    private const string FileName = "MeshSolve.Firmware.bin";
    private const string CoreLibrary = "mscorlib";
    private const int HeaderBytes = 124;

    /// <summary>The core library's name is one of the runtime's own strings, and not in the file.</summary>
    private const int CoreLibraryName = 0xFCD2;

    /// <summary>No board's deployment partition is larger.</summary>
    private const int MaxBytes = 8 << 20;

    /// <summary>The image last built, by the SDK or Visual Studio, in the first checkout at or above one of the folders.</summary>
    public static string? Find(params string[] folders) => folders.SelectMany(SelfAndParents)
        .Select(folder => Path.Join(folder, "firmware", "bin"))
        .Select(bin => new[] { Path.Join(bin, FileName), Path.Join(bin, "Release", FileName) }.Where(File.Exists))
        .Select(built => built.MaxBy(File.GetLastWriteTimeUtc))
        .FirstOrDefault(image => image is not null);

    /// <summary>What the image needs of a runtime, or null if the file is missing or is no whole image.</summary>
    public static NativeAssemblies? NeedsOf(string path)
    {
        try
        {
            return new FileInfo(path).Length <= MaxBytes ? Read(File.ReadAllBytes(path)) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    private static NativeAssemblies? Read(ReadOnlySpan<byte> rest)
    {
        var checksums = new Dictionary<string, uint>();
        while (!rest.IsEmpty)
        {
            int length = rest.Length >= HeaderBytes && rest.StartsWith("NFMRK1"u8) ? ReadInt32LittleEndian(rest[100..]) : 0;
            if (length < HeaderBytes || length > rest.Length)
            {
                return null;
            }

            if (ReadUInt32LittleEndian(rest[20..]) is not 0 and var checksum)
            {
                if (NameOf(rest[..length]) is not { } name)
                {
                    return null;
                }

                checksums[name] = checksum;
            }

            rest = rest[Math.Min((length + 3) & ~3, rest.Length)..];
        }

        // A lone .pe file looks the same, but lacks its libraries.
        return checksums.ContainsKey(CoreLibrary) ? new NativeAssemblies(checksums) : null;
    }

    private static string? NameOf(ReadOnlySpan<byte> assembly)
    {
        int offset = ReadUInt16LittleEndian(assembly[36..]);
        long start = (long)ReadUInt32LittleEndian(assembly[84..]) + offset;
        int length = start < assembly.Length ? assembly[(int)start..].IndexOf((byte)0) : -1;
        return offset == CoreLibraryName ? CoreLibrary : length > 0 ? Encoding.UTF8.GetString(assembly.Slice((int)start, length)) : null;
    }

    private static IEnumerable<string> SelfAndParents(string folder)
    {
        for (string? at = Path.GetFullPath(folder); at is not null; at = Path.GetDirectoryName(at))
        {
            yield return at;
        }
    }
}
