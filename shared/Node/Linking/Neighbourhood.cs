using System;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Linking;

/// <summary>Hears what a <see cref="Neighbourhood"/> has agreed with the other boards.</summary>
internal interface ILinkListener
{
    /// <summary>All boards start again from round 0.</summary>
    void OnEpoch(long nowMs);

    void OnLinkUp(Link link);
}

/// <summary>
/// Brings a board's links up, and keeps all boards in one <em>epoch</em>: one attempt at the job, from round 0.
/// </summary>
/// <remarks>
/// A board draws a new salt for each epoch. A hello counts only if it echoes that salt, which no recording can do; any other gets a reply
/// that gives its sender the salt to echo. A higher epoch is adopted and so spreads. A neighbour that shows a second salt within one epoch
/// has rebooted and lost its state, so the board opens the next epoch. That recovers every method alike, and without writing to flash.
/// </remarks>
internal class Neighbourhood
{
    public readonly Link[] Links;
    public readonly ResendTimer Timer;

    /// <summary>Never 0, which stands for a salt that is not known.</summary>
    public int Salt;

    /// <summary>When <see cref="OnTimer"/> has something to do.</summary>
    public long DueMs = Limits.Never;

    private readonly Job _job;
    private readonly Radio _radio;
    private readonly IRandomPort _random;
    private readonly ILinkListener _listener;
    private readonly HelloFrame _outgoing = new();
    private readonly AskFrame _ask = new();
    private int _serial;

    /// <summary>Resends that were asked for, and so may cross their originals.</summary>
    private int _expectedRepeats;

    /// <summary>Edge frames that may still be on their way from the epoch before, or may outrun the hello that brings a link up.</summary>
    private int _expectedStrays;

    private long _nextPingMs;
    private bool _greetsHigherBoards;

    public Neighbourhood(Job job, Link[] links, Radio radio, IRandomPort random, ILinkListener listener)
    {
        _job = job;
        Links = links;
        _radio = radio;
        _random = random;
        Timer = new ResendTimer(random);
        _listener = listener;
    }

    public int Epoch { get; private set; }

    /// <summary>The asks and hellos sent so far.</summary>
    public int ControlDatagrams { get; private set; }

    /// <summary>What the board's hellos say of its boot, or 0 for nothing.</summary>
    protected int Boot
    {
        get => _outgoing.Boot;
        set => _outgoing.Boot = value;
    }

    public virtual void BeginEpoch(int epoch, long nowMs)
    {
        Epoch = epoch;
        Salt = DrawSalt();
        DueMs = Limits.Never;
        _nextPingMs = nowMs + Limits.PingMs;
        _expectedStrays = Limits.MaxExpectedRepeats;
        foreach (Link link in Links)
        {
            link.IsUp = false;
            link.AskedStep = -1;
            link.LastLostStep = -Limits.LossMemorySteps;
            link.LossyUntilStep = 0;
            Greet(link, link.Address, wantsReply: true, nowMs);
        }

        _listener.OnEpoch(nowMs);
    }

    public Receipt Receive(HelloFrame hello, long from, long nowMs)
    {
        Link? link = hello.JobId == _job.Id ? Find(hello.Sender) : null;
        return link == null || (link.IsUp && hello.Salt == link.PeerSalt && hello.Serial <= link.PeerSerial)
            ? Receipt.Stale
            : Receive(link, hello, from, nowMs);
    }

    /// <summary>The link that an ask came over, or null if the ask is not a fresh one.</summary>
    public Link? LinkOf(AskFrame ask)
    {
        int index = ask.Token - Salt;
        return index >= 0 && index < Links.Length && Links[index].IsUp && ask.Serial > Links[index].PeerSerial ? Links[index] : null;
    }

    public void Ask(Link link, int step, int part)
    {
        int resends = Numbers.Min(link.IncomingParts.Length, Limits.RepairBurstDatagrams);
        _expectedRepeats = Numbers.Min(_expectedRepeats + resends, Limits.MaxExpectedRepeats);
        _ask.Part = part;
        _ask.Token = link.Token;
        _ask.SaltedStep = step + Salt;
        _ask.Serial = ++_serial;
        _ask.Write(_radio.Writer);
        Send(link.Address);
    }

    /// <summary>Whether a stale frame comes from a neighbour and, if it is an edge frame, an ask or a new epoch explains it.</summary>
    public bool Excuses(byte[] frame, long from)
    {
        foreach (Link link in Links)
        {
            if (link.Address == from)
            {
                bool isOfEpoch = link.IsUp && BitConverter.ToInt32(frame, EdgeFrame.TokenOffset) == Salt + link.Index;
                return frame[1] >= Frame.Ask
                    || (isOfEpoch ? _expectedRepeats > 0 && _expectedRepeats-- > 0 : _expectedStrays > 0 && _expectedStrays-- > 0);
            }
        }

        return false;
    }

    /// <summary>Calls on a neighbour whose frame is overdue, in every way that may help.</summary>
    public void Chase(Link link, int step, int part, long nowMs)
    {
        if (link.IsUp)
        {
            Ask(link, step, part);
        }

        bool mayHaveMoved = nowMs - Timer.StepStartMs >= Limits.BroadcastAfterMs && nowMs - link.GreetedMs >= Limits.BroadcastAfterMs;
        if (!link.IsUp || mayHaveMoved || nowMs >= _nextPingMs)
        {
            _nextPingMs = nowMs + Limits.PingMs;
            Greet(link, link.Address, wantsReply: true, nowMs);
        }

        if (mayHaveMoved && _radio.BroadcastAddress != 0)
        {
            Greet(link, _radio.BroadcastAddress, wantsReply: true, nowMs);
        }
    }

    /// <summary>A solve has ended. The ends of a link fall asleep together, and so agree on whose turn it is to greet.</summary>
    public virtual void OnSleep(long nowMs)
    {
        _greetsHigherBoards = false;
        DueMs = nowMs + Limits.KeepAliveMs;
    }

    public virtual void OnWake() => DueMs = Limits.Never;

    /// <summary>
    /// Tells half of the neighbours where this board is, for the sake of one that reboots with an outdated address in flash.
    /// </summary>
    public virtual void OnTimer(long nowMs)
    {
        DueMs = nowMs + Limits.KeepAliveMs;
        _greetsHigherBoards = !_greetsHigherBoards;
        foreach (Link link in Links)
        {
            if (link.Board > _job.Board == _greetsHigherBoards)
            {
                Greet(link, link.Address, wantsReply: false, nowMs);
            }
        }
    }

    protected int DrawSalt()
    {
        int bits = _random.NextBits();
        return bits == 0 ? 1 : bits;
    }

    /// <summary>Takes in a hello of this job that is no repeat.</summary>
    protected virtual Receipt Receive(Link link, HelloFrame hello, long from, long nowMs)
    {
        bool isKnown = link.IsUp && hello.Salt == link.PeerSalt;
        if (hello.Echo != Salt || hello.Epoch < Epoch)
        {
            Reply(link, hello, from, wantsReply: true, nowMs);
            return link.IsUp && !isKnown ? Receipt.Stale : Receipt.Accepted;
        }

        link.Address = from;
        link.GreetedMs = nowMs;
        link.PeerSalt = hello.Salt;
        link.PeerSerial = hello.Serial;
        link.Token = hello.Salt + hello.LinkIndex;
        if (hello.IsReply)
        {
            Timer.HearRoundTrip((int)nowMs - hello.EchoedClockMs);
        }

        if (hello.Epoch > Epoch)
        {
            BeginEpoch(hello.Epoch, nowMs);
        }
        else if (link.IsUp && !isKnown)
        {
            BeginEpoch(Epoch + 1, nowMs);
            return Receipt.Accepted;
        }
        else if (hello.WantsReply)
        {
            Reply(link, hello, from, wantsReply: false, nowMs);
        }

        if (!link.IsUp)
        {
            link.IsUp = true;
            _listener.OnLinkUp(link);
        }

        return Receipt.Accepted;
    }

    protected void Greet(Link link, long address, bool wantsReply, long nowMs)
    {
        _outgoing.IsReply = false;
        _outgoing.Echo = link.PeerSalt;
        _outgoing.EchoedClockMs = 0;
        SendHello(link, address, wantsReply, nowMs);
    }

    protected virtual void SendHello(Link link, long address, bool wantsReply, long nowMs)
    {
        HelloFrame hello = _outgoing;
        hello.Sender = _job.Board;
        hello.Receiver = link.Board;
        hello.LinkIndex = link.Index;
        hello.WantsReply = wantsReply;
        hello.JobId = _job.Id;
        hello.Epoch = Epoch;
        hello.Salt = Salt;
        hello.Serial = ++_serial;
        hello.ClockMs = (int)nowMs;
        hello.Write(_radio.Writer);
        Send(address);
    }

    private Link? Find(int board)
    {
        foreach (Link link in Links)
        {
            if (link.Board == board)
            {
                return link;
            }
        }

        return null;
    }

    private void Reply(Link link, HelloFrame hello, long address, bool wantsReply, long nowMs)
    {
        _outgoing.IsReply = true;
        _outgoing.Echo = hello.Salt;
        _outgoing.EchoedClockMs = hello.ClockMs;
        SendHello(link, address, wantsReply, nowMs);
    }

    private void Send(long address)
    {
        ControlDatagrams++;
        _radio.Send(address);
    }
}
