using System;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace OnDevice.Benchmarks;

/// <summary>Stands in for the receiving socket: every neighbour's frame of every round comes in, once and in order.</summary>
internal sealed class ScriptedNeighbours : IReceivePort, IWorkload
{
    /// <summary>Of the board and of its neighbours alike.</summary>
    public const int Salt = 0x12345600;

    private readonly byte[] _frame;
    private readonly int _links;
    private readonly int _framesPerTurn;
    private int _step;
    private int _link;
    private int _framesLeft;

    /// <param name="job">A job whose links all carry as many slots.</param>
    /// <param name="framesPerTurn">How many frames the socket holds at each turn of the node's loop. It divides the links.</param>
    public ScriptedNeighbours(Job job, int framesPerTurn)
    {
        _links = job.Neighbours.Length;
        _framesLeft = _framesPerTurn = framesPerTurn;
        _frame = new byte[EdgeFrame.OverheadBytes + (4 * job.Neighbours[0].IncomingSlots)];
        ByteWriter writer = Frame.Begin(new ByteWriter(_frame), Frame.Edge).UInt16(0).Int32(Salt).Int32(Salt).Int32(0);
        while (writer.Length < _frame.Length - Frame.TagBytes)
        {
            writer.Single(0.3f);
        }
    }

    public int TurnsPerRound => _links / _framesPerTurn;

    /// <summary>Brings the node's links up.</summary>
    public static void Greet(BoardNode node)
    {
        Job job = node.Run!.Job;
        byte[] datagram = new byte[64];
        var writer = new ByteWriter(datagram);
        foreach (Neighbour neighbour in job.Neighbours)
        {
            new HelloFrame { Sender = neighbour.Board, JobId = job.Id, Salt = Salt, Echo = Salt, Serial = 1 }.Write(writer);
            node.Receive(datagram, writer.Length + Frame.TagBytes, from: 0, nowMs: 0);
        }
    }

    public int Receive(byte[] buffer, int waitMs, out long from)
    {
        from = 0;
        if (_framesLeft-- == 0)
        {
            _framesLeft = _framesPerTurn;
            return -1;
        }

        if (_link == _links)
        {
            _link = 0;
            EdgeFrame.WriteStep(_frame, Salt + ++_step, gauge: 0);
        }

        _frame[EdgeFrame.TokenOffset] = (byte)_link++;
        Array.Copy(_frame, buffer, _frame.Length);
        return _frame.Length;
    }

    /// <summary>Does the stand-in's own share of the rounds, with no node to hear it.</summary>
    public void Run(int rounds)
    {
        byte[] buffer = _frame;
        for (int calls = rounds * (_links + TurnsPerRound); calls > 0; calls--)
        {
            Receive(buffer, 0, out _);
        }
    }
}
