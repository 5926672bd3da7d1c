using System.Text;
using MeshSolve.Cli.Output;
using MeshSolve.Testbeds.Live;

namespace MeshSolve.Cli.Live;

/// <summary>Publishes a testbed's answers and health in the background, so that a broker that is away holds nothing else up.</summary>
internal sealed class MqttPublisher : IDisposable
{
    private static readonly TimeSpan HealthInterval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan IdleInterval = TimeSpan.FromMilliseconds(50);

    private readonly Broker _broker;
    private readonly Journal _journal;
    private readonly BrokerLine _line;
    private readonly Outbox _outbox = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Dictionary<int, (string Gist, DateTime Time)> _published = [];
    private readonly Task _sending;
    private string? _fault;
    private string? _refusal;
    private long _lost;

    /// <summary>Tries to connect before it returns. A broker that is merely away draws a warning.</summary>
    /// <exception cref="InvalidInputException">The broker refuses the login, or its certificate is not to be trusted.</exception>
    public MqttPublisher(Broker broker, Journal journal, CancellationToken cancellation)
    {
        (_broker, _journal) = (broker, journal);
        _line = new BrokerLine(broker, Presence("offline"));
        _outbox.Put(Presence("online"));
        BrokerFault? fault = _line.Connect(cancellation).GetAwaiter().GetResult();
        if (fault is { IsRefusal: true })
        {
            _line.Dispose();
            throw new InvalidInputException($"The broker at {broker.Name} cannot be used. {fault.Reason}");
        }

        if (broker.Warning is { } warning)
        {
            journal.Warn(warning);
        }

        Report(fault);
        _sending = Task.Run(KeepSending, CancellationToken.None);
    }

    public void Hear(News news)
    {
        if (_sending.IsFaulted)
        {
            _sending.GetAwaiter().GetResult();
        }

        if (news is Answer answer)
        {
            _outbox.AddAnswer(LetterTo("answer", Json.Of(LiveJson.Of(answer))));
        }
        else if (news is Health health)
        {
            foreach (BoardHealth board in health.Boards.Where(board => IsDue(board, health)))
            {
                _outbox.Put(LetterTo($"boards/{board.Id}", Json.Of(LiveJson.Of(board, health))));
            }
        }
    }

    /// <summary>Waits a while for what is unsent, and leaves the broker. Returns how many answers never reached it.</summary>
    public long Finish(TimeSpan patience)
    {
        SpinWait.SpinUntil(() => _outbox.Next is null || (_outbox.Answers == 0 && _fault is not null), patience);
        Dispose();
        return _lost + _outbox.TakeDropped() + _outbox.Answers;
    }

    public void Dispose()
    {
        if (!_stop.IsCancellationRequested)
        {
            _stop.Cancel();
            _sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            _line.Close().GetAwaiter().GetResult();
            _line.Dispose();
            _stop.Dispose();
        }
    }

    private Letter LetterTo(string topic, string text) => new($"{_broker.Topic}/{topic}", Encoding.UTF8.GetBytes(text));

    private Letter Presence(string state) => LetterTo("recorder", state);

    /// <summary>A board that goes, comes or gets stuck is news at once. Its counters can wait.</summary>
    private bool IsDue(BoardHealth board, Health health)
    {
        string gist = $"{board.IsSilent} {board.StuckFor} {board.Status?.JobId}";
        if (_published.TryGetValue(board.Id, out var last) && last.Gist == gist && (health.Time - last.Time).Duration() < HealthInterval)
        {
            return false;
        }

        _published[board.Id] = (gist, health.Time);
        return true;
    }

    private async Task KeepSending()
    {
        while (true)
        {
            if (!_line.IsConnected)
            {
                await Task.Delay(RetryInterval, _stop.Token);
                _fault ??= "";
                Report(await _line.Connect(_stop.Token));
                _outbox.Repeat();
            }
            else if (_outbox.Next is { } letter)
            {
                await Send(letter);
            }
            else
            {
                await Task.Delay(IdleInterval, _stop.Token);
            }
        }
    }

    /// <summary>A message that the broker refuses is given up, or it would block all those behind it.</summary>
    private async Task Send(Letter letter)
    {
        BrokerFault? fault = await _line.Send(letter, _stop.Token);
        if (fault is { IsRefusal: true })
        {
            _lost += letter.Topic == $"{_broker.Topic}/answer" ? 1 : 0;
            if (fault.Reason != _refusal)
            {
                _refusal = fault.Reason;
                _journal.Warn($"The broker at {_broker.Name} does not take {letter.Topic}. {fault.Reason}");
            }
        }

        if (fault is null or { IsRefusal: true })
        {
            _outbox.Remove(letter);
        }
    }

    private void Report(BrokerFault? fault)
    {
        if (fault is null)
        {
            long dropped = _outbox.TakeDropped();
            _lost += dropped;
            _journal.Note($"Publishing under {_broker.Topic}/ at {_broker.Name}{(_fault is null ? "" : " again")}."
                + (dropped == 0 ? "" : $" The oldest {Words.Count(dropped, "answer")} had to be dropped."));
        }
        else if (fault.Reason != _fault)
        {
            _journal.Warn($"There is no connection to the broker at {_broker.Name}, so answers wait in memory. {fault.Reason}");
        }

        _fault = fault?.Reason;
    }
}
