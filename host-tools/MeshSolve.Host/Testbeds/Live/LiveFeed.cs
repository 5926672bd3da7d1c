using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds.Live;

/// <summary>
/// All the news of a running testbed, as one stream. Answers and health are watched on a thread and a socket each, since an answer
/// can take minutes and it is then that the boards' health matters most.
/// </summary>
internal sealed class LiveFeed : IDisposable
{
    public static readonly TimeSpan HealthInterval = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _stop;

    /// <exception cref="InvalidInputException">The folder is no testbed, or its files are at fault.</exception>
    public LiveFeed(string root, CancellationToken cancellation)
    {
        Folder = new TestbedFolder(root);

        // A folder that does not say where its boards are is refused now, before anything is written or served.
        new TestbedLink(Folder, cancellation).Dispose();
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    }

    /// <summary>As it was at the start.</summary>
    public TestbedFolder Folder { get; }

    /// <summary>Returns once it is cancelled, and throws what the listener does.</summary>
    /// <param name="interval">From the start of one look for a new answer to the next, at least.</param>
    /// <param name="listener">Hears one piece of news at a time, and none after the cancellation. The watches wait for it.</param>
    public void Follow(TimeSpan interval, Action<News> listener)
    {
        void Tell(News news)
        {
            lock (_lock)
            {
                _stop.Token.ThrowIfCancellationRequested();
                listener(news);
            }
        }

        Task health = Task.Factory.StartNew(
            () => Repeat(new HealthWatch(() => DateTime.UtcNow, Tell).Look, HealthInterval),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        try
        {
            Repeat(new AnswerWatch(() => DateTime.UtcNow, Tell).Look, interval);
        }
        finally
        {
            health.GetAwaiter().GetResult();
        }
    }

    public void Dispose() => _stop.Dispose();

    /// <summary>Over weeks, people add boards and change addresses, so the folder is opened again whenever its files are edited.</summary>
    private void Repeat(Action<Lookout> look, TimeSpan interval)
    {
        (DateTime, DateTime) Edited() => (File.GetLastWriteTimeUtc(Folder.ConfigPath), File.GetLastWriteTimeUtc(Folder.SecretsPath));

        TestbedLink? link = null;
        try
        {
            var opened = Edited();
            (link, Lookout lookout) = Open();
            for (; ; _stop.Token.ThrowIfCancellationRequested())
            {
                if (Edited() is var edited && edited != opened && TryOpen() is { } reopened)
                {
                    link.Dispose();
                    ((link, lookout), opened) = (reopened, edited);
                }

                long dueMs = link.Client.NowMs + (long)interval.TotalMilliseconds;
                look(lookout);
                link.Client.Wait(dueMs - link.Client.NowMs);
            }
        }
        catch (OperationCanceledException) when (_stop.IsCancellationRequested)
        {
            // That is the one way out.
        }
        finally
        {
            _stop.Cancel();
            link?.Dispose();
        }
    }

    private (TestbedLink, Lookout) Open()
    {
        var folder = new TestbedFolder(Folder.Root);
        var link = new TestbedLink(folder, _stop.Token);
        return (link, new Lookout(folder, link.Client, _stop.Token));
    }

    /// <summary>Null while an edit is unfinished or at fault.</summary>
    private (TestbedLink, Lookout)? TryOpen()
    {
        try
        {
            return Open();
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }
}
