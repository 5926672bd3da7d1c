using MeshSolve.Core;
using MeshSolve.Core.Methods;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Solving;

/// <summary>Every method on one problem, each with the parameters that it would be given.</summary>
internal sealed record Comparison(IReadOnlyList<ComparisonEntry> Entries)
{
    /// <summary>Enough to see how a slow method fares, without waiting minutes for it.</summary>
    private const int DefaultMaxRounds = 20_000;

    /// <summary>The verified method with the fewest rounds; after a fixed number of rounds, the one with the least error.</summary>
    public ComparisonEntry? Best => Entries
        .Where(entry => entry.Result?.Status is SolveStatus.Converged or SolveStatus.Completed)
        .MinBy(entry => entry.Result!.Status == SolveStatus.Completed
            ? entry.Result.Error
            : entry.Result.RoundsToTolerance ?? entry.Result.Rounds);

    /// <summary>A line for each method that cannot run on this problem.</summary>
    public IEnumerable<string> Refusals =>
        Entries.Where(entry => entry.Refusal is not null).Select(entry => $"{entry.Name}: {entry.Refusal}");

    public static Comparison Run(LinearProblem problem, IMesh mesh, SolveOptions options, CancellationToken cancellation)
    {
        if (options is { Rounds: null, MaxRounds: null, Schedule: not Schedule.Walk })
        {
            options = options with { MaxRounds = DefaultMaxRounds };
        }

        return new Comparison([.. MethodVariant.All.Select(variant => RunOne(problem, mesh, variant, variant.In(options), cancellation))]);
    }

    private static ComparisonEntry RunOne(
        LinearProblem problem, IMesh mesh, MethodVariant variant, SolveOptions options, CancellationToken cancellation)
    {
        try
        {
            SolveResult result = MeshRun.Solve(problem, mesh, options, cancellation);
            return new ComparisonEntry(variant.Name, result, NumbersSent(result), null);
        }
        catch (InvalidInputException refusal)
        {
            return new ComparisonEntry(variant.Name, null, null, refusal.Message);
        }
    }

    /// <summary>The numbers that the method passes between boards in the rounds that were run, with no resends.</summary>
    private static long NumbersSent(SolveResult result)
    {
        var builder = new JobBuilder(result.Deployment);
        var method = builder.Build(0).CreateMethod(new HeapBudget(HeapBudget.Unlimited));
        if (result.Schedule == Schedule.Walk)
        {
            return (long)result.Rounds * method.EvenWidth;
        }

        long slots =
            Enumerable.Range(0, result.Boards).SelectMany(place => builder.Build(place).Neighbours).Sum(link => (long)link.IncomingSlots);
        long steps = method.LeadSteps + ((long)result.Rounds * method.StepsPerRound);
        return method is TimetabledMethod ? slots : slots * (((steps + 1) / 2 * method.EvenWidth) + (steps / 2 * method.OddWidth));
    }
}

/// <param name="Name">The method, as in options.</param>
/// <param name="Result">Null if it cannot run on this problem.</param>
/// <param name="NumbersSent">The numbers that crossed between boards, with no resends.</param>
/// <param name="Refusal">Why it cannot run.</param>
internal sealed record ComparisonEntry(string Name, SolveResult? Result, long? NumbersSent, string? Refusal);
