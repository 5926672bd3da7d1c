using System.Numerics;
using MeshSolve.Core;
using MeshSolve.Core.Node.Keeping;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Testbeds.Checkups;
using MeshSolve.Testbeds.Jobs;
using MeshSolve.Testbeds.Records;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds;

/// <summary>Gives a testbed's boards a job, changes it, collects its answer and ends it. Each of these may be in another process.</summary>
internal sealed class Testbed : IMesh
{
    private readonly TestbedLink _link;
    private readonly BoardClient _client;
    private readonly JobFinder _finder;
    private readonly CancellationToken _cancellation;
    private Deployment? _lastRun;

    /// <exception cref="InvalidInputException">The folder is no testbed, or its files are at fault.</exception>
    public Testbed(string root, CancellationToken cancellation = default)
    {
        Folder = new TestbedFolder(root);
        _link = new TestbedLink(Folder, cancellation);
        _client = _link.Client;
        _finder = new JobFinder(Folder, _client, cancellation);
        _cancellation = cancellation;
        Survey = new Survey(Folder, _client, _finder);
    }

    public TestbedFolder Folder { get; }

    public Survey Survey { get; }

    public IEnumerable<string> Warnings => Folder.Warnings;

    public int[] BoardsFor(SolveOptions options, int wanted) => Folder.Config.BoardsWithout(options.Without);

    public Site Place(Problem problem, SolveOptions options)
    {
        Site site = new TestbedPlanner(Folder.Config, problem, options.Without).Place(options, _cancellation);
        return site with
        {
            Limits = LimitsOf(site.Layout.Boards, options),
            Warnings = [.. site.Warnings, .. JobWarnings.Crowded(site.Layout)],
        };
    }

    public IReadOnlyDictionary<int, BoardLimits> LimitsOf(IEnumerable<int> boards, SolveOptions options) => _client
        .Statuses(boards.Where(Folder.Config.Boards.ContainsKey), Patience.GlanceMs)
        .ToDictionary(board => board.Key, board => LimitsIn(board.Value));

    public Harvest Run(Deployment deployment, SolveOptions options)
    {
        var patience = Patience.For(options);
        _lastRun = Provision(deployment, patience, options.Without);
        return new JobReader(Folder, _client, _finder).CollectOwn(_lastRun, patience, options.Progress);
    }

    public Harvest? Rerun(IReadOnlyDictionary<int, Complex> readings, SolveOptions options)
    {
        if (_lastRun is null)
        {
            return null;
        }

        var patience = Patience.For(options);
        new ReadingSetter(Folder, _client, _finder).SetAll(_lastRun, readings, patience);
        Harvest harvest = new JobReader(Folder, _client, _finder).CollectOwn(_lastRun, patience, options.Progress);
        return harvest with { Warnings = [.. harvest.Warnings.Except(JobWarnings.SetMeanwhile(_lastRun, harvest))] };
    }

    /// <inheritdoc cref="JobStarter.Provision"/>
    public Deployment Provision(Deployment deployment, Patience patience, IReadOnlyCollection<int> without) =>
        new JobStarter(Folder, _client).Provision(deployment, patience, without);

    /// <inheritdoc cref="JobReader.Collect"/>
    public SolveResult Collect(SolveOptions options) => new JobReader(Folder, _client, _finder).Collect(options);

    /// <inheritdoc cref="ReadingSetter.Set"/>
    public SetReading Set(string rowName, Complex value, Patience patience) =>
        new ReadingSetter(Folder, _client, _finder).Set(rowName, value, patience);

    /// <inheritdoc cref="JobStopper.Stop"/>
    public int[] Stop(Patience patience, IReadOnlyCollection<int> without) => new JobStopper(Folder, _client).Stop(patience, without);

    /// <inheritdoc cref="Doctor"/>
    public Checkup Examine(long patienceMs, Action<SolveProgress>? progress) =>
        new Doctor(Folder, _client, Survey).Examine(patienceMs, progress, _cancellation);

    public void Dispose() => _link.Dispose();

    private static BoardLimits LimitsIn(BoardStatus status) => new(
        status.BudgetBytes,
        status.MaxRecordBytes == 0 ? HeapBudget.Unlimited : status.MaxRecordBytes - JobStore.OverheadBytes,
        IsOld: status.Level == BoardStatus.FirstLevel);
}
