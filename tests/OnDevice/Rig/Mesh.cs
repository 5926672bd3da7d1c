using System.Collections;
using MeshSolve.Core;
using MeshSolve.Core.Wire;

namespace OnDevice.Rig;

/// <summary>Boards on a network in memory, in virtual time. Faults strike between boards only: the host has a wire to each.</summary>
internal sealed class Mesh
{
    public readonly Dice Dice = new(seed: 1);
    public readonly ChecksumTags Tags = new(key: 1);
    public readonly Board[] Boards;
    public readonly Laptop Host;

    public int LossPercent;
    public int DuplicatePercent;
    public int CorruptPercent;

    /// <summary>A datagram takes up to this much longer than a tick, and so may be overtaken.</summary>
    public int JitterMs;

    /// <summary>If set, gets each <see cref="Datagram"/> that is delivered.</summary>
    public ArrayList? Recording;

    private const int MaxTurns = 20_000;

    private readonly ArrayList _inFlight = new();

    public Mesh(int boards)
    {
        Host = new Laptop(this);
        Boards = new Board[boards];
        for (int id = 0; id < boards; id++)
        {
            Boards[id] = new Board(this, id);
        }
    }

    public long NowMs { get; private set; }

    /// <summary>The boards that the plan asks for, provisioned and about to start.</summary>
    public static Mesh Running(Plan plan)
    {
        var mesh = new Mesh(plan.Boards);
        mesh.Host.Provision(plan);
        return mesh;
    }

    public void Carry(byte[] bytes, long from, long to)
    {
        if (to == Laptop.Address)
        {
            Host.Hear(bytes);
            return;
        }

        long id = (to - Board.AddressOf(0)) >> 16;
        if (id < 0 || id >= Boards.Length)
        {
            return;
        }

        if (Dice.Chance(CorruptPercent))
        {
            bytes[Dice.Below(bytes.Length)] ^= (byte)(1 << Dice.Below(8));
        }

        for (int copies = Dice.Chance(LossPercent) ? 0 : Dice.Chance(DuplicatePercent) ? 2 : 1; copies > 0; copies--)
        {
            _inFlight.Add(new Datagram(bytes, from, Boards[(int)id], NowMs + Limits.TickMs + (JitterMs == 0 ? 0 : Dice.Below(JitterMs))));
        }
    }

    public void RunFor(int durationMs)
    {
        long endMs = NowMs + durationMs;
        for (int turns = 0; NowMs < endMs; turns++)
        {
            Check.That(turns < MaxTurns, "time to pass");
            Turn(endMs);
        }
    }

    /// <summary>Runs until all boards have stopped by themselves, checks that all give this verdict, and returns their estimates.</summary>
    public double[] RunUntil(BoardState verdict)
    {
        for (int turns = 0; !HasStopped(); turns++)
        {
            Check.That(turns < MaxTurns, "the boards to stop");
            Turn(NowMs + Limits.KeepAliveMs);
        }

        foreach (Board board in Boards)
        {
            Check.Equal((int)verdict, (int)Host.Status(board).State, "the BoardState of board " + board.Id.ToString());
        }

        return Host.Collect(ResultSection.Estimates);
    }

    private bool HasStopped()
    {
        foreach (Board board in Boards)
        {
            if (!board.Node.Describe().HasStopped)
            {
                return false;
            }
        }

        return _inFlight.Count == 0;
    }

    /// <summary>Delivers and polls what is due, then moves the clock to the next event, but not past the limit.</summary>
    private void Turn(long limitMs)
    {
        long nextMs = limitMs;
        for (int i = 0; i < _inFlight.Count; i++)
        {
            var datagram = (Datagram)_inFlight[i]!;
            if (datagram.ArrivalMs <= NowMs)
            {
                _inFlight.RemoveAt(i--);
                Deliver(datagram);
            }
        }

        foreach (Board board in Boards)
        {
            if (board.DueMs <= NowMs)
            {
                board.Poll();
            }

            nextMs = Numbers.Min(nextMs, board.DueMs);
        }

        foreach (Datagram datagram in _inFlight)
        {
            nextMs = Numbers.Min(nextMs, datagram.ArrivalMs);
        }

        NowMs = nextMs < NowMs ? NowMs : nextMs;
    }

    private void Deliver(Datagram datagram)
    {
        if (Recording != null)
        {
            Recording.Add(datagram);
        }

        if (!datagram.To.IsOff)
        {
            datagram.To.Receive(datagram.Bytes, datagram.From);
        }
    }
}
