using System.Net.Sockets;

namespace MeshSolve.Firmware;

/// <summary>What a computer's socket needs and can tell beyond a board's.</summary>
internal sealed partial class UdpPort
{
    /// <summary>Winsock's SIO_UDP_CONNRESET.</summary>
    private const int ReportClosedPorts = unchecked((int)0x9800000C);

    /// <summary>A program that runs for weeks must not blame today's silence on last week's fault.</summary>
    private const int FaultMemoryMs = 60_000;

    private (string? Text, long AtMs) _sendFault;

    /// <summary>The last datagram that the system has lately refused to send, as a sentence; or null.</summary>
    public string? SendFault => Environment.TickCount64 - _sendFault.AtMs < FaultMemoryMs ? _sendFault.Text : null;

    /// <summary>Windows fails the next receive when a datagram has met a closed port, as any to a stopped node does.</summary>
    static partial void Prepare(Socket socket)
    {
        if (OperatingSystem.IsWindows())
        {
            socket.IOControl(ReportClosedPorts, new byte[sizeof(int)], null);
        }
    }

    partial void OnSendFailed(SocketException error, long address) =>
        _sendFault = ($"This computer could not send to {EndPointOf(address)}: {error.Message.TrimEnd('.')}.", Environment.TickCount64);
}
