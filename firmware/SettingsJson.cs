using MeshSolve.Core.Settings;

namespace MeshSolve.Firmware;

/// <summary>
/// Finds the fields of the settings file for <see cref="BoardSettings"/>, which judges the values. It tells text and integers from all
/// else, and no more: nanoFramework.Json would keep a twelfth of a C3's heap for as long as the board runs.
/// </summary>
internal sealed class SettingsJson
{
    /// <summary>Any number of this many digits fits a <see cref="long"/>.</summary>
    private const int MaxDigits = 18;

    private readonly string _text;
    private int _at;

    private SettingsJson(string text)
    {
        _text = text;
    }

    /// <exception cref="SettingsException">The bytes are no sound settings. Nothing else is thrown.</exception>
    public static BoardSettings Parse(byte[] file) => BoardSettings.Read(new SettingsJson(AsciiText(file)).Field);

    private static string AsciiText(byte[] file)
    {
        int start = file.Length >= 3 && file[0] == 0xEF && file[1] == 0xBB && file[2] == 0xBF ? 3 : 0;
        char[] text = new char[file.Length - start];
        for (int i = start; i < file.Length; i++)
        {
            if (file[i] == 0 || file[i] > 0x7E)
            {
                throw new SettingsException("the file must be plain ASCII, but byte " + (i + 1).ToString() + " is not");
            }

            text[i - start] = (char)file[i];
        }

        return new string(text).Trim();
    }

    /// <summary>The integer that the word spells, null for null, and a mere object for any other word.</summary>
    private static object? Meaning(string word)
    {
        Expect(word.Length > 0);
        int first = word[0] == '-' ? 1 : 0, end = first;
        long value = 0;
        for (; end < word.Length && end - first < MaxDigits && word[end] >= '0' && word[end] <= '9'; end++)
        {
            value = (value * 10) + (word[end] - '0');
        }

        return end > first && end == word.Length ? (first == 0 ? value : -value) : word == "null" ? null : new object();
    }

    private static void Expect(bool isSound)
    {
        if (!isSound)
        {
            throw new SettingsException("the file is cut short, or is not one JSON object");
        }
    }

    /// <summary>Reads the whole file each time, so damage anywhere in it is found before any value counts.</summary>
    private object? Field(string name)
    {
        object? found = null;
        _at = 0;
        Expect(Take('{'));
        for (bool isFirst = true; !Take('}'); isFirst = false)
        {
            Expect((isFirst || Take(',')) && Take('"'));
            bool isWanted = RestOfText() == name;
            Expect(Take(':'));
            object? value = Value();
            if (isWanted)
            {
                found = found == null ? value : throw new SettingsException("\"" + name + "\" is given twice");
            }
        }

        Expect(_at == _text.Length);
        return found;
    }

    private object? Value()
    {
        if (Take('"'))
        {
            return RestOfText();
        }

        // A word, or an array or object with all that is in it.
        int start = _at;
        for (int depth = 0; depth > 0 || (Next() != ',' && Next() != '}');)
        {
            char next = Next();
            _at++;
            depth += next is '[' or '{' ? 1 : next is ']' or '}' ? -1 : 0;
            if (next == '"')
            {
                Expect(depth > 0);
                RestOfText();
            }
        }

        return Meaning(_text.Substring(start, _at - start).Trim());
    }

    /// <summary>Escapes stay as they are written. No name or value of the settings needs one.</summary>
    private string RestOfText()
    {
        int start = _at;
        while (Next() != '"')
        {
            _at += Next() == '\\' ? 2 : 1;
        }

        return _text.Substring(start, _at++ - start);
    }

    /// <summary>Passes white space, and then the mark if it is there.</summary>
    private bool Take(char mark)
    {
        while (Next() <= ' ')
        {
            _at++;
        }

        bool isThere = Next() == mark;
        _at += isThere ? 1 : 0;
        return isThere;
    }

    private char Next()
    {
        Expect(_at < _text.Length);
        return _text[_at];
    }
}
