using System;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Core.Node.Linking;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Stopping;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Schedules;

/// <summary>
/// A board takes a step once it has every neighbour's frame of that step, so its estimates do not depend on what the network did.
/// Neighbours are never more than one step apart, and the next frame is the acknowledgement of the last.
/// </summary>
/// <remarks>
/// On a link that has lately lost frames, each frame repeats the one before. Most losses then heal with the next frame, at the price of
/// bytes and not of datagrams or timeouts.
/// </remarks>
internal class LockstepExchange : Exchange
{
    private const int SettlingSteps = 4;

    private int _missingNext;

    public LockstepExchange(Job job, Method method, Neighbourhood neighbours, Umpire umpire, Radio radio, HeapBudget heap)
        : base(job, method, neighbours, umpire, radio, heap)
    {
    }

    public override void Restart(long nowMs)
    {
        base.Restart(nowMs);
        _missingNext = Parts;
    }

    public override void Compute()
    {
        Method.Step(Current, Other);
        SwapBuffers();
        Step++;
        Missing = _missingNext;
        _missingNext = Parts;
    }

    protected override bool HasHeard(Part part) => part.Newest >= Step;

    protected override Receipt Take(Link link, Part part, int stamp, byte[] frame, int length)
    {
        bool isEarly = stamp != Step;
        if (stamp <= part.Newest || (isEarly && (stamp != Step + 1 || stamp == part.Overtaker)))
        {
            return Receipt.Stale;
        }

        int width = isEarly ? OtherWidth : CurrentWidth, floats = part.Slots * width;
        if (length != EdgeFrame.OverheadBytes + (4 * (frame[1] == Frame.Edge ? floats : part.Slots * (CurrentWidth + OtherWidth))))
        {
            return Receipt.Malformed;
        }

        if (floats != 0)
        {
            EdgeFrame.ReadFloats(frame, EdgeFrame.HeaderBytes, isEarly ? Other : Current, part.FirstSlot * width, floats);
        }

        Umpire umpire = Umpire;
        if (stamp <= umpire.CloseStep || stamp >= umpire.OpenStep)
        {
            umpire.Hear(stamp, BitConverter.ToInt32(frame, EdgeFrame.GaugeOffset));
        }

        if (!isEarly)
        {
            Missing--;
            part.Newest = part.Overtaker > stamp ? part.Overtaker : stamp;
            return Receipt.Accepted;
        }

        _missingNext--;
        if (part.Newest == Step)
        {
            part.Newest = stamp;
        }
        else
        {
            FillGap(link, part, frame, EdgeFrame.HeaderBytes + (4 * floats));
        }

        return Receipt.Accepted;
    }

    protected override void Resend(Link link, int step, int firstPart)
    {
        // The first frames jostle with the hellos and the host, and one loss alone is no habit.
        if (step >= SettlingSteps && step != link.LastLostStep)
        {
            link.LossyUntilStep = step - link.LastLostStep < Limits.LossMemorySteps ? Step + Limits.LossMemorySteps : link.LossyUntilStep;
            link.LastLostStep = step;
        }

        bool isCurrent = step == Step;
        WriteStep(step);
        Send(link, isCurrent ? Current : Other, isCurrent ? CurrentWidth : OtherWidth, firstPart, Limits.RepairBurstDatagrams);
    }

    protected override void SendToAll()
    {
        byte[] frame = Outgoing;
        float[] values = Current;
        int step = Step, width = CurrentWidth, slotsPerPart = SlotsPerPart;
        WriteStep(step);
        foreach (Link link in Links)
        {
            if (link.IsAbsent)
            {
                continue;
            }

            int[] slots = link.OutgoingSlots;
            int count = slots.Length;
            if (count > slotsPerPart)
            {
                Send(link, values, width, 0, int.MaxValue);
                continue;
            }

            Array.Copy(link.Addressee, 0, frame, 0, EdgeFrame.AddresseeBytes);
            int end = EdgeFrame.WriteSlots(frame, EdgeFrame.HeaderBytes, values, width, slots, 0, count);
            if (step < link.LossyUntilStep && count * (width + OtherWidth) <= EdgeFrame.MaxFloats)
            {
                frame[1] = Frame.EdgeWithPrevious;
                end = EdgeFrame.WriteSlots(frame, end, Other, OtherWidth, slots, 0, count);
            }

            Transmit(link, frame, end + Frame.TagBytes);
        }
    }

    /// <summary>The next step's frame has come before this step's. It may repeat this step, from the offset on.</summary>
    private void FillGap(Link link, Part part, byte[] frame, int offset)
    {
        if (frame[1] == Frame.EdgeWithPrevious)
        {
            EdgeFrame.ReadFloats(frame, offset, Current, part.FirstSlot * CurrentWidth, part.Slots * CurrentWidth);
            part.Newest = Step + 1;
            Timer.HearLoss(Step);
            Missing--;
        }
        else
        {
            part.Overtaker = Step + 1;
            AskAtOnce(link);
        }
    }
}
