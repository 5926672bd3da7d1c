using System.Runtime.Versioning;
using MeshSolve.Testbeds.Flashing;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds.Flashing;

public class SerialTests
{
    [Theory]
    [InlineData("/dev/ttyS0 /dev/ttyUSB0 /dev/ttyS1", "/dev/ttyUSB0")]
    [InlineData("/dev/ttyAMA0 /dev/ttyACM1", "/dev/ttyACM1")]
    [InlineData("/dev/cu.Bluetooth-Incoming-Port /dev/tty.usbserial-0001 /dev/cu.usbserial-0001", "/dev/cu.usbserial-0001")]
    [InlineData("COM7", "COM7")]
    public void Only_port_that_could_be_a_board_is_taken(string ports, string taken) =>
        Assert.Equal(taken, SerialPorts.Choose(null, () => ports.Split(' ')).Port);

    [Theory]
    [InlineData("COM4 COM3", "--serial-port: COM3, COM4.")]
    [InlineData("/dev/ttyS0", "data cable")]
    public void No_port_is_guessed(string ports, string advice)
    {
        PortChoice choice = SerialPorts.Choose(null, () => ports.Split(' '));

        Assert.Null(choice.Port);
        Assert.Contains(advice, choice.Gap);
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public void Missing_permission_is_named_to_all_but_root()
    {
        using var scratch = new ScratchFolder();
        string port = scratch.Write("ttyUSB0", "");
        Assert.Null(SerialPorts.Choose(port).Gap);

        File.SetUnixFileMode(port, UnixFileMode.UserRead);

        Assert.Equal(!Environment.IsPrivilegedProcess, SerialPorts.Choose(port).Gap?.Contains("no permission") ?? false);
    }

    [Fact]
    public void Console_shows_text_and_hides_noise_and_the_debugger_wherever_the_bytes_are_cut()
    {
        static byte[] Packet(int command, byte[] payload) =>
        [
            .. "NFPKTV1\0crc1crc2"u8, .. BitConverter.GetBytes(command), .. "seq.flag"u8, .. BitConverter.GetBytes(payload.Length),
            .. payload,
        ];
        byte[] line =
        [
            0x80, 0, 0x1B, 0xFE, .. "\r\nNFC: one\r\nN"u8, .. Packet(0, [.. "ping\n"u8]), .. "ext\r\n"u8, .. Packet(1, [.. "three\r\n"u8]),
        ];

        for (int cut = 0; cut <= line.Length; cut++)
        {
            var heard = new List<string>();
            var console = new BoardConsole(heard.Add);
            console.Take(line.AsSpan(0, cut));
            console.Take(line.AsSpan(cut));
            Assert.Equal(["NFC: one", "Next", "three"], heard);
        }
    }

    [Fact]
    public void Logs_names_a_port_that_cannot_be_opened()
    {
        using var scratch = new ScratchFolder();

        CliRun run = CliRun.Of("testbed", "logs", "--serial-port", scratch.PathOf("no-port"));

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("no-port cannot be opened", run.Error);
    }
}
