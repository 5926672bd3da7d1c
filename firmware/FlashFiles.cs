using System;
using System.IO;

namespace MeshSolve.Firmware;

/// <summary>
/// Whole files on the internal flash. Nothing throws: the file system's errors are of many types, and all mean the same here.
/// </summary>
internal static class FlashFiles
{
    public const string Drive = "I:\\";

    /// <summary>Null if the file is missing or empty, and no bytes if it is unreadable or over <paramref name="maxBytes"/>.</summary>
    public static byte[]? Read(string name, long maxBytes)
    {
        try
        {
            if (!File.Exists(Drive + name))
            {
                return null;
            }

            using var file = new FileStream(Drive + name, FileMode.Open, FileAccess.Read);
            return file.Length == 0 ? null : file.Length > maxBytes ? new byte[0] : ReadToEnd(file);
        }
        catch (Exception)
        {
            return new byte[0];
        }
    }

    public static bool Empty(string name) => Write(name, new byte[0]);

    public static bool Write(string name, byte[] bytes)
    {
        try
        {
            File.WriteAllBytes(Drive + name, bytes);

            // littlefs commits a file when it is closed, so only opening it again shows that a full flash took it.
            using var file = new FileStream(Drive + name, FileMode.Open, FileAccess.Read);
            return file.Length == bytes.Length;
        }
        catch (Exception)
        {
            return false;
        }
    }

    /// <summary><c>File.ReadAllBytes</c> would spin for ever on a read that returns nothing.</summary>
    private static byte[] ReadToEnd(FileStream file)
    {
        byte[] bytes = new byte[(int)file.Length];
        for (int done = 0, count; done < bytes.Length; done += count)
        {
            count = file.Read(bytes, done, bytes.Length - done);
            if (count <= 0)
            {
                return new byte[0];
            }
        }

        return bytes;
    }
}
