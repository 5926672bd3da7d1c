using System.CommandLine;
using MeshSolve.Cli.Output;
using MeshSolve.Testbeds.Flashing;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Cli.Commands.Testbeds;

internal sealed class FlashCommand : TestbedCommand
{
    private readonly Option<int?> _board = Flag.Integer("--board", "ID", "Which board of the testbed this one becomes.");
    private readonly Option<string?> _serialPort = SerialPortFlag();
    private readonly Option<string?> _image = Flag.Text("--image", "FILE", "The firmware. [default: the one built in the checkout]");
    private readonly Option<string?> _target =
        Flag.Text("--target", "NAME", "nanoff's name for the kind of board. [default: from testbed.json]");
    private readonly Option<string?> _runtime =
        Flag.Text("--runtime", "VERSION", "The nanoFramework runtime. [default: from testbed.json, or one that fits the image]");
    private readonly Option<bool> _keepRuntime = Flag.Switch("--keep-runtime", "The board has the right runtime already.");
    private readonly Option<bool> _massErase = Flag.Switch("--masserase", "Erase the board's whole flash first, its job included.");
    private readonly Option<int?> _baud = Flag.Integer("--baud", "RATE", "Install the runtime at this speed; 115200 suits a poor cable.");
    private readonly Option<bool> _openWifi = Flag.Switch("--open-wifi", "The Wi-Fi network has no password.");
    private readonly Option<bool> _dryRun = Flag.Switch("--dry-run", "Print the steps, and run none.");

    public FlashCommand()
        : base(
            "flash",
            "Put the runtime, the settings, the Wi-Fi password and the firmware on a board, with nanoff.",
            "lab --board 0",
            "lab --board 1 --serial-port /dev/ttyUSB0 --target ESP32_C3 --masserase",
            "lab --board 0 --dry-run")
    {
        this.AddAll(_board, _serialPort, _image, _target, _runtime, _keepRuntime, _massErase, _baud, _openWifi, _dryRun);
    }

    public static Option<string?> SerialPortFlag()
    {
        Option<string?> option =
            Flag.Text("--serial-port", "PORT", "The board's serial port, such as COM3 or /dev/ttyUSB0. [default: the only one]");
        option.Aliases.Add("--port");
        return option;
    }

    public override int Run(Invocation run)
    {
        var folder = new TestbedFolder(FolderOf(run));
        var plan = new FlashPlan(folder, new FlashOptions
        {
            Board = run.Get(_board),
            SerialPort = run.Get(_serialPort),
            Image = run.Get(_image),
            Target = run.Get(_target),
            Runtime = run.Get(_runtime),
            KeepsRuntime = run.Get(_keepRuntime),
            ErasesAll = run.Get(_massErase),
            Baud = run.Get(_baud),
            IsWifiOpen = run.Get(_openWifi),
        });
        run.Terminal.WarnAll(folder.Warnings);
        if (run.Get(_dryRun))
        {
            Describe(plan, run.Terminal);
            return ExitCode.Done;
        }

        Flasher.Flash(plan, run.Terminal.WriteLine, run.Cancellation);
        run.Terminal.WriteLine(
            $"Board {plan.Board} is flashed, and is restarting. Once all are, check them with 'meshsolve testbed doctor {folder.Root}'.");
        return ExitCode.Done;
    }

    private static void Describe(FlashPlan plan, Terminal terminal)
    {
        static string Quote(string argument) => argument.Any(char.IsWhiteSpace) ? $"\"{argument}\"" : argument;
        terminal.WriteLine($"Board {plan.Board} would be flashed so. <temp> is a private folder that is removed afterwards.");
        if (plan is { KeepsRuntime: false, PinnedRuntime: null })
        {
            terminal.WriteLine("<runtime> is the newest that fits the image. It is downloaded once.");
        }

        foreach (var (index, step) in plan.Steps("<temp>", "<runtime>").Index())
        {
            terminal.WriteLine($"{index + 1}. {step.Purpose}");
            terminal.WriteLine($"   {Nanoff.Program} {string.Join(' ', step.Arguments.Select(Quote))}");
        }

        terminal.WarnAll(plan.Gaps);
    }
}
