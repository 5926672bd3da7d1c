using System.CommandLine;
using MeshSolve.Cli.Output;
using MeshSolve.Planning;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Cli.Commands.Testbeds;

internal sealed class InitCommand : TestbedCommand
{
    private readonly Option<int?> _boards = Flag.Integer("--boards", "N", "How many boards there are. Their ids run from 0. Required.");
    private readonly Option<int?> _loopback =
        Flag.Integer("--loopback", "PORT", "Put board k on this computer, at 127.0.0.1 and PORT + k.");
    private readonly Option<string?> _broadcast = Flag.Text("--broadcast", "IP", "The broadcast address of the boards' network.");
    private readonly Option<string?> _wifi =
        Flag.Text("--wifi", "NAME", "The boards' Wi-Fi network. Its password is asked for, or read from a pipe.");
    private readonly Option<int?> _port = Flag.Integer("--port", "PORT", $"The boards' UDP port. [default: {TestbedConfig.DefaultPort}]");
    private readonly Option<int?> _memory =
        Flag.Integer(
            "--memory", "BYTES", $"The most that a board may use. [default: {BoardMemory.TypicalBudgetBytes}, as on an ESP32-WROOM]");

    public InitCommand()
        : base(
            "init",
            "Write a new testbed's folder, with a random key.",
            "lab --boards 4 --loopback 47000",
            "lab --boards 8 --broadcast 192.168.4.255 --wifi sensors")
    {
        this.AddAll(_boards, _loopback, _broadcast, _wifi, _port, _memory);
    }

    public override int Run(Invocation run)
    {
        var recipe = new TestbedRecipe(
            run.Get(_boards) ?? throw new InvalidInputException("--boards is required: say how many boards there are."))
        {
            LoopbackPort = run.Get(_loopback),
            Broadcast = run.Get(_broadcast),
            WifiName = run.Get(_wifi),
            AskWifiPassword =
                run.Get(_wifi) is { } wifi ? () => SecretPrompt.Ask(run.Terminal, $"Password of {wifi}:", run.Cancellation) : null,
            Port = run.Get(_port),
            MemoryBytes = run.Get(_memory) ?? BoardMemory.TypicalBudgetBytes,
        };
        var folder = TestbedFolder.Create(FolderOf(run), recipe);
        run.Terminal.WriteLine($"Made a testbed of {Words.Count(recipe.Boards, "board")} in {folder.Root}. Next:");
        (string, string)[] boards = recipe.LoopbackPort is not null
            ? [("Start the boards", $"meshsolve testbed up {folder.Root}")]
            :
            [
                .. Blanks(folder),
                ("Flash each board", $"meshsolve testbed flash {folder.Root} --board 0"),
                ("Check them", $"meshsolve testbed doctor {folder.Root}"),
            ];
        run.Terminal.WriteFacts([.. boards, ("Solve", $"meshsolve solve MATRIX --testbed {folder.Root}")]);
        return ExitCode.Done;
    }

    private static IEnumerable<(string, string)> Blanks(TestbedFolder folder)
    {
        (string Value, string Place)[] fields =
        [
            (folder.Config.Broadcast, $"\"broadcast\" in {folder.ConfigPath}"),
            (folder.Config.WifiName, $"\"wifiName\" in {folder.ConfigPath}"),
            (folder.Secrets.WifiPassword, $"\"wifiPassword\" in {folder.SecretsPath}, unless the network is open"),
        ];
        return fields.Where(field => field.Value == "").Select((field, index) => (index == 0 ? "Fill in" : "", field.Place));
    }
}
