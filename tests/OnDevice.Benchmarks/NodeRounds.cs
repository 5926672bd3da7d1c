using System;
using MeshSolve.Core;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Keeping;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Running;
using MeshSolve.Firmware;

namespace OnDevice.Benchmarks;

/// <summary>Whole rounds of the real node, in the firmware's loop and on its clock. Its other ports do nothing.</summary>
internal sealed class NodeRounds : IWorkload, IDatagramPort, ITagPort, IStoragePort, IRandomPort, ISensorPort
{
    private readonly NodeLoop _loop;
    private readonly JobRun _run;
    private readonly int _turnsPerRound;
    private byte[]? _flash;

    public NodeRounds(Job job, int framesPerTurn)
    {
        var ports = new NodePorts(this, this, this, this, this);
        Store(job, ports);
        var neighbours = new ScriptedNeighbours(job, framesPerTurn);
        var node = new BoardNode(job.Board, HeapBudget.Unlimited, broadcastAddress: 0, ports);
        _loop = new NodeLoop(node, neighbours, new TickClock());
        _run = node.Run ?? throw new InvalidOperationException("The node refused the job.");
        _turnsPerRound = neighbours.TurnsPerRound;
        StoredBytes = HeapBudget.ArrayBytes(_flash!.Length, 1);
        _flash = null;
        ScriptedNeighbours.Greet(node);
        Turn(_turnsPerRound);
    }

    /// <summary>The job as it is in flash. A board holds it in memory only while it loads.</summary>
    public long StoredBytes { get; }

    /// <summary>What the planner expects the board to need, <see cref="StoredBytes"/> included.</summary>
    public long EstimatedBytes => BoardNode.IdleBytes + _run.MemoryBytes;

    public void Run(int rounds)
    {
        int lastStep = _run.Exchange.Step + rounds;
        Turn(rounds * _turnsPerRound);
        if (_run.Exchange.Step != lastStep)
        {
            throw new InvalidOperationException("The node did not run the rounds that were measured.");
        }
    }

    void IDatagramPort.Send(byte[] datagram, int length, long address)
    {
    }

    void ITagPort.Sign(byte[] message, int length)
    {
    }

    bool ITagPort.Verify(byte[] message, int length) => true;

    byte[]? IStoragePort.Read(int slot, long maxBytes) => slot == 0 ? _flash : null;

    bool IStoragePort.Write(int slot, byte[] bytes)
    {
        _flash = bytes;
        return true;
    }

    int IRandomPort.NextBits() => ScriptedNeighbours.Salt;

    double ISensorPort.Read(int channel) => double.NaN;

    private static void Store(Job job, NodePorts ports)
    {
        byte[] bytes = JobFormat.ToBytes(job), record = new byte[bytes.Length + JobStore.OverheadBytes];
        Array.Copy(bytes, 0, record, JobStore.HeaderBytes, bytes.Length);
        new JobStore(ports, HeapBudget.Unlimited, Slots.Job, 'J').Save(record);
    }

    private void Turn(int turns)
    {
        for (NodeLoop loop = _loop; turns > 0; turns--)
        {
            loop.Turn();
        }
    }
}
