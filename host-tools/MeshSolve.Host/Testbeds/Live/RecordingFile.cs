using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using MeshSolve.Formats.Tables;

namespace MeshSolve.Testbeds.Live;

/// <summary>
/// One CSV file of answers. It is open only while a line is written, so it may be read, moved away or emptied at any time. Each line is
/// one write, and is on the disk before the next.
/// </summary>
/// <param name="path">The file, which need not exist.</param>
/// <param name="columns">The names of the columns after <see cref="Lead"/>.</param>
/// <param name="warn">Hears of an unfinished line that was taken out.</param>
internal sealed class RecordingFile(string path, string[] columns, Action<string> warn)
{
    public static readonly string[] Lead = ["time", "error", "absentBoards"];

    private const int ChunkBytes = 4_096;

    /// <summary>As this recorder left it. Any other length means that someone else has been at the file.</summary>
    private long _length = -1;

    /// <summary>For each of the file's columns, its place in a line's cells.</summary>
    private int[] _order = [];
    private string _lineEnd = "\n";

    public string Path => path;

    public string[] Columns => columns;

    private string[] Names => [.. Lead, .. columns];

    private byte[] Header => Encoding.UTF8.GetBytes(SpreadsheetText.Header(Names) + "\n");

    /// <summary>Why these columns cannot be added to the file, or null if they can. Their order does not matter.</summary>
    public string? Misfit()
    {
        if (!File.Exists(path))
        {
            return null;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return LacksHeader(file) ? null : ReadHeader(file);
    }

    /// <summary>Adds a line, and the header before the first. After a failure the file is as it was.</summary>
    /// <param name="cells">One for each of <see cref="Lead"/> and the columns. None needs quotes.</param>
    /// <returns>False if the file now has other columns.</returns>
    public bool TryAppend(string[] cells)
    {
        using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        if (file.Length != _length && !Adopt(file))
        {
            return false;
        }

        _length = file.Seek(0, SeekOrigin.End);
        byte[] line = Encoding.UTF8.GetBytes(string.Join(',', _order.Select(place => cells[place])) + _lineEnd);
        try
        {
            file.Write(_length == 0 ? [.. Header, .. line] : line);
            file.Flush(flushToDisk: true);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            // The second is how .NET reports the file system's limit on a file's size.
            file.SetLength(_length);
            throw error as IOException ?? new IOException("The file has reached the largest size that the system allows.", error);
        }

        _length = file.Length;
        return true;
    }

    private static byte[] Read(FileStream file, long start, long end)
    {
        byte[] bytes = new byte[end - start];
        file.Position = start;
        file.ReadExactly(bytes);
        return bytes;
    }

    private bool Adopt(FileStream file)
    {
        if (LacksHeader(file))
        {
            file.SetLength(0);
            (_order, _lineEnd) = ([.. Enumerable.Range(0, Names.Length)], "\n");
            return true;
        }

        if (ReadHeader(file) is not null)
        {
            return false;
        }

        SetAsideUnfinishedLine(file);
        return true;
    }

    /// <summary>The file is empty, or the power went while its header was written.</summary>
    private bool LacksHeader(FileStream file) =>
        Header is var header && file.Length < header.Length && header.AsSpan().StartsWith(Read(file, 0, file.Length));

    /// <summary>Takes over the file's order of columns and its line ends, or says what is wrong with it.</summary>
    private string? ReadHeader(FileStream file)
    {
        file.Position = 0;
        using var text = new StreamReader(file, Encoding.UTF8, detectEncodingFromByteOrderMarks: false, leaveOpen: true);
        using var csv = new CsvParser(text, new CsvConfiguration(CultureInfo.InvariantCulture) { BadDataFound = null });
        if (!csv.Read() || csv.Record is not { } header || !header.Take(Lead.Length).SequenceEqual(Lead) || !csv.RawRecord.EndsWith('\n'))
        {
            return $"it is no recording, since its first line does not begin with {string.Join(',', Lead)}";
        }

        string[] found = [.. header.Skip(Lead.Length).Select(SpreadsheetText.Unescape)];
        var placeOf = columns.Index().ToDictionary(column => column.Item, column => Lead.Length + column.Index);
        string? misfit = columns.Except(found).FirstOrDefault() is { } lacking ? $"it has no column {TextFile.Quote(lacking)}"
            : found.Except(columns).FirstOrDefault() is { } extra ? $"this job has nothing for its column {TextFile.Quote(extra)}"
            : found.Length > columns.Length ? "it has some column twice"
            : null;
        if (misfit is null)
        {
            _order = [.. Enumerable.Range(0, Lead.Length), .. found.Select(name => placeOf[name])];
            _lineEnd = csv.RawRecord.EndsWith("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        }

        return misfit;
    }

    /// <summary>A line without its end may have lost digits, so it must not pass for an answer. Nor is it thrown away.</summary>
    private void SetAsideUnfinishedLine(FileStream file)
    {
        long end = file.Length;
        for (int last = -1; last < 0;)
        {
            long start = Math.Max(0, end - ChunkBytes);
            last = Array.LastIndexOf(Read(file, start, end), (byte)'\n');
            end = start + last + 1;
        }

        if (end < file.Length)
        {
            string aside = $"{path}.unfinished";
            File.AppendAllBytes(aside, [.. Read(file, end, file.Length), (byte)'\n']);
            file.SetLength(end);
            warn($"{path}: The last line was unfinished, as after a power cut. It has been moved to {aside}.");
        }
    }
}
