using System.Text;

namespace MeshSolve.Formats;

/// <summary>Writes a file whole or not at all, and never over an input.</summary>
internal static class OutputFile
{
    private const int MostLinks = 40;

    /// <summary>Call before long work, so that a path that cannot be written costs the user nothing. Null inputs are skipped.</summary>
    public static void Check(string path, params IEnumerable<string?> inputs) => Guard(path, target =>
    {
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        if (inputs.FirstOrDefault(input => !string.IsNullOrEmpty(input) && Resolve(input).Equals(target, comparison)) is { } same)
        {
            throw new InvalidInputException($"{path}: Writing this would overwrite the input {same}. Choose another name.");
        }

        File.Create(DraftFor(target), 1, FileOptions.DeleteOnClose).Dispose();
    });

    /// <summary>
    /// Writes a draft beside the file and renames it into place. That also leaves an input unharmed if the path is a hard link to it.
    /// </summary>
    public static void Write(string path, Action<Stream> write) => Guard(path, target =>
    {
        string draft = DraftFor(target);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                }

                write(stream);
                if (stream.CanWrite)
                {
                    stream.Flush(flushToDisk: true);
                }
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    });

    /// <summary>Writes UTF-8 with no byte-order mark and the same line ends on every system.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <summary>The full path with every symbolic link in it followed.</summary>
    public static string Resolve(string path, int links = 0)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        string folder = Resolve(parent, links);
        string file = Path.Join(folder, Path.GetFileName(full));
        return new FileInfo(file).LinkTarget is not { } link ? file
            : links < MostLinks ? Resolve(Path.Combine(folder, link), links + 1)
            : throw new IOException("Its symbolic links form a loop.");
    }

    private static void Guard(string path, Action<string> use)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new InvalidInputException("The name of the output file is blank.");
        }

        try
        {
            string target = Resolve(path);
            string folder = Path.GetDirectoryName(target) ?? target;
            string? problem = Directory.Exists(target) || Path.EndsInDirectorySeparator(path) ? "This is a folder. Name a file in it."
                : folder == "/dev" || folder.StartsWith("/dev/pts", StringComparison.Ordinal) ? "This is a device. Name a file."
                : !Directory.Exists(folder) ? $"The folder {folder} does not exist. Create it first."
                : new FileInfo(target) is { Exists: true, IsReadOnly: true } ? "The file is read-only. Choose another name."
                : null;
            use(problem is null ? target : throw new InvalidInputException($"{path}: {problem}"));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"{path}: The file cannot be written. {e.Message}", e);
        }
    }

    private static string DraftFor(string target) => Path.Join(Path.GetDirectoryName(target), $".meshsolve-{Path.GetRandomFileName()}");
}
