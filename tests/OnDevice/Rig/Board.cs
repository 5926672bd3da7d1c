using MeshSolve.Core;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Ports;

namespace OnDevice.Rig;

/// <summary>The real node, on hardware made of arrays.</summary>
internal sealed class Board : IDatagramPort, ISensorPort
{
    public const int BudgetBytes = 24 * 1024;

    public readonly MemoryFlash Flash = new();

    /// <summary>What every analog input reads.</summary>
    public double SensorCounts;

    private readonly Mesh _mesh;
    private readonly NodePorts _ports;

    public Board(Mesh mesh, int id)
    {
        _mesh = mesh;
        _ports = new NodePorts(this, mesh.Tags, Flash, mesh.Dice, this);
        Id = id;
        Node = new BoardNode(id, BudgetBytes, 0, _ports);
    }

    public int Id { get; }

    public BoardNode Node { get; private set; }

    public long DueMs { get; private set; } = Limits.Never;

    /// <summary>192.168.200.x, so that the top bit is set in more than one byte.</summary>
    public static long AddressOf(int id) => ((0xC0A8C80AL + id) << 16) + 47000;

    /// <summary>It hears and does nothing until <see cref="Reboot"/>.</summary>
    public bool IsOff { get; private set; }

    public void PowerOff()
    {
        IsOff = true;
        DueMs = Limits.Never;
    }

    /// <summary>Loses all but the flash.</summary>
    public void Reboot()
    {
        IsOff = false;
        Node = new BoardNode(Id, BudgetBytes, 0, _ports);
        Node.Start(_mesh.NowMs);
        DueMs = _mesh.NowMs;
    }

    public Receipt Receive(byte[] datagram, long from)
    {
        DueMs = _mesh.NowMs;
        return Node.Receive(datagram, datagram.Length, from, _mesh.NowMs);
    }

    public void Poll() => DueMs = Node.Poll(_mesh.NowMs);

    void IDatagramPort.Send(byte[] datagram, int length, long address) =>
        _mesh.Carry(Bytes.Prefix(datagram, length), AddressOf(Id), address);

    double ISensorPort.Read(int channel) => SensorCounts;
}
