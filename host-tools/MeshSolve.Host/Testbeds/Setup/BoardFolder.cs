using System.Text;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Settings;
using MeshSolve.Formats.Tables;
using MeshSolve.Testbeds.Files;

namespace MeshSolve.Testbeds.Setup;

/// <summary>
/// One board's files, under the names that they have in a real board's flash. For a board that is a process the folder is also the
/// hardware: job0 and job1 are the job's slots, and adc/N holds the <see cref="Signal"/> of analog input N.
/// </summary>
internal sealed class BoardFolder(string root) : IStoragePort, ISensorPort
{
    private const int MaxSensorFileBytes = 1_024;

    public string Root => root;

    public string SettingsPath => Path.Join(root, BoardSettings.FileName);

    public string KeyPath => Path.Join(root, BoardKey.FileName);

    public string SlotPath(int slot) => Path.Join(root, Slots.FileName(slot));

    public string SensorPath(int channel) => Path.Join(root, "adc", $"{channel}");

    public void Create(BoardSettings settings, byte[] key)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(SensorPath(0))!);
        Disk.Create(SettingsPath, settings.ToJson());
        Disk.Create(KeyPath, Convert.ToHexStringLower(key) + "\n", isSecret: true);
    }

    /// <exception cref="InvalidInputException">The file is missing or at fault.</exception>
    public BoardSettings ReadSettings()
    {
        Setting file = File.Exists(SettingsPath) ? Setting.Read(SettingsPath, BoardSettings.Version) : throw new InvalidInputException(
            $"{root}: This is not a board's folder, since it has no {BoardSettings.FileName}. Name one such as DIR/boards/0.");
        file.Only("version", "board", "address", "port", "broadcast", "memoryBytes");
        return Naming(SettingsPath, () => BoardSettings.Read(name => file.Member(name)?.Boxed));
    }

    /// <exception cref="InvalidInputException">The file is missing or at fault.</exception>
    public byte[] ReadKey() => Naming(KeyPath, () => BoardKey.Parse(Encoding.UTF8.GetBytes(TextFile.ReadAllText(KeyPath))));

    public byte[]? Read(int slot, long maxBytes) => OrElse<byte[]?>([], () => new FileInfo(SlotPath(slot)) switch
    {
        { Exists: false } or { Length: 0 } => null,
        var file => file.Length <= maxBytes ? File.ReadAllBytes(file.FullName) : [],
    });

    /// <summary>The free space of the folder's drive, or 0 if the system does not say.</summary>
    public long FreeBytes() => OrElse(0, () =>
    {
        string path = Path.GetFullPath(root);
        return path.StartsWith(@"\\", StringComparison.Ordinal) ? 0 : new DriveInfo(path).AvailableFreeSpace;
    });

    /// <summary>Writes in place, as a board does. The other slot is what guards against a torn write.</summary>
    public bool Write(int slot, byte[] bytes) => OrElse(false, () =>
    {
        using var file = new FileStream(SlotPath(slot), FileMode.Create);
        file.Write(bytes);
        file.Flush(flushToDisk: true);
        return true;
    });

    public double Read(int channel) => OrElse(double.NaN, () =>
    {
        using var reader = new StreamReader(
            new FileStream(SensorPath(channel), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        char[] text = new char[MaxSensorFileBytes];
        int length = reader.ReadBlock(text);
        return Signal.Parse(new string(text, 0, length)).At(DateTime.UtcNow);
    });

    private static T Naming<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SettingsException error)
        {
            throw new InvalidInputException($"{path}: {error.Message}.", error);
        }
    }

    /// <summary>A port never throws.</summary>
    private static T OrElse<T>(T failure, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return failure;
        }
    }
}
