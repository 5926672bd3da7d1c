using System;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Threading;
using MeshSolve.Core;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Settings;
using nanoFramework.Runtime.Native;

namespace MeshSolve.Firmware;

/// <summary>Reads the settings, waits for Wi-Fi, and runs the node until it fails. Messages go to the debug console.</summary>
internal static class Program
{
    /// <summary>A board that cannot start says why this often, so that a console attached later still hears it.</summary>
    private const int RetryMs = 10_000;

    private const int WifiPollMs = 250;

    /// <summary>Keeps a lasting fault from rebooting the board so fast that nanoff cannot get in.</summary>
    private const int RebootPauseMs = 5_000;

    /// <summary>Heap that no job may take: threads, the socket and its destinations, file streams, and the garbage of a datagram.</summary>
    private const int ReserveBytes = 8 * 1024;

    /// <summary>The free heap may differ a little between boots. Rounding down keeps the budget steady.</summary>
    private const int HeapStepBytes = 1024;

    /// <summary>A board with more neighbours works too, but makes garbage when it sends.</summary>
    private const int ReadyDestinations = 24;

    public static void Main()
    {
        RestartCause cause = RestartCause.FailedStart;
        try
        {
            Supervisor supervisor = Start(out long budgetBytes);
            string fault = supervisor.Run(Supervisor.PatienceMsFor(budgetBytes));
            cause = supervisor.HasCrashed ? RestartCause.Crash : RestartCause.Hang;
            Say("rebooting, because " + fault);
        }
        catch (Exception fault)
        {
            Say("rebooting, because it could not start: " + fault.ToString());
        }
        finally
        {
            Restart(cause);
        }
    }

    /// <summary>Makes the node, and the supervisor that will run it.</summary>
    private static Supervisor Start(out long budgetBytes)
    {
        var device = new Device();
        WaitForSettings(out BoardSettings settings, out byte[] key);

        // Before all that can go differently from one boot to the next.
        long spareBytes = (device.FreeHeapBytes() - ReserveBytes) / HeapStepBytes * HeapStepBytes;
        budgetBytes = spareBytes < BoardNode.IdleBytes ? BoardNode.IdleBytes : Numbers.Min(settings.MemoryBytes, spareBytes);

        // Before the node, because the chip's random numbers are true ones only while its radio is on.
        WaitForWifi();
        UdpPort udp = OpenUdp(settings);
        var ports = new NodePorts(udp, new HmacTags(key), new FlashStorage(), new HardwareRandom(), new AdcSensors(), device);
        var node = new BoardNode(settings.Board, budgetBytes, settings.BroadcastAddress, ports);
        Say(
            "board " + settings.Board.ToString() + " listens on port " + settings.Port.ToString() + ", and may use "
            + budgetBytes.ToString() + " of the " + settings.MemoryBytes.ToString() + " bytes in its settings");

        // Starting the loop loads the stored job, so that is supervised too.
        NodeLoop? loop = null;
        return new Supervisor(() => (loop ??= StartLoop(node, udp, device)).Turn());
    }

    private static NodeLoop StartLoop(BoardNode node, UdpPort udp, Device device)
    {
        var loop = new NodeLoop(node, udp, device);
        if (node.StoredJobFault is string fault)
        {
            Say(fault);
        }

        return loop;
    }

    /// <summary>Reboots even if there is no memory left to write the note.</summary>
    private static void Restart(RestartCause cause)
    {
        try
        {
            Device.NoteRestart(cause);
        }
        finally
        {
            Thread.Sleep(RebootPauseMs);
            Power.RebootDevice();
        }
    }

    private static void WaitForSettings(out BoardSettings settings, out byte[] key)
    {
        while (true)
        {
            string file = BoardSettings.FileName;
            try
            {
                settings = SettingsJson.Parse(ReadSettingsFile(file));
                file = BoardKey.FileName;
                key = BoardKey.Parse(ReadSettingsFile(file));
                return;
            }
            catch (SettingsException fault)
            {
                Say(FlashFiles.Drive + file + ": " + fault.Message + ". Run `meshsolve testbed flash` again.");
                Thread.Sleep(RetryMs);
            }
        }
    }

    private static byte[] ReadSettingsFile(string name) =>
        FlashFiles.Read(name, BoardSettings.MaxFileBytes) is { Length: > 0 } bytes ? bytes : throw new SettingsException(
            "the file is missing, unreadable or over " + BoardSettings.MaxFileBytes.ToString() + " bytes");

    /// <summary>
    /// The runtime itself joins from the stored credentials, and joins again after a drop. This only waits for an address.
    /// </summary>
    private static void WaitForWifi()
    {
        for (int waitedMs = WifiPollMs; !HasWifiAddress(); waitedMs = (waitedMs + WifiPollMs) % RetryMs)
        {
            Thread.Sleep(WifiPollMs);
            if (waitedMs == 0)
            {
                Say("no Wi-Fi address yet. Check the access point, and the network's name and password.");
            }
        }
    }

    /// <summary>What <c>WifiNetworkHelper.Reconnect</c> asks, without its assembly and the adapter that each call of it leaks.</summary>
    private static bool HasWifiAddress()
    {
        foreach (NetworkInterface adapter in NetworkInterface.GetAllNetworkInterfaces())
        {
            if (adapter.NetworkInterfaceType == NetworkInterfaceType.Wireless80211 && adapter.IPv4Address != "0.0.0.0")
            {
                return true;
            }
        }

        return false;
    }

    private static UdpPort OpenUdp(BoardSettings settings)
    {
        var udp = new UdpPort(settings.ListenAddress, allowsBroadcast: settings.BroadcastAddress != 0, ReadyDestinations);
        try
        {
            udp.Open();
        }
        catch (SocketException)
        {
            Say("cannot listen on " + settings.Address + " yet, and will keep trying. A board's address is 0.0.0.0.");
        }

        return udp;
    }

    private static void Say(string message) => Console.WriteLine("MeshSolve: " + message);
}
