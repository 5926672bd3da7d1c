using System.IO.Ports;
using System.Text;
using MeshSolve.Networks;

namespace MeshSolve.Testbeds.Flashing;

/// <summary>
/// A board's console. Its serial line also carries the boot loader's output, which is noise at this speed, and the debugger's packets:
/// <code>
///  0  8    "NFDBGV1" or "NFPKTV1", and a zero
/// 16  u32  command; 1 is console text, which travels so once a debugger has been attached
/// 28  u32  the length of the payload that follows
/// </code>
/// </summary>
internal sealed class BoardConsole(Action<string> hear)
{
    public const int DefaultBaud = 921_600;

    private const int MarkBytes = 8;
    private const int HeaderBytes = 32;
    private const int TextCommand = 1;
    private const int MaxPayloadBytes = 4_096;
    private const int MaxLineLength = 4_096;
    private const int PollMs = 100;

    private readonly StringBuilder _line = new();
    private readonly byte[] _header = new byte[HeaderBytes];
    private int _headerLength;
    private uint _bytesToSkip;

    /// <summary>Hands over each line until it is cancelled.</summary>
    /// <exception cref="BoardsUnreachableException">The port cannot be opened, or has gone.</exception>
    public static void Follow(string port, int baud, Action opened, Action<string> hear, CancellationToken cancellation)
    {
        var console = new BoardConsole(hear);
        byte[] buffer = new byte[MaxLineLength];
        string fault = "cannot be opened. Check its name and the cable, and close any other program that uses it";
        try
        {
            // DTR and RTS stay off: a development board wires them to its reset and boot pins.
            using var serial = new SerialPort(port, baud) { ReadTimeout = PollMs };
            serial.Open();
            fault = "has gone, as when a board is unplugged";
            opened();
            while (!cancellation.IsCancellationRequested)
            {
                console.Take(buffer.AsSpan(0, ReadSome(serial, buffer)));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            throw new BoardsUnreachableException([], $"The serial port {port} {fault}.");
        }
    }

    /// <summary>Takes the next bytes from the line, cut anywhere.</summary>
    public void Take(ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
        {
            if (_bytesToSkip > 0)
            {
                _bytesToSkip--;
                continue;
            }

            _header[_headerLength++] = next;
            while (!CouldBeHeader(_header.AsSpan(0, _headerLength)))
            {
                Print(_header[0]);
                Array.Copy(_header, 1, _header, 0, --_headerLength);
            }

            if (_headerLength == HeaderBytes)
            {
                uint length = BitConverter.ToUInt32(_header, 28);
                _bytesToSkip = BitConverter.ToUInt32(_header, 16) == TextCommand || length > MaxPayloadBytes ? 0 : length;
                _headerLength = 0;
            }
        }
    }

    private static int ReadSome(SerialPort serial, byte[] buffer)
    {
        try
        {
            return serial.Read(buffer, 0, buffer.Length);
        }
        catch (TimeoutException)
        {
            // A read on a port that has gone only times out. This throws.
            _ = serial.BytesToRead;
            return 0;
        }
    }

    private static bool CouldBeHeader(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> mark = bytes[..Math.Min(bytes.Length, MarkBytes)];
        return "NFDBGV1\0"u8.StartsWith(mark) || "NFPKTV1\0"u8.StartsWith(mark);
    }

    /// <summary>Only printable ASCII, so that noise cannot upset the terminal.</summary>
    private void Print(byte next)
    {
        if (next is >= (byte)' ' and <= (byte)'~' or (byte)'\t')
        {
            _line.Append((char)next);
        }

        if ((next == '\n' && _line.Length > 0) || _line.Length == MaxLineLength)
        {
            hear(_line.ToString());
            _line.Clear();
        }
    }
}
