using System.Runtime.Versioning;
using System.Text.Json;
using MeshSolve.Testbeds.Flashing;
using MeshSolve.Testbeds.Setup;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds.Flashing;

[UnsupportedOSPlatform("windows")]
public sealed class FlashTests : IDisposable
{
    private const string Password = "correct \"horse\" battery";
    private const string Common = "--serialport COM7 --suppressnanoffversioncheck";

    private readonly ScratchFolder _scratch = new();
    private readonly RuntimeServer _server = new(new Published("ESP32_REV0", "1.17.0.99", "2026-07-01", SampleImage.Net));

    public FlashTests()
    {
        CliRun.Of("testbed", "init", Root, "--boards", "3");
        SetWifi("lab net", Password);
        Lab.Edit(Path.Join(Root, "testbed.json"), config => config["broadcast"] = "192.0.2.255");
        Array.ForEach(["bin", "tmp", "seen", "firmware/bin"], name => Directory.CreateDirectory(_scratch.PathOf(name)));
        File.WriteAllBytes(Image, SampleImage.Bytes);
    }

    private string Root => _scratch.PathOf("lab");

    private string Image => Path.GetFullPath(_scratch.PathOf("firmware/bin/MeshSolve.Firmware.bin"));

    private string[] Command => ["testbed", "flash", Root, "--board", "2", "--serial-port", "COM7"];

    private string Key => Convert.ToHexStringLower(new TestbedFolder(Root).Secrets.Key);

    private string[] Calls => File.Exists(_scratch.PathOf("calls")) ? File.ReadAllLines(_scratch.PathOf("calls")) : [];

    [UnixFact]
    public void Flash_finds_the_image_and_a_runtime_and_gives_nanoff_those_the_files_and_the_wifi()
    {
        var (exitCode, output) = Flash(new FakeNanoff(), "--masserase", "--baud", "115200");

        Assert.True(exitCode == 0, output);
        JsonElement files = Seen("files.json").GetProperty("Files"), wifi = Seen("network.json").GetProperty("WirelessClient");
        string temp = Path.GetDirectoryName(files[0].GetProperty("SourceFilePath").GetString());
        Assert.Equal(
            [
                $"--update --target ESP32_REV0 --fwversion 1.17.0.99 --fromarchive --archivepath {Root}/runtimes --masserase " +
                $"--baud 115200 --nobackupconfig --verbosity m {Common}",
                $"--nanodevice --devicedetails {Common}",
                $"--filedeployment {temp}/files.json --networkdeployment {temp}/network.json {Common}",
                $"--nanodevice --deploy --image {Image} {Common}",
            ],
            Calls);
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
        Assert.Contains("is flashed", output);
        Assert.All([Key, "checksum"], hidden => Assert.DoesNotContain(hidden, output));
    }

    [UnixFact]
    public void Runtime_that_does_not_fit_is_named_with_the_way_out_before_any_secret_goes_to_the_board()
    {
        (string[] Flags, string WayOut)[] cases =
            [(["--keep-runtime"], "without --keep-runtime"), (["--runtime", "9.8.7.6"], "--runtime out")];
        foreach (var (flags, wayOut) in cases)
        {
            var (exitCode, output) = Flash(new FakeNanoff { Net = 0x8EFB9944 }, flags);

            Assert.Equal(3, exitCode);
            Assert.Contains("System.Net has checksum 0x8EFB9944, and the image needs 0x6DFA71D6", output);
            Assert.Contains(wayOut, output);
            Assert.DoesNotContain("is flashed", output);
            Assert.Contains("--devicedetails", Calls[^1]);
        }

        Assert.Empty(_server.Downloads);
    }

    [UnixFact]
    public void Each_step_that_fails_ends_the_flash_with_its_own_advice()
    {
        (string Fault, string Said)[] cases =
        [
            ("boot", "step 1 failed, and nanoff exited with E4000. It cannot talk to the chip's boot loader"),
            ("runtime", "step 2 failed, and nanoff exited with E2001. The runtime does not answer"),
            ("file", "step 3 failed, and nanoff could not copy a file"),
            ("wifi", "Cannot find any wireless configuration"),
            ("deploy", "step 4 failed"),
        ];
        foreach (var (fault, said) in cases)
        {
            var (exitCode, output) = Flash(new FakeNanoff { Fault = fault });

            Assert.Equal(3, exitCode);
            Assert.Contains(said, output);
            Assert.DoesNotContain("is flashed", output);
            Assert.Empty(Directory.GetDirectories(_scratch.PathOf("tmp"), "meshsolve-*"));
        }
    }

    [UnixFact]
    public void Nanoff_that_does_not_fit_is_refused_before_the_board_is_touched()
    {
        foreach (string version in new[] { "2.5.156", "2.5.158", "3.0.0" })
        {
            var (exitCode, output) = Flash(new FakeNanoff { Version = version });

            Assert.Equal(2, exitCode);
            Assert.All([$"nanoff {version} does not fit", "--version 2.5.157"], said => Assert.Contains(said, output));
            Assert.Empty(Calls);
        }
    }

    [UnixFact]
    public void Missing_nanoff_and_every_gap_are_named_at_once()
    {
        SetWifi("lab net", "");
        File.WriteAllText(Image, "MZ, a desktop assembly");

        var (exitCode, output) = Flash(nanoff: null, "--runtime", "1.17");

        Assert.Equal(2, exitCode);
        Assert.All(
            ["dotnet tool install -g nanoff", "not four numbers", "\"wifiPassword\"", "no deployment image"],
            gap => Assert.Contains(gap, output));
    }

    [Theory]
    [InlineData("café", Password, "wifiName")]
    [InlineData("thirty-two characters, no fewer.", Password, "wifiName")]
    [InlineData("lab", "horse\0battery", "wifiPassword")]
    [InlineData("lab", "horse-pässword", "wifiPassword")]
    [InlineData("lab", "horse56789abcdef0123456789abcdef0123456789abcdef0123456789abcdef", "wifiPassword")]
    public void Wifi_that_a_board_would_store_wrongly_is_refused_even_in_a_dry_run(string name, string password, string field)
    {
        SetWifi(name, password);

        CliRun run = CliRun.Of([.. Command, "--dry-run"]);

        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(field, run.Error);
        Assert.DoesNotContain("horse", run.Error);
    }

    [Fact]
    public void Dry_run_takes_the_longest_wifi_name_and_password_and_prints_the_steps_and_no_secret()
    {
        SetWifi(new string('n', 31), "horse".PadRight(63, '~'));

        CliRun run = CliRun.Of([.. Command, "--dry-run", "--target", "ESP32_C3", "--image", Image]);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("nanoff --update --target ESP32_C3 --fwversion <runtime>", run.Out);
        Assert.All(["horse", Key], secret => Assert.DoesNotContain(secret, run.Out));
    }

    public void Dispose()
    {
        _server.Dispose();
        _scratch.Dispose();
    }

    private void SetWifi(string name, string password)
    {
        Lab.Edit(Path.Join(Root, "testbed.json"), config => config["wifiName"] = name);
        Lab.Edit(Path.Join(Root, "secrets.json"), secrets => secrets["wifiPassword"] = password);
    }

    private JsonElement Seen(string name) => JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(_scratch.PathOf($"seen/{name}")));

    /// <summary>The PATH holds that nanoff or nothing, and runtimes come from the server on loopback.</summary>
    private (int ExitCode, string Output) Flash(FakeNanoff nanoff, params string[] flags)
    {
        File.Delete(_scratch.PathOf("bin/nanoff"));
        nanoff?.Install(_scratch);
        using var flash = new ToolProcess(
            [.. Command, .. flags],
            ("PATH", _scratch.PathOf("bin")),
            ("TMPDIR", _scratch.PathOf("tmp")),
            ("NO_PROXY", "127.0.0.1"),
            (RuntimePackages.RepositoryVariable, _server.Address.ToString()));
        return (flash.WaitForExit(), flash.Output);
    }
}
