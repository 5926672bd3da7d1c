using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Core.Node.Linking;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Schedules;
using MeshSolve.Core.Node.Stopping;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Running;

/// <summary>A job in progress: it steps until its umpire ends the solve, sleeps, and wakes when a reading changes anywhere.</summary>
internal sealed class JobRun : ILinkListener
{
    /// <summary>The objects of a run that do not grow with the job, at a board's sizes. A test holds this to the real ones.</summary>
    private const int FixedObjectBytes = 2_400;

    public readonly Job Job;
    public readonly Method Method;
    public readonly Neighbourhood Neighbours;
    public readonly Exchange Exchange;
    public readonly Readings Readings;

    private readonly Umpire _umpire;
    private BoardState _state;
    private int _firstStep;

    /// <summary>Takes all the memory that the job will ever need, and sends nothing yet.</summary>
    /// <exception cref="JobRefusedException">The method refuses its parameters, or the job does not fit.</exception>
    public JobRun(Job job, Radio radio, NodePorts ports, HeapBudget heap)
    {
        heap.Charge(FixedObjectBytes);
        Job = job;
        Method = job.CreateMethod(heap);
        Readings = new Readings(job, ports.Sensors, heap);
        Link[] links = CreateLinks(job, Exchange.SlotsPerPartOf(Method), heap);
        Neighbours = job.Survival == null
            ? new Neighbourhood(job, links, radio, ports.Random, this)
            : new Roster(job, links, radio, ports.Random, this, heap);
        if (Method is TimetabledMethod timetabled)
        {
            _umpire = new Timekeeper(Method.Estimates, timetabled.Steps);
            Exchange = new TimetabledExchange(job, timetabled, Neighbours, _umpire, radio, heap);
        }
        else
        {
            _umpire = Method is Echo echo ? new Countdown(echo, job.MaxRounds) : new StopVote(job, Method, heap);
            Exchange = job.AsyncPeriodMs == 0
                ? new LockstepExchange(job, Method, Neighbours, _umpire, radio, heap)
                : new AsyncExchange(job, Method, Neighbours, _umpire, radio, heap);
        }

        MemoryBytes = heap.UsedBytes;
    }

    /// <summary>What the job was charged, which includes its bytes as they were while it was being read.</summary>
    public long MemoryBytes { get; }

    /// <summary>The rounds done since the epoch began or the board last woke.</summary>
    public int Rounds => Numbers.Max(Exchange.Step - _firstStep, 0) / Method.StepsPerRound;

    public void Start(long nowMs)
    {
        Readings.Sample(nowMs);
        Neighbours.BeginEpoch(0, nowMs);
    }

    /// <summary>Takes at most one step, and returns when it next has something to do.</summary>
    public long Poll(long nowMs)
    {
        Exchange exchange = Exchange;
        Readings readings = Readings;
        Neighbourhood neighbours = Neighbours;
        if (nowMs >= readings.DueMs)
        {
            readings.Sample(nowMs);
        }

        if (nowMs >= neighbours.DueMs)
        {
            neighbours.OnTimer(nowMs);
        }

        if (_state == BoardState.Running)
        {
            if (exchange.Missing == 0)
            {
                TakeStep(exchange, nowMs);
            }
            else if (nowMs >= exchange.DueMs)
            {
                exchange.OnTimer(nowMs);
            }
        }

        if (_state != BoardState.Running)
        {
            PollAsleep(nowMs);
        }

        long dueMs = _state != BoardState.Running ? Limits.Never : exchange.Missing == 0 ? nowMs : exchange.DueMs;
        dueMs = dueMs < neighbours.DueMs ? dueMs : neighbours.DueMs;
        return dueMs < readings.DueMs ? dueMs : readings.DueMs;
    }

    public void Describe(BoardStatus status)
    {
        status.State = _state;
        status.JobId = Job.Id;
        status.Epoch = Neighbours.Epoch;
        status.Salt = Neighbours.Salt;
        status.Step = Exchange.Step;
        status.Rounds = Rounds;
        status.Residual = _umpire.Residual;
        status.ControlDatagrams = Neighbours.ControlDatagrams;
        status.SensorFaults = Readings.SensorFaults;
        status.FreeBytes -= MemoryBytes;
        (Neighbours as Roster)?.Describe(status);

        // News that has arrived but not been acted on means that this answer is already out of date.
        if (Exchange.IsAsleep && (Readings.HasNews || Exchange.IsNeighbourAwake))
        {
            status.State = BoardState.Running;
        }

        foreach (Link link in Neighbours.Links)
        {
            status.Resends += link.Resends;
            if (!link.IsUp && !link.IsAbsent)
            {
                status.State = BoardState.Linking;
                status.WaitingFor = link.Board;
            }
            else if (status.WaitingFor == BoardStatus.Nobody && !Exchange.IsAsleep && Exchange.FirstMissingPart(link) >= 0)
            {
                status.WaitingFor = link.Board;
            }
        }
    }

    void ILinkListener.OnEpoch(long nowMs)
    {
        Readings.Apply(Method);
        Exchange.Restart(nowMs);
        BeginSolve(Method.LeadSteps);
    }

    void ILinkListener.OnLinkUp(Link link) => Exchange.SendFirst(link);

    private static Link[] CreateLinks(Job job, int slotsPerPart, HeapBudget heap)
    {
        int count = job.Neighbours.Length;
        heap.Charge(HeapBudget.ReferenceArrayBytes(count));
        var links = new Link[count];
        for (int i = 0, slot = job.OwnSlots; i < count; i++)
        {
            links[i] = new Link(job.Neighbours[i], i, slot, slotsPerPart, heap);
            slot += job.Neighbours[i].IncomingSlots;
        }

        return links;
    }

    private void BeginSolve(int firstStep)
    {
        _state = BoardState.Running;
        _firstStep = firstStep;
        _umpire.Restart(firstStep);
    }

    private void TakeStep(Exchange exchange, long nowMs)
    {
        exchange.Compute();
        if (exchange.Step >= _umpire.DueStep)
        {
            _state = _umpire.Judge(exchange.Step);
            if (_umpire.WantsNewEpoch)
            {
                Neighbours.BeginEpoch(Neighbours.Epoch + 1, nowMs);
                return;
            }
        }

        if (_state == BoardState.Running)
        {
            exchange.Continue(nowMs);
            return;
        }

        exchange.Sleep();
        Readings.OnSleep(nowMs);
        Neighbours.OnSleep(nowMs);
    }

    private void PollAsleep(long nowMs)
    {
        // Broken numbers are no place to go on from, and the step must not outgrow its field in the frames.
        bool canResume = _state != BoardState.Diverged && _state != BoardState.IllPosed && Exchange.Step <= Limits.MaxRounds;
        if (Readings.HasNews && !canResume)
        {
            Neighbours.BeginEpoch(Neighbours.Epoch + 1, nowMs);
        }
        else if (Readings.HasNews || Exchange.IsNeighbourAwake)
        {
            Readings.Apply(Method);
            BeginSolve(Exchange.Step);
            Neighbours.OnWake();
            Exchange.Wake(nowMs);
        }
    }
}
