using System.Numerics;
using MeshSolve.Core;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Networks;

/// <summary>Boards that this process starts for each run, numbered from 0 unless rows are placed on others.</summary>
internal abstract class FreshBoards(CancellationToken cancellation) : IMesh
{
    /// <summary>The boards of the last run. They are stopped at the next one.</summary>
    private (IDisposable Boards, BoardClient Client, Deployment Deployment)? _last;

    public IEnumerable<string> Warnings => [];

    protected CancellationToken Cancellation => cancellation;

    public int[] BoardsFor(SolveOptions options, int wanted) => Pins.BoardsToOrder(options, wanted);

    public Site Place(Problem problem, SolveOptions options)
    {
        bool isWalk = options.Schedule == Schedule.Walk, hasPins = options.PlacementTable is not null || options.Placement.Count > 0;
        Layout layout = isWalk
            ? Layout.Split(problem.Couplings, problem.Size, cancellation)
            : Placement.ToOrder(problem, options, cancellation);
        int boards = layout.Boards.Count;
        string reason = hasPins ? "The rows are placed" : "Each row has its own board";
        return new Site(layout)
        {
            Limits = LimitsOf(layout.Boards, options),
            Warnings = isWalk && hasPins ? ["--schedule walk gives each row a board of its own, so the placement is not used."]
                : options.Boards is int asked && asked != boards ? [$"{reason}, so there are {boards} boards, not {asked}."]
                : [],
        };
    }

    public IReadOnlyDictionary<int, BoardLimits> LimitsOf(IEnumerable<int> boards, SolveOptions options) =>
        boards.ToDictionary(board => board, _ => new BoardLimits(BudgetOf(options)));

    public abstract Harvest Run(Deployment deployment, SolveOptions options);

    public Harvest? Rerun(IReadOnlyDictionary<int, Complex> readings, SolveOptions options)
    {
        if (_last is not var (_, client, deployment))
        {
            return null;
        }

        var patience = Patience.For(options);
        new ReadingSender(client, deployment).Send(readings, patience);
        return new Collector(client, deployment, patience, options.Progress).Collect();
    }

    public void Dispose()
    {
        _last?.Boards.Dispose();
        _last = null;
    }

    protected static long BudgetOf(SolveOptions options) => options.MemoryBytes ?? HeapBudget.Unlimited;

    /// <summary>Takes over the <paramref name="boards"/>, which <paramref name="client"/> reaches.</summary>
    protected Harvest ProvisionAndCollect(IDisposable boards, BoardClient client, Deployment deployment, SolveOptions options)
    {
        _last?.Boards.Dispose();
        _last = (boards, client, deployment);
        var patience = Patience.For(options);
        new Provisioner(client, patience).Provision(deployment);
        return new Collector(client, deployment, patience, options.Progress).Collect();
    }
}
