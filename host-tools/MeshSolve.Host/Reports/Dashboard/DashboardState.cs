using MeshSolve.Testbeds.Live;

namespace MeshSolve.Reports.Dashboard;

/// <summary>All that the dashboard remembers of a testbed's news. Its size does not depend on how long it has listened.</summary>
/// <param name="name">The testbed's.</param>
/// <param name="cancellation">Ends the laying out of a large graph.</param>
internal sealed class DashboardState(string name, CancellationToken cancellation = default)
{
    private const int MostNotices = 50;

    private readonly Chronicle _chronicle = new();
    private readonly Queue<Notice> _notices = [];

    public string Name => name;

    public JobHistory? Job { get; private set; }

    public Health? Health { get; private set; }

    public Trouble? Trouble { get; private set; }

    /// <summary>Newest first.</summary>
    public IEnumerable<Notice> Notices => _notices.Reverse();

    /// <summary>Returns the notices that this news gave.</summary>
    public IReadOnlyList<Notice> Hear(News news)
    {
        switch (news)
        {
            case NewJob job:
                (Job, Trouble) = (new JobHistory(job.Deployment, cancellation), null);
                break;
            case Answer answer:
                Job!.Add(answer);
                break;
            case Health health:
                Health = health;
                Job?.Add(health);
                break;
            default:
                Trouble = news as Trouble;
                break;
        }

        IReadOnlyList<Notice> notices = _chronicle.Hear(news);
        notices.ToList().ForEach(_notices.Enqueue);
        while (_notices.Count > MostNotices)
        {
            _notices.Dequeue();
        }

        return notices;
    }
}
