namespace MeshSolve.Cli.Live;

/// <summary>
/// What has yet to reach the broker, in bounded memory: every answer in order, and of each other topic only the last message. Any thread
/// may use it.
/// </summary>
internal sealed class Outbox(long mostAnswerBytes = 16 << 20)
{
    private readonly Lock _lock = new();
    private readonly Queue<Letter> _answers = [];
    private readonly Dictionary<string, Letter> _latest = [];
    private readonly HashSet<string> _unsent = [];
    private long _answerBytes;
    private long _dropped;

    public int Answers => Locked(() => _answers.Count);

    /// <summary>The oldest answer, or else some other message, or null. It stays until it is <see cref="Remove"/>d.</summary>
    public Letter? Next =>
        Locked(() => _answers.TryPeek(out Letter? answer) ? answer : _unsent.Select(topic => _latest[topic]).FirstOrDefault());

    /// <summary>Drops the oldest if there are too many.</summary>
    public void AddAnswer(Letter answer)
    {
        lock (_lock)
        {
            _latest[answer.Topic] = answer;
            _unsent.Remove(answer.Topic);
            _answers.Enqueue(answer);
            for (_answerBytes += answer.Payload.Length; _answerBytes > mostAnswerBytes && _answers.Count > 1; _dropped++)
            {
                _answerBytes -= _answers.Dequeue().Payload.Length;
            }
        }
    }

    /// <summary>Takes the place of any unsent message of its topic.</summary>
    public void Put(Letter letter)
    {
        lock (_lock)
        {
            _latest[letter.Topic] = letter;
            _unsent.Add(letter.Topic);
        }
    }

    public void Remove(Letter letter)
    {
        lock (_lock)
        {
            if (_answers.TryPeek(out Letter? oldest) && oldest == letter)
            {
                _answerBytes -= _answers.Dequeue().Payload.Length;
            }
            else if (_latest[letter.Topic] == letter)
            {
                _unsent.Remove(letter.Topic);
            }
        }
    }

    /// <summary>Has the last message of each topic sent again, since a broker that has restarted may have forgotten them.</summary>
    public void Repeat()
    {
        lock (_lock)
        {
            _unsent.UnionWith(_latest.Keys.Except(_answers.Take(1).Select(answer => answer.Topic)));
        }
    }

    /// <summary>How many answers were dropped since the last call.</summary>
    public long TakeDropped() => Locked(() => Interlocked.Exchange(ref _dropped, 0));

    private T Locked<T>(Func<T> read)
    {
        lock (_lock)
        {
            return read();
        }
    }
}

internal sealed record Letter(string Topic, byte[] Payload);
