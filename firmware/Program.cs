using System;
using System.Net.Sockets;
using System.Threading;
using MeshSolve.Core;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Settings;
using nanoFramework.Networking;
using nanoFramework.Runtime.Native;

namespace MeshSolve.Firmware;

/// <summary>Reads the settings, waits for Wi-Fi, and runs the node until it fails. Messages go to the debug console.</summary>
internal static class Program
{
    /// <summary>A board that cannot start says why this often, so that a console attached later still hears it.</summary>
    private const int RetryMs = 10_000;

    /// <summary>Keeps a lasting fault from rebooting the board so fast that nanoff cannot get in.</summary>
    private const int RebootPauseMs = 5_000;

    /// <summary>Heap that no job may take: threads' stacks, file streams, and the garbage of the socket and the tags.</summary>
    private const int ReserveBytes = 16 * 1024;

    /// <summary>
    /// The free heap differs a little between boots. Rounding down keeps a job that fitted once from being refused later.
    /// </summary>
    private const int HeapStepBytes = 4 * 1024;

    /// <summary>A board with more neighbours works too, but makes garbage when it sends.</summary>
    private const int ReadyDestinations = 24;

    public static void Main()
    {
        try
        {
            Say("rebooting, because " + Run());
        }
        catch (Exception fault)
        {
            Say("rebooting, because it could not start: " + fault.ToString());
        }
        finally
        {
            Thread.Sleep(RebootPauseMs);
            Power.RebootDevice();
        }
    }

    /// <summary>Returns only when the node has failed, and says how.</summary>
    private static string Run()
    {
        WaitForSettings(out BoardSettings settings, out byte[] key);

        // First, because the chip's random numbers are true ones only while its radio is on.
        WaitForWifi();
        UdpPort udp = OpenUdp(settings);
        var ports = new NodePorts(udp, new HmacTags(key), new FlashStorage(), new HardwareRandom(), new AdcSensors());
        long budgetBytes = MemoryBudget(settings.MemoryBytes);
        var node = new BoardNode(settings.Board, budgetBytes, settings.BroadcastAddress, ports);
        Say(
            "board " + settings.Board.ToString() + " listens on port " + settings.Port.ToString() + ", and may use "
            + budgetBytes.ToString() + " of the " + settings.MemoryBytes.ToString() + " bytes in its settings");

        // Starting the loop loads the stored job, so that is supervised too.
        NodeLoop? loop = null;
        return new Supervisor(() => (loop ??= new NodeLoop(node, udp, new TickClock())).Turn()).Run(Supervisor.PatienceMsFor(budgetBytes));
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

    private static byte[] ReadSettingsFile(string name) => FlashFiles.Read(name, BoardSettings.MaxFileBytes)
        ?? throw new SettingsException("the file is missing, unreadable or over " + BoardSettings.MaxFileBytes.ToString() + " bytes");

    /// <summary>
    /// The runtime itself joins from the stored credentials, and joins again after a drop. This only waits for an address.
    /// </summary>
    private static void WaitForWifi()
    {
        while (true)
        {
            using var timeout = new CancellationTokenSource(RetryMs);
            if (WifiNetworkHelper.Reconnect(token: timeout.Token))
            {
                return;
            }

            Say("no Wi-Fi address yet. Check the access point, and the network's name and password.");

            // Reconnect fails at once on a board without a Wi-Fi adapter.
            Thread.Sleep(timeout.IsCancellationRequested ? 0 : RetryMs);
        }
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

    private static long MemoryBudget(long settingBytes)
    {
        long freeBytes = nanoFramework.Runtime.Native.GC.Run(compactHeap: false);
        long spareBytes = (freeBytes - ReserveBytes) / HeapStepBytes * HeapStepBytes;
        return spareBytes < BoardNode.IdleBytes ? BoardNode.IdleBytes : Numbers.Min(settingBytes, spareBytes);
    }

    private static void Say(string message) => Console.WriteLine("MeshSolve: " + message);
}
