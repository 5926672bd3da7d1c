namespace MeshSolve.Formats;

/// <summary>Every limit on input files. docs/file-formats.md states them for users.</summary>
internal static class InputLimits
{
    public const int Rows = 10_000_000;

    /// <summary>Entries as a file lists them, so the zeros of a dense matrix count.</summary>
    public const int Entries = 50_000_000;

    public const int LineBytes = 8 << 20;

    public const int CellsPerLine = 250_000;

    public const long UnpackedBytes = 1L << 30;

    /// <summary>An .xlsx workbook, unpacked. Its sheets are held in memory.</summary>
    public const int WorkbookBytes = 256 << 20;

    /// <summary>A log is never held in memory, so it may be longer than any other table.</summary>
    public const int LogLines = 500_000_000;

    /// <summary>A log that is not packed.</summary>
    public const long LogBytes = 64L << 30;

    /// <summary>The steps of a log's replay.</summary>
    public const int Steps = 1_000_000;

    /// <summary>A pipe cannot be read twice, so it is held in memory.</summary>
    public const int PipeBytes = 64 << 20;

    /// <summary>A file that is read as one string, such as testbed.json.</summary>
    public const int SettingsBytes = 16 << 20;

    /// <summary>Lines that a file may have on top of its rows or entries: titles, comments and blank lines.</summary>
    public const int SpareLines = 100_000;

    /// <summary>Samples of all channels together.</summary>
    public const int WavSamples = 200_000_000;
}
