using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using MeshSolve.Formats.Tables;

namespace MeshSolve.Testbeds.Files;

/// <summary>
/// A value in a JSON file that people edit. It allows comments, trailing commas, any letter case in names and quotes around numbers,
/// and it knows its line, which the library's own document model does not.
/// </summary>
internal sealed class Setting
{
    private readonly Source _source;
    private readonly int _line;
    private readonly JsonTokenType _type;
    private readonly string _text;
    private readonly List<Setting> _children = [];

    private Setting(Source source, string name, ref Utf8JsonReader reader)
    {
        (_source, Name, _type) = (source, name, reader.TokenType);
        _line = source.LineAt(reader.TokenStartIndex);
        _text = _type == JsonTokenType.String ? reader.GetString()! : Encoding.UTF8.GetString(reader.ValueSpan);
        while (_type is JsonTokenType.StartObject or JsonTokenType.StartArray
            && reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            string childName = name;
            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                childName = reader.GetString()!;
                reader.Read();
            }

            _children.Add(new Setting(source, childName, ref reader));
        }
    }

    public string Name { get; }

    /// <summary>A string's value, or a number as it is written.</summary>
    public string Text => _type is JsonTokenType.String or JsonTokenType.Number ? _text : throw Invalid("must be text in quotes");

    /// <summary>What <see cref="Core.Settings.SettingsField"/> takes.</summary>
    public object Boxed =>
        long.TryParse(_text, CultureInfo.InvariantCulture, out long whole) ? whole : _type == JsonTokenType.String ? _text : this;

    public IReadOnlyList<Setting> Items => _type == JsonTokenType.StartArray ? _children : throw Invalid("must be a list in [ ]");

    /// <summary>A member, unless it is absent, null or "".</summary>
    public Setting? this[string name] => Member(name) is { _type: not JsonTokenType.Null, _text: not "" } member ? member : null;

    /// <summary>Text as a JSON string that a person can read and edit.</summary>
    public static string Quote(string text) => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    /// <param name="path">The file, which holds one object.</param>
    /// <param name="version">The newest format that this program reads.</param>
    /// <param name="isSecret">No message may repeat any of the file.</param>
    /// <exception cref="InvalidInputException">The file cannot be read, is no JSON object, or is of another version.</exception>
    public static Setting Read(string path, int version, bool isSecret = false)
    {
        string text = TextFile.ReadAllText(path).Replace("\r\n", "\n").Replace('\r', '\n').TrimEnd('\u001A');
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InvalidInputException($"{path}: The file is empty.");
        }

        var source = new Source(path, Encoding.UTF8.GetBytes(text), isSecret);
        var reader = new Utf8JsonReader(
            source.Bytes, new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        Setting root;
        try
        {
            reader.Read();
            root = new Setting(source, Path.GetFileName(path), ref reader);
            reader.Read();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            long line = (error as JsonException)?.LineNumber + 1 ?? source.LineAt(reader.TokenStartIndex);
            throw new InvalidInputException(
                $"{path}, line {line}: This is not valid JSON. Look here and on the line before for a missing comma, bracket or " +
                "straight double quote. Inside quotes, write \\\\ for a backslash and \\\" for a quote.");
        }

        StateFile.RequireVersion(path, root.Required("version").Integer(1, int.MaxValue), version);
        return root;
    }

    public Setting? Member(string name)
    {
        Setting[] members = _type == JsonTokenType.StartObject
            ? [.. _children.Where(child => Plain(child.Name) == Plain(name))]
            : throw Invalid("must hold names and values in { }");
        return members.Length > 1
            ? throw members[1].Invalid($"is given twice, first on line {members[0]._line}")
            : members.FirstOrDefault();
    }

    public Setting Required(string name) => this[name] ?? throw Error($"\"{name}\" is missing or blank.");

    /// <summary>Refuses any other member, since a mistyped name would otherwise be ignored in silence.</summary>
    public Setting Only(params string[] names)
    {
        if (_type != JsonTokenType.StartObject
            || _children.Find(child => !names.Any(name => Plain(name) == Plain(child.Name))) is not { } unknown)
        {
            return this;
        }

        string which = _source.IsSecret ? "by this name" : TextFile.Quote(unknown.Name);
        throw unknown.Error(
            $"There is no setting {which}.{Spelling.Suggest(unknown.Name, names)} The settings here are {string.Join(", ", names)}.");
    }

    public double Number() => FiniteNumber() ?? throw Invalid("must be a number, such as 0.25");

    public int Integer(int low, int high) => FiniteNumber() is double value && double.IsInteger(value) && value >= low && value <= high
        ? (int)value
        : throw Invalid(high == int.MaxValue ? $"must be a whole number, at least {low}" : $"must be a whole number from {low} to {high}");

    public InvalidInputException Invalid(string fault) => Error($"\"{Name}\" {fault}.");

    public InvalidInputException Error(string message) => new($"{_source.Path}, line {_line}: {message}");

    private double? FiniteNumber() =>
        double.TryParse(_text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    private static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private sealed record Source(string Path, byte[] Bytes, bool IsSecret)
    {
        public int LineAt(long offset) => Bytes.AsSpan(0, (int)offset).Count((byte)'\n') + 1;
    }
}
