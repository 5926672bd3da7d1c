using System.CommandLine;
using System.IO.Compression;
using MeshSolve.Cli;
using MeshSolve.Formats;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Formats;

/// <summary>What the tests of readers and writers share: a folder for their files, and options typed as a user would.</summary>
public abstract class FileTests : IDisposable
{
    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>A file as a user might bring it.</summary>
    internal static string Sample(string name) => Repository.PathOf($"tests/MeshSolve.Tests/Formats/Samples/{name}");

    /// <summary>Runs a command in the simulator, with --json. A word that names a file of this test, or a sample, stands for it.</summary>
    private protected CliRun Run(string commandLine, bool json = true) => CliRun.Of(
    [
        .. commandLine.Split(' ').Select(word => new[] { Folder.PathOf(word), Sample(word) }.FirstOrDefault(File.Exists, word)),
        .. commandLine.Contains("--on ") || commandLine.StartsWith("analyze", StringComparison.Ordinal) ? [] : (string[])["--on", "sim"],
        .. json ? ["--json"] : (string[])[],
    ]);

    /// <summary>To the digits that a verified answer has.</summary>
    internal static void AssertNear(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 2e-5 * expected.Max(Math.Abs));

    private protected static ReadOptions Options(string commandLine = "")
    {
        var (command, flags) = (new Command("read"), new ReadFlags());
        flags.AddTo(command, readings: true);
        var result = command.Parse(commandLine);
        Assert.Empty(result.Errors);
        return flags.From(result);
    }

    protected static void AssertRefused(Action read, params string[] parts)
    {
        string message = Assert.Throws<InvalidInputException>(read).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }

    protected static byte[] Gzip(byte[] content, int repeats = 1)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            for (int i = 0; i < repeats; i++)
            {
                gzip.Write(content);
            }
        }

        return packed.ToArray();
    }

    protected string Save(string text) => Folder.Write("input.txt", text);

    protected string Save(byte[] content)
    {
        File.WriteAllBytes(Folder.PathOf("input.txt"), content);
        return Folder.PathOf("input.txt");
    }
}
