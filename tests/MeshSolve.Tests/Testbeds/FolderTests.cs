using System.Diagnostics;
using System.Runtime.Versioning;
using System.Text;
using MeshSolve.Testbeds.Setup;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds;

public sealed class FolderTests
{
    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public void Init_keeps_the_key_from_the_screen_other_users_and_git()
    {
        using var scratch = new ScratchFolder();
        CliRun run = CliRun.Of("testbed", "init", scratch.Root, "--boards", "2");
        string key = Convert.ToHexStringLower(new TestbedFolder(scratch.Root).Secrets.Key);

        string[] holders =
            [.. Directory.GetFiles(scratch.Root, "*", SearchOption.AllDirectories).Where(path => File.ReadAllText(path).Contains(key))];

        Assert.DoesNotContain(key, run.Out + run.Error);
        Assert.Equal(3, holders.Length);
        Assert.All(holders, path => Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path)));
        using var git = Process.Start(new ProcessStartInfo("sh", ["-c", "git init -q && git ls-files --others --exclude-standard"])
        {
            WorkingDirectory = scratch.Root,
            RedirectStandardOutput = true,
        });
        Assert.Equal(".gitignore\nboards/0/settings.json\nboards/1/settings.json\ntestbed.json\n", git.StandardOutput.ReadToEnd());
    }

    [Theory]
    [InlineData(" pass \"word\" \\+ ", 0)]
    [InlineData("pass\tword", 2)]
    public void Init_asks_for_the_wifi_password_and_stores_it_as_typed_if_a_board_would(string password, int exitCode)
    {
        const string Name = "Bob's \"lab\"";
        using var scratch = new ScratchFolder();
        string root = scratch.PathOf("lab");
        using var init = new ToolProcess(["testbed", "init", root, "--boards", "2", "--broadcast", "192.168.4.255", "--wifi", Name]);

        init.Type(password);

        Assert.Equal((exitCode, exitCode == 0), (init.WaitForExit(), Directory.Exists(root)));
        Assert.DoesNotContain(password, init.Output);
        Assert.DoesNotContain("Fill in", init.Output);
        if (exitCode == 0)
        {
            var folder = new TestbedFolder(root);
            Assert.Equal((Name, password), (folder.Config.WifiName, folder.Secrets.WifiPassword));
        }
    }

    [Fact]
    public void Init_never_overwrites_and_draws_a_new_key_each_time()
    {
        using Lab lab = new(1), other = new(1);
        string secrets = File.ReadAllText(lab.PathOf("secrets.json"));

        CliRun run = lab.Run("init", "--boards", "3");

        Assert.Equal(2, run.ExitCode);
        Assert.Equal(secrets, File.ReadAllText(lab.PathOf("secrets.json")));
        Assert.NotEqual(secrets, File.ReadAllText(other.PathOf("secrets.json")));
    }

    [Theory]
    [InlineData("", "--boards is required")]
    [InlineData("--boards 0", "--boards must be from 1")]
    [InlineData("--boards 4 --loopback 65534", "from 1 to 65532")]
    [InlineData("--boards 4 --broadcast 10.1", "IPv4 address")]
    [InlineData("--boards 4 --memory 100", "--memory must be at least")]
    public void Init_with_bad_options_writes_nothing(string options, string cause)
    {
        using var scratch = new ScratchFolder();

        CliRun run = CliRun.Of(["testbed", "init", scratch.PathOf("lab"), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.False(Path.Exists(scratch.PathOf("lab")));
    }

    [Fact]
    public void Without_an_address_from_the_user_there_is_nowhere_to_send()
    {
        using var scratch = new ScratchFolder();
        CliRun.Of("testbed", "init", scratch.Root, "--boards", "2");
        var folder = new TestbedFolder(scratch.Root);
        Assert.Empty(folder.Config.Boards.Keys.SelectMany(folder.Config.PlacesOf));
        Assert.Equal(0, folder.Board(1).ReadSettings().BroadcastAddress);

        CliRun run = CliRun.Of("testbed", "discover", scratch.Root);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("Fill in \"broadcast\"", run.Error);
    }

    [Fact]
    public void Config_is_read_as_people_type_and_save_it()
    {
        using var scratch = new ScratchFolder();
        const string Text = """
            // Our lab
            { "Version": 1, "PORT": "5000", "wifi_name": "Büro", "broadcast": null,
              "Boards": [ { "ID": 0, }, /* moved */ { "id": 1, "Address": " 127.0.0.9", "port": 5001.0 }, ],
              "sensors": [ { "Row": 3, "Channel": 6, "Gain": 1e-2, "period-ms": 500 } ], }
            """;
        File.WriteAllText(scratch.PathOf("testbed.json"), Text.ReplaceLineEndings("\r\n"), Encoding.Unicode);

        var config = new TestbedConfig(scratch.PathOf("testbed.json"));

        Assert.Equal([new BoardEntry(0, "", 5000), new BoardEntry(1, "127.0.0.9", 5001)], config.Boards.Values);
        Assert.Equal(("Büro", ""), (config.WifiName, config.Broadcast));
        SensorEntry sensor = Assert.Single(config.Sensors);
        Assert.Equal(("3", 6, 0.01, 0, 500), (sensor.Row.Text, sensor.Channel, sensor.Gain, sensor.Offset, sensor.PeriodMs));
    }

    [Theory]
    [InlineData("\"broadcast\"", "\"brodcast\"", "line 4: There is no setting 'brodcast'. Did you mean 'broadcast'?")]
    [InlineData("\"wifiName\"", "\"wifiNmae\"", "Did you mean 'wifiName'?")]
    [InlineData("\"wifiName\"", "\"wifiPassword\"", "belongs in secrets.json")]
    [InlineData("\"version\": 1,", "\"version\": 1", "line 3: This is not valid JSON")]
    [InlineData("\"version\": 1,", "\"version\": 2, \"new\": 1,", "format version 2")]
    [InlineData("\"version\": 1,", "\"version\": 1, \"Port\": 9,", "line 3: \"port\" is given twice")]
    [InlineData("\"id\": 1", "\"id\": 0", "line 10: Board 0 is listed twice")]
    [InlineData("127.255.255.255", "127.255.255", "line 4: \"broadcast\" must be an IPv4 address")]
    [InlineData("[]", "[{ \"row\": 1 }]", "line 12: \"channel\" is missing")]
    [InlineData("[]", "[{ \"row\": 1, \"channel\": 0, \"board\": 2 }]", "line 12: \"board\" is 2")]
    [InlineData("[]", "[{ \"row\": 1, \"channel\": 0, \"gain\": \"0,5\" }]", "line 12: \"gain\" must be a number")]
    [InlineData("[]", "[{ \"row\": 101, \"channel\": 0 }]", "line 12: The job has no row '101'")]
    [InlineData("[]", "[{ \"row\": 1, \"channel\": 0 }, { \"row\": 1, \"channel\": 1 }]", "line 12: There are two inputs for row 1")]
    public void Fault_in_the_config_is_named_with_its_line(string good, string bad, string message)
    {
        using var lab = new Lab(2);
        File.WriteAllText(lab.PathOf("testbed.json"), File.ReadAllText(lab.PathOf("testbed.json")).Replace(good, bad));

        CliRun run = lab.Run("provision", Lab.Grid);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("testbed.json", run.Error);
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("""{ "version": 1, "key": "00", "wifiPassword": tr0ub4dor }""")]
    [InlineData("""{ "version": 1, "key": "tr0ub4dor" }""")]
    [InlineData("""{ "version": 1, "tr0ub4dor": "" }""")]
    [InlineData("""{ "version": 1, "key": "00", "wifiPassword": "\tr0ub4dor\ud800" }""")]
    [InlineData("")]
    public void Fault_in_the_secrets_is_named_without_repeating_them(string text)
    {
        using var lab = new Lab(1);
        File.WriteAllText(lab.PathOf("secrets.json"), text);

        CliRun run = lab.Run("status");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("secrets.json", run.Error);
        Assert.DoesNotContain("0ub4", run.Error);
    }

    [Theory]
    [InlineData("\"version\":", "\"version\":9", "Update meshsolve")]
    [InlineData("\"boardOfRow\":[0,", "\"boardOfRow\":[9,", "damaged")]
    [InlineData("\"kind\":\"linear\",", "", "damaged")]
    [InlineData("}}", "", "damaged")]
    public void Stored_job_that_is_newer_or_damaged_is_refused(string good, string bad, string message)
    {
        using var lab = new Lab(1).Start();
        lab.Provision();
        string record = Assert.Single(Directory.GetFiles(lab.PathOf("state"), "job-*"));
        File.WriteAllText(record, File.ReadAllText(record).Replace(good, bad));

        CliRun run = lab.Run("collect");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
    }
}
