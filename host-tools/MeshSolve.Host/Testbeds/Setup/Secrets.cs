using System.Text;
using MeshSolve.Core.Settings;
using MeshSolve.Testbeds.Files;

namespace MeshSolve.Testbeds.Setup;

/// <summary>secrets.json. This is no record, so that nothing prints its values by accident.</summary>
internal sealed class Secrets
{
    public const string FileName = "secrets.json";

    private const int Version = 1;

    /// <exception cref="InvalidInputException">The file is missing or at fault. The message repeats none of it.</exception>
    public Secrets(string path)
    {
        if (!File.Exists(path))
        {
            throw new InvalidInputException($"{path}: There is no such file. Git ignores it, so copy it from where the testbed was made.");
        }

        Setting root = Setting.Read(path, Version, isSecret: true).Only("version", "key", "wifiPassword", "mqttPassword");
        WifiPassword = root["wifiPassword"]?.Text ?? "";
        MqttPassword = root["mqttPassword"]?.Text ?? "";
        try
        {
            Key = BoardKey.Parse(Encoding.UTF8.GetBytes(root.Required("key").Text));
        }
        catch (SettingsException error)
        {
            throw root.Required("key").Error($"\"key\" cannot be used: {error.Message}.");
        }
    }

    public byte[] Key { get; }

    /// <summary>"" until the user has filled it in.</summary>
    public string WifiPassword { get; }

    /// <summary>"" if there is none. A new file leaves it out, since the first release refuses a field that it does not know.</summary>
    public string MqttPassword { get; }

    /// <summary>The text of a new file.</summary>
    public static string Template(byte[] key, string wifiPassword) => $$"""
        {
          "version": {{Version}},
          "key": "{{Convert.ToHexStringLower(key)}}",
          "wifiPassword": {{Setting.Quote(wifiPassword)}}
        }

        """;
}
