using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;
using System.Text;

namespace MeshSolve.Testbeds.Files;

/// <summary>What a testbed's folder needs of the file system beyond reading and writing.</summary>
internal static class Disk
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>Creates a file that must not exist yet. A secret one is its owner's alone from its first moment.</summary>
    public static void Create(string path, string text, bool isSecret = false)
    {
        using FileStream file = !isSecret ? new FileStream(path, FileMode.CreateNew)
            : OperatingSystem.IsWindows() ? CreateWithOwnerRule(path)
            : new FileStream(
                path, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = OwnerOnly });
        file.Write(Encoding.UTF8.GetBytes(text));
        file.Flush(flushToDisk: true);
    }

    public static bool IsOpenToOthers(string path) =>
        !OperatingSystem.IsWindows() && (File.GetUnixFileMode(path) & (UnixFileMode.GroupRead | UnixFileMode.OtherRead)) != 0;

    /// <summary>A lock that ends with the process, however that ends. Null if someone else holds it.</summary>
    public static IDisposable? TryLock(string path, FileOptions options = FileOptions.None) => Guard(path, () =>
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, options);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    });

    /// <summary>Turns the file system's errors into a message for the user.</summary>
    public static T Guard<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"{path}: This cannot be written. {error.Message}", error);
        }
    }

    /// <inheritdoc cref="Guard{T}"/>
    public static void Guard(string path, Action work) => Guard(path, () =>
    {
        work();
        return true;
    });

    [SupportedOSPlatform("windows")]
    private static FileStream CreateWithOwnerRule(string path)
    {
        using var identity = WindowsIdentity.GetCurrent();
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new FileSystemAccessRule(identity.User!, FileSystemRights.FullControl, AccessControlType.Allow));
        return new FileInfo(path).Create(FileMode.CreateNew, FileSystemRights.Modify, FileShare.None, 4096, FileOptions.None, security);
    }
}
