using System.IO.Compression;
using System.IO.Hashing;

namespace MeshSolve.Formats;

/// <summary>Opens the zip archive that an .xlsx or .npz file is.</summary>
internal static class Archive
{
    public const string Damaged = "The zip data is damaged or cut short. Copy or save the file again.";

    /// <summary>Whether the file is a zip archive with a member that <paramref name="isWanted"/> by its name.</summary>
    public static bool Holds(InputFile file, Func<string, bool> isWanted) =>
        file is { Head: [(byte)'P', (byte)'K', 3, 4, ..], IsPacked: false }
        && Open(file, archive => archive.Entries.Any(entry => isWanted(entry.FullName)));

    /// <summary>Holds the archive to the limit by the sizes that it states, and then checks that each member is as stated.</summary>
    public static void Check(InputFile file, long maxBytes) => Open(file, archive =>
    {
        if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > maxBytes)
        {
            throw file.TooLarge("unpacks to more than", maxBytes);
        }

        return archive.Entries.All(IsWhole) ? true : throw file.Error(Damaged);
    });

    public static T Open<T>(InputFile file, Func<ZipArchive, T> read)
    {
        try
        {
            using var archive = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
            return read(archive);
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            throw new InvalidInputException($"{file.Path}: {Damaged}", error);
        }
    }

    /// <summary>ZipArchive stops at the stated size, and never looks at the checksum.</summary>
    private static bool IsWhole(ZipArchiveEntry entry)
    {
        using Stream stream = entry.Open();
        byte[] buffer = new byte[1 << 16];
        var (crc, total) = (new Crc32(), 0L);
        while (total <= entry.Length && stream.Read(buffer) is > 0 and var count)
        {
            total += count;
            crc.Append(buffer.AsSpan(0, count));
        }

        return total == entry.Length && crc.GetCurrentHashAsUInt32() == entry.Crc32;
    }
}
