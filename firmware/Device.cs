using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Firmware;

/// <summary>The board itself. The runtime does not say why it restarted, so the firmware leaves a note before it reboots.</summary>
internal sealed class Device : TickClock, IDevicePort
{
    /// <summary>Two bytes: the format's version and the cause.</summary>
    private const string NoteFile = "restart";

    private const byte NoteVersion = 1;

    /// <summary>Takes the note away, so that it counts for this boot only.</summary>
    public Device()
    {
        byte[]? note = FlashFiles.Read(NoteFile, 2);
        RestartCause = note == null ? RestartCause.PowerOrReset
            : note.Length == 2 && note[0] == NoteVersion ? (RestartCause)note[1]
            : RestartCause.Unknown;
        if (note != null)
        {
            FlashFiles.Empty(NoteFile);
        }
    }

    public RestartCause RestartCause { get; }

    /// <summary>Two such records fit the 256 KB of files that a 4 MB flash has. The runtime does not tell if there is more.</summary>
    public long MaxRecordBytes => 100_000;

    public static void NoteRestart(RestartCause cause) => FlashFiles.Write(NoteFile, new[] { NoteVersion, (byte)cause });

    public long FreeHeapBytes() => nanoFramework.Runtime.Native.GC.Run(compactHeap: false);
}
