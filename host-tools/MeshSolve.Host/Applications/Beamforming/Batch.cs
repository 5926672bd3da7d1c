using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Applications.Beamforming;

/// <summary>Bins that the boards solve at once. Each microphone's board holds that microphone's row of every bin.</summary>
/// <param name="Bins">In the order of the problem's blocks.</param>
/// <param name="Deployment">The boards' jobs.</param>
/// <param name="BoardBytes">The memory that the fullest board needs.</param>
internal sealed record Batch(IReadOnlyList<BinSystem> Bins, Deployment Deployment, long BoardBytes)
{
    /// <summary>A complex float32 weight, in the job's bytes and in the running job. It gives a first guess at a batch's size.</summary>
    private const int LeastBytesPerEdge = 16;

    /// <summary>
    /// Fills batches as far as a board's memory allows. A batch runs as long as its slowest bin, so the hardest bins go together.
    /// </summary>
    /// <exception cref="InvalidInputException">The options cannot work on these systems, or a board cannot hold even one bin.</exception>
    public static List<Batch> Pack(
        IEnumerable<BinSystem> bins, IReadOnlyList<int> boards, IMesh mesh, SolveOptions options, CancellationToken cancellation)
    {
        // A typical board's memory, or less if one of these has less. Provisioning names those that are silent.
        IReadOnlyDictionary<int, BoardLimits> limits = mesh.LimitsOf(boards, options);
        int budget = (int)limits.Values.Select(board => board.MemoryBytes).Append(BoardMemory.TypicalBudgetBytes).Min();
        limits = boards.ToDictionary(
            board => board, board => (limits.GetValueOrDefault(board) ?? new BoardLimits()) with { MemoryBytes = budget });
        BinSystem[] waiting = [.. bins.OrderByDescending(bin => bin.Hardness)];
        Batch First(int count) => Of(waiting[..Math.Min(count, waiting.Length)], boards, limits, options, cancellation);

        // A random walk visits one edge at a time, and cannot cross from one bin to another.
        int size = options.Schedule == Schedule.Walk ? 1
            : First(1) is { Deployment.Plan.Cutter: not null } one ? FactorsThatFit(one, First(2), budget)
            : Math.Max(1, budget / (LeastBytesPerEdge * boards.Count));
        var batches = new List<Batch>();
        while (waiting.Length > 0)
        {
            options.Progress?.Invoke(new SolveProgress($"Planning batch {batches.Count + 1}"));
            size = Math.Min(size, waiting.Length);
            Batch batch = First(size);
            if (batch.BoardBytes <= budget)
            {
                batches.Add(batch);
                waiting = waiting[size..];
            }
            else
            {
                OptionRules.Require(size > 1, $"One bin of {boards.Count} microphones does not fit a board. Use fewer microphones.");

                // Part of the memory does not shrink with the bins, so aim a little low rather than plan many times.
                size = Math.Max(1, (int)(0.95 * size * budget / batch.BoardBytes));
            }
        }

        return batches;
    }

    /// <summary>Every bin's factor is as large. More batches of two rounds are quicker than fewer that must iterate.</summary>
    private static int FactorsThatFit(Batch one, Batch two, int budget) =>
        two.Deployment.Plan.Cutter is null || two.BoardBytes <= one.BoardBytes
            ? 1
            : 1 + (int)(0.97 * (budget - one.BoardBytes) / (two.BoardBytes - one.BoardBytes));

    private static Batch Of(
        BinSystem[] bins,
        IReadOnlyList<int> boards,
        IReadOnlyDictionary<int, BoardLimits> limits,
        SolveOptions options,
        CancellationToken cancellation)
    {
        LinearProblem problem = BinSystem.Stack(bins, cancellation);
        var layout = Layout.Of(problem.Couplings, [.. bins.SelectMany(_ => boards)]);
        var deployment = Deployment.Prepare(problem, options, new Site(layout) { Limits = limits }, cancellation);
        return new Batch(bins, deployment, BoardMemory.Of(deployment).Max());
    }
}
