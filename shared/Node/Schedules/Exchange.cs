using System;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Core.Node.Linking;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Stopping;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Schedules;

/// <summary>
/// Moves a method's messages between boards, step by step. This is what the schedules share: sending, checking a frame's shape, and
/// asking for what is overdue. The receiver drives all repairs, so a sleeping board has nothing to wait for.
/// </summary>
internal abstract class Exchange
{
    /// <summary>The exchange that the board is waiting to complete, which is also the number of steps done.</summary>
    public int Step;

    /// <summary>The parts of this step that have yet to arrive.</summary>
    public int Missing;

    protected readonly Method Method;
    protected readonly Neighbourhood Neighbours;
    protected readonly ResendTimer Timer;
    protected readonly Umpire Umpire;
    protected readonly Link[] Links;
    protected readonly int SlotsPerPart;

    /// <summary>The frame that is being written.</summary>
    protected readonly byte[] Outgoing;

    /// <summary>The incoming parts of one step, over all links that count in this epoch.</summary>
    protected int Parts;

    /// <summary>The slots of this step: the board's own, and its neighbours' as they arrive.</summary>
    protected float[] Current;

    /// <summary>The board's own slots of the step before, and its neighbours' of the step after.</summary>
    protected float[] Other;

    protected int CurrentWidth;
    protected int OtherWidth;

    private readonly ITagPort _tags;
    private readonly IDatagramPort _datagrams;

    /// <summary>The neighbourhood's, kept at hand.</summary>
    private int _salt;

    private bool _isAsked;
    private int _nextToChase;

    protected Exchange(Job job, Method method, Neighbourhood neighbours, Umpire umpire, Radio radio, HeapBudget heap)
    {
        Method = method;
        Neighbours = neighbours;
        Timer = neighbours.Timer;
        Umpire = umpire;
        Outgoing = radio.Buffer;
        _tags = radio.Tags;
        _datagrams = radio.Datagrams;
        Links = neighbours.Links;
        SlotsPerPart = SlotsPerPartOf(method);
        CurrentWidth = method.EvenWidth;
        OtherWidth = method.OddWidth;
        Current = heap.Floats((long)job.Slots * CurrentWidth);
        Other = heap.Floats((long)job.Slots * OtherWidth);
    }

    /// <summary>The board has stopped, and has not sent this step.</summary>
    public bool IsAsleep { get; private set; }

    /// <summary>Some neighbour has gone on to the step that this board stopped at.</summary>
    public bool IsNeighbourAwake => _isAsked || Missing < Parts;

    public virtual long DueMs => Timer.DueMs;

    /// <summary>What the frames of this step are stamped with.</summary>
    protected virtual int Stamp => Step;

    public static int SlotsPerPartOf(Method method) => EdgeFrame.MaxSlotBytes / method.SlotBytes;

    /// <summary>Returns to step 0. Each link gets the first messages when it comes up.</summary>
    public virtual void Restart(long nowMs)
    {
        if (CurrentWidth != Method.EvenWidth)
        {
            SwapBuffers();
        }

        Array.Clear(Current, 0, Current.Length);
        Array.Clear(Other, 0, Other.Length);
        Method.Start(Other, Current);
        Parts = 0;
        foreach (Link link in Links)
        {
            Parts += link.IsAbsent ? 0 : link.IncomingParts.Length;
            foreach (Part part in link.IncomingParts)
            {
                part.Newest = part.Overtaker = -1;
            }
        }

        _salt = Neighbours.Salt;
        Step = 0;
        Missing = Parts;
        IsAsleep = false;
        Timer.Start(Step, nowMs);
    }

    /// <summary>Runs the method on a complete exchange, and moves on to the next.</summary>
    public abstract void Compute();

    /// <summary>Sends the step that <see cref="Compute"/> has just begun.</summary>
    public virtual void Continue(long nowMs)
    {
        SendToAll();
        Timer.Advance(Step, nowMs);
    }

    public virtual void Sleep()
    {
        IsAsleep = true;
        _isAsked = false;
        Timer.Stop();
    }

    public virtual void Wake(long nowMs)
    {
        IsAsleep = false;
        Method.Resume(Current);
        SendToAll();
        Timer.Start(Step, nowMs);
    }

    public void SendFirst(Link link)
    {
        if (!IsAsleep)
        {
            SendTo(link);
        }
    }

    /// <summary>Chases a few of the links that are overdue, each in its turn.</summary>
    public virtual void OnTimer(long nowMs)
    {
        for (int seen = 0, chased = 0; seen < Links.Length && chased < Limits.RepairBurstDatagrams; seen++)
        {
            Link link = Links[_nextToChase];
            _nextToChase = (_nextToChase + 1) % Links.Length;
            int part = FirstMissingPart(link);
            if (part >= 0)
            {
                Neighbours.Chase(link, Step, part, nowMs);
                chased++;
            }
        }

        Timer.BackOff(nowMs);
    }

    public Receipt ReceiveEdge(byte[] frame, int length)
    {
        long tokenAndStep = BitConverter.ToInt64(frame, EdgeFrame.TokenOffset);
        int index = (int)tokenAndStep - _salt;
        Link[] links = Links;
        Link link;
        if (index < 0 || index >= links.Length || !(link = links[index]).IsUp)
        {
            return Receipt.Stale;
        }

        Part[] parts = link.IncomingParts;
        int part = frame[EdgeFrame.PartOffset] | (frame[EdgeFrame.PartOffset + 1] << 8);
        if (part >= parts.Length || (CurrentWidth != 0 && !EdgeFrame.AllFinite(frame, length - Frame.TagBytes)))
        {
            return Receipt.Malformed;
        }

        return Take(link, parts[part], (int)(tokenAndStep >> 32) - link.PeerSalt, frame, length);
    }

    public Receipt ReceiveAsk(AskFrame ask, long from, long nowMs)
    {
        Link? link = Neighbours.LinkOf(ask);
        int step = link == null ? -1 : ask.SaltedStep - link.PeerSalt;
        if (link == null || step < 0 || step < Step - 1 || step > Step + 1)
        {
            return Receipt.Stale;
        }

        link.PeerSerial = ask.Serial;
        link.Address = from;
        if (step > Step)
        {
            AskAtOnce(link);
        }
        else if (step == Step && IsAsleep)
        {
            _isAsked = true;
        }
        else if (step < Step || !Timer.IsStillInFlight(nowMs))
        {
            link.Resends++;
            Resend(link, step, ask.Part);
        }

        return Receipt.Accepted;
    }

    /// <summary>The first of a link's parts that this step lacks, or −1.</summary>
    public int FirstMissingPart(Link link)
    {
        for (int part = 0; part < link.IncomingParts.Length && !link.IsAbsent; part++)
        {
            if (!HasHeard(link.IncomingParts[part]))
            {
                return part;
            }
        }

        return -1;
    }

    /// <summary>Whether this step has the part.</summary>
    protected abstract bool HasHeard(Part part);

    /// <summary>
    /// Takes in a genuine frame of a link that is up. <paramref name="stamp"/> is what the sender gave <see cref="WriteStep"/>.
    /// </summary>
    protected abstract Receipt Take(Link link, Part part, int stamp, byte[] frame, int length);

    protected abstract void Resend(Link link, int step, int firstPart);

    protected abstract void SendToAll();

    /// <summary>Sends one link the whole of this step.</summary>
    protected virtual void SendTo(Link link)
    {
        WriteStep(Stamp);
        Send(link, Current, CurrentWidth, 0, int.MaxValue);
    }

    /// <summary>A neighbour that is a step ahead has sent this one, so what is missing is lost and there is no need to wait.</summary>
    protected void AskAtOnce(Link link)
    {
        int part = link.AskedStep == Step ? -1 : FirstMissingPart(link);
        if (part >= 0)
        {
            link.AskedStep = Step;
            Timer.HearLoss(Step);
            Neighbours.Ask(link, Step, part);
        }
    }

    protected void SwapBuffers()
    {
        float[] values = Current;
        Current = Other;
        Other = values;
        int width = CurrentWidth;
        CurrentWidth = OtherWidth;
        OtherWidth = width;
    }

    /// <summary>Stamps the frames that <see cref="Send"/> sends next.</summary>
    protected void WriteStep(int stamp) => EdgeFrame.WriteStep(Outgoing, stamp + _salt, Umpire.Outgoing);

    /// <summary>Sends up to <paramref name="maxParts"/> parts of a link's slots.</summary>
    protected void Send(Link link, float[] values, int width, int part, int maxParts)
    {
        int[] slots = link.OutgoingSlots;
        for (int first = part * SlotsPerPart; first < slots.Length && maxParts > 0; first += SlotsPerPart, maxParts--)
        {
            int end = Numbers.Min(first + SlotsPerPart, slots.Length);
            EdgeFrame.WriteAddressee(Outgoing, Frame.Edge, part++, link.Token);
            int tagOffset = EdgeFrame.WriteSlots(Outgoing, EdgeFrame.HeaderBytes, values, width, slots, first, end);
            Transmit(link, Outgoing, tagOffset + Frame.TagBytes);
        }
    }

    /// <summary>Tags a frame and sends it. <paramref name="length"/> includes the tag.</summary>
    protected void Transmit(Link link, byte[] frame, int length)
    {
        _tags.Sign(frame, length);
        _datagrams.Send(frame, length, link.Address);
        link.Datagrams++;
        link.Bytes += length;
    }
}
