using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Core.Node.Linking;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Stopping;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Schedules;

/// <summary>
/// Lockstep for a <see cref="TimetabledMethod"/>. Where a link has nothing to say it carries one empty frame, which keeps the boards in
/// step and wakes them. Any frame of the next step stands in for a lost empty one.
/// </summary>
internal sealed class TimetabledExchange : LockstepExchange
{
    private readonly TimetabledMethod _method;

    public TimetabledExchange(Job job, TimetabledMethod method, Neighbourhood neighbours, Umpire umpire, Radio radio, HeapBudget heap)
        : base(job, method, neighbours, umpire, radio, heap)
    {
        heap.Charge(HeapBudget.ReferenceArrayBytes(Links.Length));
        int[][] slots = new int[Links.Length][];
        foreach (Link link in Links)
        {
            slots[link.Index] = link.OutgoingSlots;
        }

        _method = method;
        method.Connect(slots, heap.Doubles(job.Slots - job.OwnSlots));
    }

    protected override Receipt Take(Link link, Part part, int stamp, byte[] frame, int length)
    {
        TimetabledMethod method = _method;
        int hearingStep = method.HearingStep(link.Index), steps = method.Steps;
        bool isEmpty = stamp % steps != hearingStep;
        if (frame[1] != Frame.Edge || length != EdgeFrame.OverheadBytes + (isEmpty ? 0 : sizeof(double) * part.Slots))
        {
            return Receipt.Malformed;
        }

        if (stamp == Step + 1 && Step % steps != hearingStep)
        {
            TakeEmpty(link, Step, frame);
        }

        Receipt receipt = isEmpty ? TakeEmpty(link, stamp, frame) : base.Take(link, part, stamp, frame, EdgeFrame.OverheadBytes);
        if (!isEmpty && receipt == Receipt.Accepted)
        {
            EdgeFrame.ReadDoubles(frame, method.Incoming, part.FirstSlot - method.Slots.Length, part.Slots);
        }

        return receipt;
    }

    protected override void Resend(Link link, int step, int firstPart) => SendStep(link, step, firstPart, Limits.RepairBurstDatagrams);

    protected override void SendToAll()
    {
        foreach (Link link in Links)
        {
            SendTo(link);
        }
    }

    protected override void SendTo(Link link) => SendStep(link, Step, 0, int.MaxValue);

    private Receipt TakeEmpty(Link link, int stamp, byte[] frame)
    {
        Receipt receipt = Receipt.Stale;
        foreach (Part part in link.IncomingParts)
        {
            receipt = base.Take(link, part, stamp, frame, EdgeFrame.OverheadBytes);
        }

        return receipt;
    }

    private void SendStep(Link link, int step, int part, int maxParts)
    {
        int[] slots = link.OutgoingSlots;
        int count = step % _method.Steps == _method.SendingStep(link.Index) ? slots.Length : 0;
        part = part < link.IncomingParts.Length && count > 0 ? part : 0;
        WriteStep(step);
        do
        {
            int first = part * SlotsPerPart;
            EdgeFrame.WriteAddressee(Outgoing, Frame.Edge, part++, link.Token);
            int tagOffset = EdgeFrame.WriteDoubles(Outgoing, _method.Slots, slots, first, Numbers.Min(first + SlotsPerPart, count));
            Transmit(link, Outgoing, tagOffset + Frame.TagBytes);
        }
        while (part * SlotsPerPart < count && --maxParts > 0);
    }
}
