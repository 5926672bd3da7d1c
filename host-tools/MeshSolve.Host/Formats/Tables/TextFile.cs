using System.Text;
using System.Text.RegularExpressions;

namespace MeshSolve.Formats.Tables;

/// <summary>
/// The one place that opens text. It finds the encoding and holds the whole file to the limits before anything is parsed, so that
/// refusing a file costs little time and no memory.
/// </summary>
internal sealed partial class TextFile
{
    /// <summary>Stands for bytes that are invalid in the encoding. It is harmless in a comment, so only cells are checked.</summary>
    public const char Undecodable = '\uFFFD';

    public const string EncodingAdvice = "Save the file as UTF-8, or name its code page, as in --encoding windows-1252.";

    private readonly InputFile _file;
    private readonly Encoding _encoding;

    private TextFile(InputFile file, ReadOptions options, bool isSheet = false)
    {
        ForeignFormats.Refuse(file);
        (_file, Options, IsSheet) = (file, options, isSheet);
        _encoding = isSheet ? Encoding.UTF8 : MarkedEncoding(file.Head) ?? NamedEncoding(options.Encoding) ?? Encoding.UTF8;
    }

    public ReadOptions Options { get; }

    public string Path => _file.Path;

    /// <summary>The text is a workbook's sheet, so its cells are known to be separated by commas.</summary>
    public bool IsSheet { get; }

    /// <summary>Whether any line is long enough to hold more cells than the limit.</summary>
    public bool HasLongLines { get; private set; }

    /// <summary>The last line, if it has no line end.</summary>
    public long? UnendedLine { get; private set; }

    /// <summary>Opens a file of at most <paramref name="maxRecords"/> rows or entries for the length of one call.</summary>
    public static T Read<T>(string path, ReadOptions options, int maxRecords, Func<TextFile, T> read) =>
        InputFile.Read(path, file => Read(file, options, maxRecords, read));

    /// <summary>The same for a file that is open. A workbook is read by the one sheet that <paramref name="read"/> accepts.</summary>
    public static T Read<T>(InputFile file, ReadOptions options, int maxRecords, Func<TextFile, T> read)
    {
        T Surveyed(TextFile text)
        {
            text.RefuseSettings();
            bool isPlainLog = maxRecords == InputLimits.LogLines && !file.IsPacked;
            text.Survey(isPlainLog ? InputLimits.LogBytes : InputLimits.UnpackedBytes, maxRecords);
            return read(text);
        }

        return Workbook.Recognises(file)
            ? Workbook.Read(file, options, (sheet, sheetOptions) => Surveyed(new TextFile(sheet, sheetOptions, isSheet: true)))
            : Surveyed(new TextFile(file, options));
    }

    /// <summary>Reads a small file, such as testbed.json, with its line ends as they are.</summary>
    public static string ReadAllText(string path) => InputFile.Read(path, file =>
    {
        var text = new TextFile(file, ReadOptions.Default);
        text.Survey(InputLimits.SettingsBytes, InputLimits.Rows);
        string content = text.Rewind().ReadToEnd().TrimStart('\uFEFF');
        return content.IndexOf(Undecodable) is >= 0 and var at
            ? throw file.Error(content.AsSpan(0, at).Count('\n') + 1, "The text is in a legacy code page. Save the file as UTF-8.")
            : content;
    });

    /// <summary>A piece of the file as a message shows it: short, on one line, and without anything that may be a key.</summary>
    public static string Quote(string text)
    {
        text = KeyLike().Replace(text, "[hidden]");
        return $"'{string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 40 ? "…" : "")}'";
    }

    /// <summary>The first few of some names, quoted, and a count of the rest.</summary>
    public static string QuoteAll(IEnumerable<string> names, int most = 12)
    {
        List<string> all = [.. names];
        return string.Join(", ", all.Take(most).Select(Quote)) + (all.Count > most ? $" and {all.Count - most:N0} more" : "");
    }

    /// <summary>Starts again at the first line. An earlier reader must not be used after this.</summary>
    public TextReader Rewind() =>
        new StreamReader(_file.Rewind(), _encoding, detectEncodingFromByteOrderMarks: true, 1 << 16, leaveOpen: true);

    /// <summary>The lines that are not blank, trimmed and numbered from 1.</summary>
    public IEnumerable<(int Number, string Text)> Lines()
    {
        using var reader = Rewind();
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            if (Trim(line) is { Length: > 0 } text)
            {
                yield return (number, text);
            }
        }
    }

    /// <summary>Trims white space, stray byte-order marks, zero-width spaces and the DOS end-of-file mark.</summary>
    public static string Trim(string text) => text is [> ' ' and <= '~', ..] and [.., > ' ' and <= '~']
        ? text
        : text.Trim().Trim('\uFEFF', '\u200B', '\u001A').Trim();

    public InvalidInputException Error(string message) => _file.Error(message);

    public InvalidInputException Error(long line, string message) => _file.Error(line, message);

    /// <summary>Tells the user of something that was assumed about this file.</summary>
    public void Note(string message) => Options.Note($"{Path}: {message}");

    public void Warn(string message) => Options.Warn($"{Path}: {message}");

    [GeneratedRegex("[0-9a-fA-F]{32,}")]
    private static partial Regex KeyLike();

    [GeneratedRegex(@"^\s*[0-9a-fA-F]{64}\s*$|^\s*\{\s*""|""(?:key|wifiPassword)""\s*:")]
    private static partial Regex KeyOrJson();

    private static Encoding? MarkedEncoding(byte[] head)
    {
        int ZerosFrom(int start) => head.Where((value, at) => at % 2 == start && value == 0).Count();
        return head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [_, _, 0, 0, ..] and not [0, ..] => Encoding.UTF32,
            [0, 0, ..] and not [_, _, _, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,

            // Without a mark, UTF-16 shows in the zero that comes with every ASCII character.
            _ when ZerosFrom(1) > head.Length / 4 => Encoding.Unicode,
            _ when ZerosFrom(0) > head.Length / 4 => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    private static Encoding? NamedEncoding(string? name)
    {
        try
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            return name is null ? null
                : int.TryParse(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name, out int codePage)
                ? Encoding.GetEncoding(codePage)
                : Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new InvalidInputException($"--encoding {name} is not known. Use a name such as windows-1252, shift_jis or gbk.", e);
        }
    }

    /// <summary>Any other error would quote a piece of the file, which may be a testbed's key or its Wi-Fi password.</summary>
    private void RefuseSettings()
    {
        if (KeyOrJson().IsMatch(_encoding.GetString(_file.Head).TrimStart('\uFEFF')))
        {
            throw Error("This is a key or a JSON file, such as a testbed's secrets, and not a table of data. " +
                "Check the path, or save a JSON log as CSV.");
        }
    }

    private void Survey(long maxBytes, int maxRecords)
    {
        var decoder = _encoding.GetDecoder();
        int bytesPerCharacter = _encoding.GetByteCount("0");
        char[] buffer = [];
        long feeds = 0, returns = 0, lineLength = 0;
        foreach (var block in _file.Blocks(maxBytes))
        {
            buffer = buffer.Length > 0 ? buffer : new char[_encoding.GetMaxCharCount(block.Length)];
            ReadOnlySpan<char> text = buffer.AsSpan(0, decoder.GetChars(block.Span, buffer, flush: false));
            if (text.IndexOf('\0') is >= 0 and var zero)
            {
                throw Error(feeds + text[..zero].Count('\n') + 1, "This is binary data, not text. Save it as Matrix Market or CSV.");
            }

            // A block is shorter than the limit, so only a line that crosses blocks can pass it.
            int firstEnd = text.IndexOfAny('\n', '\r');
            lineLength += firstEnd < 0 ? text.Length : firstEnd;
            HasLongLines |= lineLength > InputLimits.CellsPerLine;
            if (lineLength * bytesPerCharacter > InputLimits.LineBytes)
            {
                throw Error(Math.Max(feeds, returns) + 1, $"The line is longer than the limit of {InputLimits.LineBytes >> 20} MiB.");
            }

            lineLength = firstEnd < 0 ? lineLength : text.Length - 1 - text.LastIndexOfAny('\n', '\r');
            feeds += text.Count('\n');
            returns += text.Count('\r');
            if (Math.Max(feeds, returns) > maxRecords + InputLimits.SpareLines)
            {
                throw Error($"The file has more lines than the limit of {maxRecords:N0}.");
            }
        }

        UnendedLine = lineLength > 0 && !IsSheet ? Math.Max(feeds, returns) + 1 : null;
    }
}
