namespace MeshSolve.Reports.Dashboard;

/// <param name="Name">As the page and its address show it.</param>
/// <param name="Length">How far back it reaches.</param>
internal sealed record Window(string Name, TimeSpan Length)
{
    public static IReadOnlyList<Window> All { get; } =
    [
        new("2 min", TimeSpan.FromMinutes(2)), new("hour", TimeSpan.FromHours(1)), new("day", TimeSpan.FromDays(1)),
        new("week", TimeSpan.FromDays(7)),
    ];
}

/// <param name="Time">When the answer came.</param>
/// <param name="Values">Those of the rows that are kept. NaN for a row that was absent.</param>
/// <param name="Low">The lowest of all rows, over all the answers that this one stands for.</param>
/// <param name="High">The highest.</param>
internal sealed record Sample(DateTime Time, double[] Values, double Low, double High);

/// <summary>
/// The answers of one window of time, in a fixed amount of memory. The window is cut into stretches, and each keeps its last answer, its
/// extremes, and whether a board was silent.
/// </summary>
internal sealed class History(Window window)
{
    public const int Stretches = 240;

    private readonly long _stretchTicks = window.Length.Ticks / Stretches;
    private readonly SortedList<long, Sample> _samples = [];
    private readonly SortedSet<long> _silences = [];

    /// <summary>Oldest first. The first may be from before the window, since it held until the second came.</summary>
    public IList<Sample> Samples => _samples.Values;

    /// <summary>The times in which some board was silent. Those with less than <paramref name="gap"/> between them are joined.</summary>
    public List<(DateTime From, DateTime To)> Silences(TimeSpan gap)
    {
        List<(DateTime From, DateTime To)> runs = [];
        foreach (DateTime start in _silences.Select(stretch => new DateTime(stretch * _stretchTicks, DateTimeKind.Utc)))
        {
            DateTime end = start.AddTicks(_stretchTicks);
            if (runs is [.., var last] && start - last.To < gap)
            {
                runs[^1] = (last.From, end);
            }
            else
            {
                runs.Add((start, end));
            }
        }

        return runs;
    }

    public void Add(Sample sample)
    {
        long stretch = Advance(sample.Time);
        _samples[stretch] = _samples.TryGetValue(stretch, out Sample? before)
            ? sample with { Low = double.MinNumber(before.Low, sample.Low), High = double.MaxNumber(before.High, sample.High) }
            : sample;
    }

    public void AddSilence(DateTime time) => _silences.Add(Advance(time));

    /// <summary>Forgets what has left the window, and what lies ahead of a clock that was set back. Returns the present stretch.</summary>
    private long Advance(DateTime time)
    {
        long stretch = time.Ticks / _stretchTicks;
        while (_samples.Count > 1 && _samples.Keys[1] < stretch - Stretches)
        {
            _samples.RemoveAt(0);
        }

        while (_samples.Count > 0 && _samples.Keys[^1] > stretch)
        {
            _samples.RemoveAt(_samples.Count - 1);
        }

        _silences.RemoveWhere(other => other < stretch - Stretches || other > stretch);
        return stretch;
    }
}
