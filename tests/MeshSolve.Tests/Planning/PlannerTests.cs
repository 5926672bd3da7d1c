using MeshSolve.Core.Methods;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Planning;

public class PlannerTests
{
    [Fact]
    public void Auto_verifies_on_random_positive_definite_systems_and_stops_soon_after() => ForSeeds(150, random =>
    {
        int size = random.Next(1, 40);
        bool complex = random.Next(4) == 0;
        SparseMatrix matrix = random.Next(2) == 0
            ? ProblemGenerator.PositiveDefinite(size, random, shift: Math.Pow(10, -3 * random.NextDouble()), complex)
            : ProblemGenerator.WalkSummable(size, 0.4 * random.NextDouble(), random, complex);

        SolveResult result =
            With(matrix, random).Solve(Sim with { Tolerance = random.Next(4) == 0 ? 1e-10 : 1e-5, KeepsToIterative = true });

        Assert.Equal(SolveStatus.Converged, result.Status);
        Assert.InRange(result.Rounds, result.RoundsToTolerance.Value, (2 * result.RoundsToTolerance.Value) + 30);
    });

    [Fact]
    public void Auto_is_never_much_slower_than_any_named_method() => ForSeeds(60, random =>
    {
        LinearProblem problem = With(ProblemGenerator.WalkSummable(random.Next(2, 40), 0.3 * random.NextDouble(), random), random);
        int Rounds(string method) => problem.Choose(Sim with { Method = method }, CancellationToken.None).ExpectedRounds ?? int.MaxValue;

        int best = MethodNames.Linear.Where(method => method.Name is not ("minsummin" or "tree")).Min(method => Rounds(method.Name));

        Assert.InRange(Rounds("auto"), 1, (1.15 * best) + 2);
    });

    [Fact]
    public void Async_LiCD_verifies_on_random_walk_summable_systems_under_30_percent_loss() => ForSeeds(60, random =>
    {
        LinearProblem problem = With(ProblemGenerator.WalkSummable(random.Next(2, 30), 0.4 * random.NextDouble(), random), random);

        SolveResult result =
            problem.Solve(Sim with { Method = "licd", Schedule = Schedule.Async, Faults = new() { Loss = 0.3 }, Seed = random.Next() });

        Assert.Equal(SolveStatus.Converged, result.Status);
        Assert.Empty(result.Warnings);
    });

    [Fact]
    public void On_a_line_auto_takes_min_sum_which_is_exact_there()
    {
        SolveResult result = Sensors(10, ProblemGenerator.GridLinks(10, 1), alpha: 5).Solve(Sim with { KeepsToIterative = true });

        Assert.Equal((SolveStatus.Converged, "minsum-frozen", 9), (result.Status, result.Method, result.RoundsToTolerance));
    }

    [Theory]
    [InlineData("glicd")]
    [InlineData("jacobi")]
    public void A_named_method_gets_an_s_that_works_where_zero_does_not(string method)
    {
        Assert.Equal(SolveStatus.Diverged, Frustrated().Solve(Sim with { Method = method, S = 0 }).Status);
        Assert.Equal(SolveStatus.Converged, Frustrated().Solve(Sim with { Method = method }).Status);
    }

    [Theory]
    [InlineData("licd")]
    [InlineData("minsum")]
    [InlineData("jacobi")]
    [InlineData("auto")]
    public void A_random_walk_converges_at_one_message_a_round(string method)
    {
        SolveResult result =
            Sensors(7, [(0, 1), (1, 2), (2, 0), (2, 3), (4, 5)], alpha: 2).Solve(Sim with { Method = method, Schedule = Schedule.Walk });

        Assert.Equal((SolveStatus.Converged, result.Rounds, 7), (result.Status, result.Datagrams, result.Boards));
        Assert.InRange(result.RoundsToTolerance.Value, 10, result.Rounds);
    }

    [Fact]
    public void Without_lockstep_a_matrix_that_is_not_walk_summable_draws_a_warning()
    {
        Plan plan = Frustrated().Choose(Sim with { Schedule = Schedule.Async }, CancellationToken.None);

        Assert.True(plan.Method.Has(MethodTraits.Async));
        Assert.Contains("not guaranteed", Assert.Single(plan.Warnings));
    }

    /// <summary>A failure names its seed.</summary>
    private static void ForSeeds(int count, Action<Random> check) =>
        Assert.All(Enumerable.Range(1, count), seed => check(new Random(seed)));
}
