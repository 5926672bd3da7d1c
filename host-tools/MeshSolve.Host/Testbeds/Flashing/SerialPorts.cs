using System.IO.Ports;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace MeshSolve.Testbeds.Flashing;

/// <summary>The serial port to use, if there is one, and what stands in the way of using it, if anything.</summary>
internal sealed record PortChoice(string? Port, string? Gap);

/// <summary>This computer's serial ports.</summary>
internal static partial class SerialPorts
{
    private const int ReadAndWrite = 6;

    public static PortChoice Choose(string? named) => Choose(named, SerialPort.GetPortNames);

    /// <summary>The port that the user named, or else the only one that could be a board.</summary>
    public static PortChoice Choose(string? named, Func<string[]> listPorts)
    {
        string[] ports = string.IsNullOrWhiteSpace(named)
            ? [.. listPorts().Where(port => UsbPort().IsMatch(port)).Distinct().Order()]
            : [named];
        return ports switch
        {
            [] => new(null, "No USB serial port was found. Plug the board in with a data cable, or name its port with --serial-port."),
            [var port] => new(port, IsForbidden(port) ? Permission(port) : null),
            _ => new(null, $"There are several serial ports. Choose one with --serial-port: {string.Join(", ", ports)}."),
        };
    }

    private static string Permission(string port) => $"You have no permission to use {port}. " + (OperatingSystem.IsLinux()
        ? "Join its group with 'sudo usermod -aG dialout $USER' (on Arch the group is uucp), and log in again."
        : $"'ls -l {port}' shows who has.");

    /// <summary>Asks without opening the port, which would reset the board.</summary>
    private static bool IsForbidden(string port) =>
        !OperatingSystem.IsWindows() && File.Exists(port) && Access(Encoding.UTF8.GetBytes(port + '\0'), ReadAndWrite) != 0;

    [DllImport("libc", EntryPoint = "access")]
    private static extern int Access(byte[] path, int mode);

    /// <summary>Linux also lists built-in ports. macOS lists Bluetooth ones, and each port a second time as /dev/tty.NAME.</summary>
    [GeneratedRegex(@"^(COM\d+|/dev/tty(USB|ACM|CH\d+USB)\d+|/dev/cu\..*usb.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex UsbPort();
}
