using MeshSolve.Core.Node.Ports;
using MeshSolve.Firmware;

namespace MeshSolve.Networks.Local;

/// <summary>
/// A loopback socket for one thread, whose outgoing datagrams pass a <see cref="FaultInjector"/>. Delayed ones leave while it waits.
/// </summary>
internal sealed class FaultySocket : IDatagramPort, IReceivePort, IDisposable
{
    private readonly UdpPort _socket = new(Addresses.Loopback(0), allowsBroadcast: false, destinations: 128);
    private readonly PriorityQueue<(byte[] Datagram, long Address), (long DueMs, long Order)> _delayed = new();
    private readonly FaultInjector? _injector;
    private readonly IClock _clock;
    private long _order;

    public FaultySocket(Faults faults, Random random, IClock clock)
    {
        _clock = clock;
        _injector = faults == new Faults()
            ? null
            : new FaultInjector(faults, random, (datagram, address, dueMs) => _delayed.Enqueue((datagram, address), (dueMs, _order++)));
        _socket.Open();
    }

    public long Address => _socket.LocalAddress;

    public void Send(byte[] datagram, int length, long address)
    {
        if (_injector is null)
        {
            _socket.Send(datagram, length, address);
            return;
        }

        _injector.Send(datagram, length, address, _clock.NowMs);
        SendWhatIsDue();
    }

    public int Receive(byte[] buffer, int waitMs, out long from) =>
        _socket.Receive(buffer, (int)Math.Min(waitMs, SendWhatIsDue()), out from);

    public void Dispose() => _socket.Dispose();

    /// <summary>Returns the time until the next is due.</summary>
    private long SendWhatIsDue()
    {
        while (_delayed.TryPeek(out var next, out var due))
        {
            if (due.DueMs - _clock.NowMs is > 0 and long leftMs)
            {
                return leftMs;
            }

            _socket.Send(_delayed.Dequeue().Datagram, next.Datagram.Length, next.Address);
        }

        return long.MaxValue;
    }
}
