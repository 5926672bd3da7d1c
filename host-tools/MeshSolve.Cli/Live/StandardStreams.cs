using System.Runtime.InteropServices;

namespace MeshSolve.Cli.Live;

/// <summary>What a long-running command must know of its standard streams, and .NET does not tell.</summary>
internal static class StandardStreams
{
    private const int Input = 0, Output = 1;

    /// <summary>POLLERR and POLLHUP, which are reported whatever is asked for.</summary>
    private const short Broken = 0x08 | 0x10;

    /// <summary>The shell stops a background job that reads its terminal.</summary>
    public static bool MayReadInput => OperatingSystem.IsWindows() || Console.IsInputRedirected || TerminalsGroup(Input) == OwnGroup();

    /// <summary>The reader of a pipe has gone. .NET drops what is written to it, and says nothing.</summary>
    public static bool IsOutputClosed
    {
        get
        {
            var entry = new PollEntry { File = Output };
            return !OperatingSystem.IsWindows() && Poll(ref entry, count: 1, waitMs: 0) > 0 && (entry.Found & Broken) != 0;
        }
    }

    [DllImport("libc", EntryPoint = "tcgetpgrp")]
    private static extern int TerminalsGroup(int file);

    [DllImport("libc", EntryPoint = "getpgrp")]
    private static extern int OwnGroup();

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollEntry entries, nuint count, int waitMs);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollEntry
    {
        public int File;
        public short Asked;
        public short Found;
    }
}
