using System;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Core.Node.Linking;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Stopping;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Schedules;

/// <summary>
/// A board updates with the newest values it has: as soon as all neighbours have been heard, and otherwise once a period.
/// </summary>
/// <remarks>
/// A step still ends only when every neighbour has been heard in it. That holds nothing up, but it gives the boards a common clock to count
/// rounds and vote by. The updates within a step are its <em>beats</em>, and a frame is stamped 256 × step + beat. After 255 beats without
/// a word from some neighbour there is nothing more to gain, and the board only asks.
/// </remarks>
internal sealed class AsyncExchange : Exchange
{
    private const int LastBeat = 255;

    private readonly int _periodMs;
    private readonly int _ownFloats;
    private int _beat;
    private long _beatDueMs;

    public AsyncExchange(Job job, Method method, Neighbourhood neighbours, Umpire umpire, Radio radio, HeapBudget heap)
        : base(job, method, neighbours, umpire, radio, heap)
    {
        _periodMs = job.AsyncPeriodMs;
        _ownFloats = job.OwnSlots * method.EvenWidth;
    }

    public override long DueMs => _beat < LastBeat && !IsAsleep ? _beatDueMs : base.DueMs;

    protected override int Stamp => (Step << 8) | _beat;

    public override void Restart(long nowMs)
    {
        base.Restart(nowMs);
        _beat = 0;
        _beatDueMs = nowMs + _periodMs;
    }

    public override void Compute()
    {
        Update();
        Step++;
        _beat = 0;
        Missing = 0;
        foreach (Link link in Links)
        {
            foreach (Part part in link.IncomingParts)
            {
                Missing += HasHeard(part) ? 0 : 1;
            }
        }
    }

    public override void Continue(long nowMs)
    {
        base.Continue(nowMs);
        _beatDueMs = nowMs + _periodMs;
    }

    public override void Wake(long nowMs)
    {
        base.Wake(nowMs);
        _beatDueMs = nowMs + _periodMs;
    }

    public override void OnTimer(long nowMs)
    {
        if (_beat < LastBeat)
        {
            _beat++;
            _beatDueMs = nowMs + _periodMs;
            Update();
            SendToAll();
        }

        // Beats make up for most losses, but not for a link that is down or a neighbour that has gone to sleep.
        if (nowMs >= base.DueMs)
        {
            base.OnTimer(nowMs);
        }
    }

    protected override bool HasHeard(Part part) => part.Newest >> 8 >= Step;

    protected override Receipt Take(Link link, Part part, int stamp, byte[] frame, int length)
    {
        int step = stamp >> 8;
        if (stamp <= part.Newest || step > Step + 1)
        {
            return Receipt.Stale;
        }

        int floats = part.Slots * CurrentWidth;
        if (frame[1] != Frame.Edge || length != EdgeFrame.OverheadBytes + (4 * floats))
        {
            return Receipt.Malformed;
        }

        Missing -= step >= Step && !HasHeard(part) ? 1 : 0;
        part.Newest = stamp;
        EdgeFrame.ReadFloats(frame, EdgeFrame.HeaderBytes, Current, part.FirstSlot * CurrentWidth, floats);
        if (step >= Step)
        {
            Umpire.Hear(step, BitConverter.ToInt32(frame, EdgeFrame.GaugeOffset));
        }

        return Receipt.Accepted;
    }

    protected override void Resend(Link link, int step, int firstPart)
    {
        // A frame of the step at which this board fell asleep would wake the neighbour.
        WriteStep(IsAsleep ? (Step << 8) - 1 : Stamp);
        Send(link, Current, CurrentWidth, firstPart, Limits.RepairBurstDatagrams);
    }

    protected override void SendToAll()
    {
        WriteStep(Stamp);
        foreach (Link link in Links)
        {
            if (link.IsUp)
            {
                Send(link, Current, CurrentWidth, 0, int.MaxValue);
            }
        }
    }

    private void Update()
    {
        Method.Step(Current, Other);
        Array.Copy(Current, _ownFloats, Other, _ownFloats, Current.Length - _ownFloats);
        SwapBuffers();
    }
}
