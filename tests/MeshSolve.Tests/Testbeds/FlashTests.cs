using System.Runtime.Versioning;
using System.Text.Json;
using MeshSolve.Testbeds.Setup;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds;

/// <summary>The mock stands for nanoff 2.5.162, whose source has these options and field names. Nothing here opens a socket.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class FlashTests : IDisposable
{
    private const string Password = "correct \"horse\" battery";

    private readonly ScratchFolder _scratch = new();

    public FlashTests()
    {
        CliRun.Of("testbed", "init", Root, "--boards", "3");
        Lab.Edit(Path.Join(Root, "secrets.json"), secrets => secrets["wifiPassword"] = Password);
        Lab.Edit(Path.Join(Root, "testbed.json"), config =>
        {
            config["broadcast"] = "192.0.2.255";
            config["wifiName"] = "lab net";
            config["runtime"] = "9.8.7.6";
        });
        _scratch.Write("firmware.bin", "NFMRK1\0\0");
        Array.ForEach(["bin", "tmp", "seen"], name => Directory.CreateDirectory(_scratch.PathOf(name)));
    }

    private string Root => _scratch.PathOf("lab");

    private string[] Command =>
        ["testbed", "flash", Root, "--board", "2", "--serial-port", "COM7", "--image", _scratch.PathOf("firmware.bin")];

    private string Key => Convert.ToHexStringLower(new TestbedFolder(Root).Secrets.Key);

    [UnixFact]
    public void Flash_gives_nanoff_the_runtime_the_files_the_wifi_and_the_image()
    {
        var (exitCode, output) = Flash(mock: $"echo '{Password}'; [ $1 != --networkdeployment ] || echo No operation was performed");

        Assert.Equal(0, exitCode);
        JsonElement files = Seen("files.json").GetProperty("Files"), wifi = Seen("network.json").GetProperty("WirelessClient");
        string temp = Path.GetDirectoryName(files[0].GetProperty("SourceFilePath").GetString());
        Assert.Equal(
            [
                "--update --target ESP32_REV0 --fwversion 9.8.7.6 --serialport COM7",
                $"--filedeployment {temp}/files.json --serialport COM7",
                $"--networkdeployment {temp}/network.json --serialport COM7",
                $"--nanodevice --deploy --image {_scratch.PathOf("firmware.bin")} --serialport COM7",
            ],
            File.ReadAllLines(_scratch.PathOf("calls")));
        Assert.Equal(
            [@"I:\settings.json", @"I:\key"],
            files.EnumerateArray().Select(file => file.GetProperty("DestinationFilePath").GetString()));
        Assert.Equal(
            [
                ("Ssid", "lab net"), ("Password", Password),
                ("Authentication", "WPA2"), ("Encryption", "WPA2"), ("ConfigurationOption", "AutoConnect"),
            ],
            wifi.EnumerateObject().Select(field => (field.Name, field.Value.GetString())));

        var board = new BoardFolder(_scratch.PathOf("seen"));
        Assert.Equal(
            (2, "0.0.0.0", "192.0.2.255"),
            (board.ReadSettings().Board, board.ReadSettings().Address, board.ReadSettings().Broadcast));
        Assert.Equal(Key, Convert.ToHexStringLower(board.ReadKey()));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_scratch.PathOf("seen/network.json")));
        Assert.False(Directory.Exists(temp));
        Assert.All(["horse", "No operation"], hidden => Assert.DoesNotContain(hidden, output));
    }

    [UnixFact]
    public void Wifi_step_that_fails_shows_what_nanoff_said()
    {
        var (exitCode, output) = Flash(mock: "[ $1 != --networkdeployment ] || { echo Cannot find any wireless configuration; exit 7; }");

        Assert.Equal(3, exitCode);
        Assert.All(["Cannot find any wireless", "step 3 failed"], said => Assert.Contains(said, output));
    }

    [UnixFact]
    public void Nanoff_3_is_refused_before_the_board_is_touched()
    {
        var (exitCode, output) = Flash(mock: "", version: "3.0.0-preview.1");

        Assert.Equal(2, exitCode);
        Assert.Contains("nanoff 3.0.0 has another command line", output);
        Assert.False(File.Exists(_scratch.PathOf("calls")));
    }

    [UnixFact]
    public void File_that_nanoff_could_not_copy_fails_the_flash_although_nanoff_exits_with_zero()
    {
        var (exitCode, output) = Flash(mock: "[ $1 != --filedeployment ] || echo 'Error deploying content file a to b'");

        Assert.Equal(3, exitCode);
        Assert.Contains("step 2 failed", output);
        Assert.Equal(2, File.ReadAllLines(_scratch.PathOf("calls")).Length);
        Assert.Empty(Directory.GetDirectories(_scratch.PathOf("tmp"), "meshsolve-*"));
    }

    [UnixFact]
    public void Failing_nanoff_ends_the_flash()
    {
        var (exitCode, output) = Flash(mock: "exit 5");

        Assert.Equal(3, exitCode);
        Assert.Contains("step 1 failed, and nanoff exited with 5", output);
    }

    [UnixFact]
    public void Missing_nanoff_and_every_gap_are_named_at_once()
    {
        Lab.Edit(Path.Join(Root, "secrets.json"), secrets => secrets["wifiPassword"] = "");
        Lab.Edit(Path.Join(Root, "testbed.json"), config => config["runtime"] = "");
        File.WriteAllText(_scratch.PathOf("firmware.bin"), "MZ, a desktop assembly");

        var (exitCode, output) = Flash(mock: null);

        Assert.Equal(2, exitCode);
        Assert.All(
            ["dotnet tool install -g nanoff", "\"runtime\"", "\"wifiPassword\"", "no deployment image"],
            gap => Assert.Contains(gap, output));
    }

    [Fact]
    public void Dry_run_prints_the_steps_and_no_secret()
    {
        CliRun run = CliRun.Of([.. Command, "--dry-run", "--target", "ESP32_C3"]);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("nanoff --update --target ESP32_C3 --fwversion 9.8.7.6 --serialport COM7", run.Out);
        Assert.Contains("nanoff --networkdeployment", run.Out);
        Assert.All(["horse", Key], secret => Assert.DoesNotContain(secret, run.Out));
    }

    public void Dispose() => _scratch.Dispose();

    private JsonElement Seen(string name) => JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(_scratch.PathOf($"seen/{name}")));

    /// <summary>
    /// The PATH holds only a nanoff that records its arguments and files and then runs <paramref name="mock"/>, or nothing.
    /// </summary>
    private (int ExitCode, string Output) Flash(string mock, string version = "2.5.162")
    {
        if (mock is not null)
        {
            string script = _scratch.Write("bin/nanoff", $$"""
                #!/bin/sh
                [ $1 != --version ] || { echo 'nanoff {{version}}' >&2; exit; }
                echo "$*" >> '{{_scratch.PathOf("calls")}}'
                [ $1 != --filedeployment ] || /bin/cp -p "${2%/*}"/* '{{_scratch.PathOf("seen")}}'
                {{mock}}

                """);
            File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        using var flash = new ToolProcess(Command, ("PATH", _scratch.PathOf("bin")), ("TMPDIR", _scratch.PathOf("tmp")));
        return (flash.WaitForExit(), flash.Output);
    }
}
