using MeshSolve.Core;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Networks;

/// <summary>Boards that this process starts for each run, numbered from 0.</summary>
internal abstract class FreshBoards(CancellationToken cancellation) : IMesh
{
    public IEnumerable<string> Warnings => [];

    protected CancellationToken Cancellation => cancellation;

    public Site Place(Problem problem, SolveOptions options)
    {
        var layout = Layout.Split(problem.Couplings, CountFor(problem, options), cancellation);
        int boards = layout.Boards.Count;
        return new Site(layout)
        {
            Limits = LimitsOf(layout.Boards, options),
            Warnings = options.Boards is int asked && asked != boards
                ? [$"Each row has its own board, so there are {boards} boards, not {asked}."]
                : [],
        };
    }

    public IReadOnlyDictionary<int, BoardLimits> LimitsOf(IEnumerable<int> boards, SolveOptions options) =>
        boards.ToDictionary(board => board, _ => new BoardLimits(BudgetOf(options)));

    public abstract Harvest Run(Deployment deployment, SolveOptions options);

    public void Dispose()
    {
        // Each run stops its own boards.
    }

    protected static long BudgetOf(SolveOptions options) => options.MemoryBytes ?? HeapBudget.Unlimited;

    protected static Harvest ProvisionAndCollect(BoardClient client, Deployment deployment, SolveOptions options)
    {
        var patience = Patience.For(options);
        new Provisioner(client, patience).Provision(deployment);
        return new Collector(client, deployment, patience, options.Progress).Collect();
    }

    protected virtual int CountFor(Problem problem, SolveOptions options) => options.Boards ?? SolveOptions.DefaultBoards;
}
