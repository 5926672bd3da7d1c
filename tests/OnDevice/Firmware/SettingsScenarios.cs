using MeshSolve.Core.Settings;
using MeshSolve.Firmware;
using OnDevice.Rig;

namespace OnDevice.Firmware;

/// <summary>The firmware's own way from bytes to settings.</summary>
[Scenarios]
public static class SettingsScenarios
{
    private const string Digits = "000102030405060708090a0b0c0d0e0fF0F1F2F3F4F5F6F7F8F9FAFBFCFDFEFF";

    [Scenario]
    public static void Settings_that_the_host_writes_are_read()
    {
        BoardSettings settings = SettingsJson.Parse(Bytes.Ascii(SoundJson()));
        Check.Equal(65534, settings.Board, "the board");
        Check.Equal(0xB798, settings.ListenAddress, "the address");
        Check.Equal(0xC0A8C8FFB798, settings.BroadcastAddress, "the broadcast address");
        Check.Equal(int.MaxValue, settings.MemoryBytes, "the memory");
    }

    [Scenario]
    public static void Settings_saved_by_an_editor_are_read()
    {
        byte[] file = Bytes.Ascii(
            "...{\r\n\t\"port\" : 9, \"note\": \"by the \\\"window\\\"\", \"at\": [1.5, {\"port\": \"]\"}], "
            + "\"board\":0,\"version\":1,\r\n"
            + "\"address\":\"0.0.0.0\",\"broadcast\":\"\",\"memoryBytes\":49152}\r\n");
        Array.Copy(new byte[] { 0xEF, 0xBB, 0xBF }, file, 3);
        BoardSettings settings = SettingsJson.Parse(file);
        Check.That(settings.Port == 9 && settings.BroadcastAddress == 0 && settings.MemoryBytes == 49152, "the values in the file");
    }

    [Scenario]
    public static void Bad_value_is_named()
    {
        IsRefused(WithBoard("\"3\""), "\"board\" must be a whole number");
        IsRefused(WithBoard("3.5"), "\"board\" must be a whole number");
        IsRefused(WithBoard("[3]"), "\"board\" must be a whole number");
        IsRefused(WithBoard("null"), "\"board\" is missing");
        IsRefused(WithBoard("-1"), "\"board\" is -1, but must be from 0 to 65534");
        IsRefused(WithBoard("4294967299"), "\"board\" is 4294967299");
        IsRefused(WithBoard("18446744073709551619"), "");
        IsRefused(WithBoard("3-1"), "");
        IsRefused(WithBoard("-"), "");
        IsRefused("{\"version\":2}", "\"version\" is 2");
        IsRefused("{\"Version\":1}", "\"version\" is missing");
        IsRefused(WithBoard("3,\"board\":4"), "\"board\" is given twice");
        IsRefused(WithBoard("3 4"), "\"board\" must be a whole number");
        IsRefused(WithBoard("3") + "}", "not one JSON object");
        IsRefused("[1]", "not one JSON object");
        IsRefused("{\u00ff}", "byte 2");
    }

    [Scenario]
    public static void Settings_cut_short_anywhere_are_refused()
    {
        string json = SoundJson().Trim();
        for (int length = 0; length < json.Length; length++)
        {
            IsRefused(json.Substring(0, length), "cut short");
        }
    }

    [Scenario]
    public static void Damaged_and_arbitrary_settings_throw_nothing_but_a_message()
    {
        var dice = new Dice(seed: 6);
        byte[] alphabet = Bytes.Ascii("{}[]:,\"\"'\\u-+.eE0019 tfn/"), sound = Bytes.Ascii(SoundJson());
        int refused = 0;
        for (int i = 0; i < 600; i++)
        {
            byte[] file = i % 3 == 0 ? dice.Bytes(1 + dice.Below(12)) : Bytes.Prefix(sound, sound.Length);
            for (int changes = i % 3 == 0 ? 20 : 2; changes > 0; changes--)
            {
                file[dice.Below(file.Length)] = alphabet[dice.Below(alphabet.Length)];
            }

            refused += Refusal(file) == null ? 0 : 1;
        }

        Check.That(refused > 500, "most to be refused");
        IsRefused(new string('[', BoardSettings.MaxFileBytes), "cut short");
    }

    [Scenario]
    public static void Key_is_read_in_either_case()
    {
        byte[] key = BoardKey.Parse(Bytes.Ascii(Digits + "\r\n"));
        for (int i = 0; i < BoardKey.Bytes; i++)
        {
            Check.Equal(i < 16 ? i : 0xE0 + i, key[i], "a byte of the key");
        }
    }

    private static string SoundJson() => new BoardSettings(65534, "0.0.0.0", 47000, "192.168.200.255", int.MaxValue).ToJson();

    private static string WithBoard(string value) =>
        "{\"version\":1,\"board\":" + value + ",\"address\":\"0.0.0.0\",\"port\":9,\"broadcast\":\"\",\"memoryBytes\":49152}";

    private static void IsRefused(string json, string reason)
    {
        string? message = Refusal(Bytes.Ascii(json));
        Check.That(
            message != null && (reason.Length == 0 || message.IndexOf(reason) >= 0),
            "'" + reason + "' and not '" + (message ?? "accepted") + "' for " + json);
    }

    private static string? Refusal(byte[] file)
    {
        try
        {
            SettingsJson.Parse(file);
            return null;
        }
        catch (SettingsException refusal)
        {
            return refusal.Message;
        }
    }
}
