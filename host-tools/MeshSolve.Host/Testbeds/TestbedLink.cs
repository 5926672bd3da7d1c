using System.Net;
using System.Net.Sockets;
using MeshSolve.Firmware;
using MeshSolve.Networks;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds;

/// <summary>
/// The host's socket to a testbed's boards. It starts from the addresses that the folder remembers, and leaves the newest there.
/// </summary>
internal sealed class TestbedLink : IDisposable
{
    private readonly TestbedFolder _folder;
    private readonly Dictionary<int, long> _firstAddresses = [];
    private readonly HmacTags _tags;
    private readonly UdpPort _socket;

    /// <exception cref="InvalidInputException">The folder does not say where to look for the boards, or there is no network.</exception>
    public TestbedLink(TestbedFolder folder, CancellationToken cancellation)
    {
        _folder = folder;
        TestbedConfig config = folder.Config;
        Dictionary<int, long> remembered = folder.State.ReadAddresses();
        foreach (BoardEntry board in config.Boards.Values)
        {
            if (remembered.TryGetValue(board.Id, out long address) || board.Address != "")
            {
                _firstAddresses[board.Id] = address != 0 ? address : config.PlacesOf(board.Id).First();
            }
        }

        long[] places = [.. config.Boards.Keys.SelectMany(config.PlacesOf), .. _firstAddresses.Values];
        if (places.Length == 0)
        {
            throw new InvalidInputException(
                $"{folder.ConfigPath}: Nothing says where the boards are. Fill in \"broadcast\" with your network's broadcast address, " +
                "such as \"192.168.4.255\", or give each board an \"address\".");
        }

        bool isLoopback = places.All(place => IPAddress.IsLoopback(UdpPort.EndPointOf(place).Address));
        _socket = new UdpPort(isLoopback ? Addresses.Loopback(0) : 0, allowsBroadcast: config.Broadcast != "", destinations: places.Length);
        try
        {
            _socket.Open();
        }
        catch (SocketException error)
        {
            throw new InvalidInputException($"This computer cannot open a UDP socket: {error.Message}.", error);
        }

        _tags = new HmacTags(folder.Secrets.Key);
        Client = new BoardClient(new HostPort(_socket, _socket, new SystemClock(), _tags, new RandomBits()), _firstAddresses, cancellation)
        {
            Seeker = new Seeker(config.PlacesOf),
            SendFault = () => _socket.SendFault,
        };
    }

    public BoardClient Client { get; }

    public void Dispose()
    {
        _socket.Dispose();
        _tags.Dispose();
        var addresses = Client.KnownAddresses.Where(known => _folder.Config.Boards.ContainsKey(known.Key)).ToList();
        try
        {
            if (addresses.Except(_firstAddresses).Any())
            {
                _folder.State.WriteAddresses(addresses);
            }
        }
        catch (InvalidInputException)
        {
            // A folder that cannot be written costs only another search next time.
        }
    }
}
