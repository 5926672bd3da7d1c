using MeshSolve.Core;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Networks.Simulated;

/// <summary>
/// A node on an ESP32's terms: it runs only on its scheduler's 10 ms tick and takes one step a tick at most, and between ticks its socket
/// keeps six datagrams and drops the rest. It can lose power, in the middle of a write to flash too.
/// </summary>
internal sealed class SimulatedBoard : IDatagramPort
{
    private readonly Queue<(byte[] Datagram, long From)> _queue = new();
    private readonly SimulatedMesh _mesh;
    private readonly FaultInjector _injector;
    private readonly NodePorts _ports;
    private readonly Action _onTick;
    private readonly long _budgetBytes;
    private readonly int _tickPhaseMs;
    private long _nextTickMs = Limits.Never;
    private long _lastTickMs = -1;

    public SimulatedBoard(SimulatedMesh mesh, int id, long budgetBytes, ITagPort tags)
    {
        _mesh = mesh;
        Id = id;
        _budgetBytes = budgetBytes;
        _onTick = OnTick;
        _tickPhaseMs = mesh.Random.Next(Limits.TickMs);
        _injector = mesh.InjectorFor(() => Address);
        Flash = new SimulatedFlash(PowerOff);
        _ports = new NodePorts(this, tags, Flash, new RandomBits(mesh.Random), new FunctionSensors(channel => Sensor(channel)));
        Address = mesh.Lease(this);
        PowerOn();
    }

    public int Id { get; }

    public long Address { get; private set; }

    /// <summary>Null while the power is off.</summary>
    public BoardNode? Node { get; private set; }

    public SimulatedFlash Flash { get; }

    /// <summary>The counts on each analog input.</summary>
    public Func<int, double> Sensor { get; set; } = _ => double.NaN;

    /// <summary>Datagrams that found the socket's queue full.</summary>
    public long Overflows { get; private set; }

    public void PowerOff()
    {
        Node = null;
        _queue.Clear();
    }

    /// <summary>Boots from flash, whether or not the board was running.</summary>
    public void PowerOn()
    {
        PowerOff();
        Node = new BoardNode(Id, _budgetBytes, SimulatedMesh.BroadcastAddress, _ports);
        Node.Start(_mesh.NowMs);
        WakeBy(_mesh.NowMs);
    }

    /// <summary>Takes another address, as after a new DHCP lease.</summary>
    public void Move() => Address = _mesh.Lease(this);

    public void Send(byte[] datagram, int length, long address)
    {
        if (length > Limits.MaxDatagramBytes)
        {
            throw new InvalidOperationException($"Board {Id} sent {length} bytes, more than an ESP32 can receive.");
        }

        if (Node is not null)
        {
            _injector.Send(datagram, length, address, _mesh.NowMs);
        }
    }

    internal void Enqueue(byte[] datagram, long from)
    {
        if (_queue.Count == Limits.SocketQueueDatagrams)
        {
            Overflows++;
        }
        else if (Node is not null)
        {
            _queue.Enqueue((datagram, from));
            WakeBy(_mesh.NowMs);
        }
    }

    private void WakeBy(long dueMs)
    {
        if (dueMs >= _nextTickMs)
        {
            return;
        }

        dueMs = Math.Max(dueMs, _lastTickMs + 1);
        long tickMs = dueMs + ((_tickPhaseMs - (dueMs % Limits.TickMs) + Limits.TickMs) % Limits.TickMs);
        if (tickMs < _nextTickMs)
        {
            _nextTickMs = tickMs;
            _mesh.At(tickMs, _onTick);
        }
    }

    private void OnTick()
    {
        long nowMs = _mesh.NowMs;
        if (nowMs != _nextTickMs)
        {
            // An earlier wake-up took this one's place.
            return;
        }

        (_lastTickMs, _nextTickMs) = (nowMs, Limits.Never);
        while (_queue.TryDequeue(out var next))
        {
            Node?.Receive(next.Datagram, next.Datagram.Length, next.From, nowMs);
        }

        int? step = Node?.Run?.Exchange.Step;
        long dueMs = Node?.Poll(nowMs) ?? Limits.Never;
        if (Node?.Run?.Exchange.Step > step)
        {
            _mesh.OnStep(this);
        }

        WakeBy(dueMs);
    }
}
