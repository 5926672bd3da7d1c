using System.Numerics;
using MeshSolve.Core.Wire;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Planning;

public class TreeTests
{
    private static readonly SolveOptions Tree = Sim with { Method = "tree" };
    private static readonly Faults Storm = new() { Loss = 0.5, Duplicate = 0.2, Reorder = 0.2, Corrupt = 0.1 };

    [Fact]
    public void Any_system_is_solved_exactly_over_its_own_links_in_twice_the_diameter() => Assert.All(Enumerable.Range(1, 150), seed =>
    {
        var random = new Random(seed);
        LinearProblem problem = RandomSystem(random);
        SolveOptions options = Tree with { Boards = random.Next(1, 13), Tolerance = 1e-11, Seed = seed };

        SolveResult result = problem.Solve(options);

        Layout layout = result.Deployment.Layout;
        Assert.Equal((SolveStatus.Converged, "tree"), (result.Status, result.Method));
        Assert.InRange(result.Rounds, 1, Math.Max(2 * layout.Diameter, 1));
        Assert.All(result.Traffic, link => Assert.NotEqual(0, layout.Links[link.From, link.To]));
    });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_bits_are_the_same_under_any_loss_and_on_real_sockets(int seed)
    {
        var random = new Random(seed);
        LinearProblem problem = With(ProblemGenerator.PositiveDefinite(40, random, complex: seed == 2), random);
        SolveResult calm = problem.Solve(Tree);

        SolveOptions[] others =
        [
            Tree with { Faults = Storm },
            Tree with { Faults = Storm with { WifiDelays = true } },
            Tree with { On = Network.Local },
        ];
        Assert.Equal(SolveStatus.Converged, calm.Status);
        Assert.All(others, options => Assert.Equal(calm.X, problem.Solve(options with { Seed = seed }).X));
    }

    [Fact]
    public void A_message_that_is_longer_than_a_queue_of_datagrams_is_split()
    {
        // Two stars whose leaves are joined in pairs: one of the boards passes up a number for each pair.
        const int Leaves = 1_500;
        var links = Enumerable.Range(0, Leaves).Select(leaf => (leaf, Leaves + leaf));
        LinearProblem problem = Sensors(2 * Leaves, links, alpha: 1);
        var placement = Enumerable.Range(0, 2 * Leaves).Select(row => row / Leaves);
        var site = new Site(new Layout(problem.Couplings, [0, 1], [.. placement]));
        using var job = new SimulatedJob(Grid(2), Tree with { Boards = 2, Faults = new() { Loss = 0.2, Reorder = 0.2 } });
        job.Deployment = Deployment.Prepare(problem, Tree, site, CancellationToken.None);

        SolveResult result = job.Provision().Collect();

        Assert.Equal((SolveStatus.Converged, 2), (result.Status, result.Rounds));
        Assert.True(result.Bytes > 2 * Leaves * sizeof(double));
    }

    [Fact]
    public void The_answer_depends_on_the_present_readings_alone()
    {
        using var job = new SimulatedJob(Grid(6), Tree with { Boards = 6, Faults = new() { Loss = 0.3 } }).Provision();
        SolveResult first = job.Collect();

        foreach (int row in new[] { 0, 17, 35 })
        {
            Assert.Equal(Outcome.Done, job.Set(row, 9.9e37));
            SolveResult glitch = job.Collect();
            Assert.Equal((SolveStatus.Converged, 9.9e37, first.Rounds), (glitch.Status, glitch.Readings[row].Real, glitch.Rounds));
            Assert.Equal(Outcome.Done, job.Set(row, first.Readings[row].Real));
        }

        Assert.Equal(first.X, job.Collect().X);
    }

    [Fact]
    public void Jobs_for_two_right_hand_sides_differ_only_in_the_readings()
    {
        LinearProblem one = Grid(6), other = With(one.Matrix, new Random(9));
        JobBuilder[] builders = [new(one.Deploy(Tree, 4)), new(other.Deploy(Tree, 4))];

        Assert.All(Enumerable.Range(0, 4), place =>
        {
            Core.Jobs.Job[] jobs = [.. builders.Select(builder => builder.Build(place))];
            Assert.NotEqual(jobs[0].Readings, jobs[1].Readings);
            (jobs[1].Readings, jobs[1].Unit) = (jobs[0].Readings, jobs[0].Unit);
            Assert.Equal(Core.Jobs.JobFormat.ToBytes(jobs[0]), Core.Jobs.JobFormat.ToBytes(jobs[1]));
        });
    }

    [Fact]
    public void A_tight_budget_gets_a_float32_factor_that_holds_for_other_readings()
    {
        long roomy = Fullest(Grid(16).Deploy(Tree with { Tolerance = 1e-12 }, 4));
        using var job = new SimulatedJob(Grid(16), Tree);
        job.Deployment = Prepare(Grid(16), Tree, new BoardLimits(MemoryBytes: roomy * 9 / 10));

        Assert.Contains("float32", job.Deployment.Plan.Reason);
        Assert.InRange(Fullest(job.Deployment), 1, roomy * 9 / 10);
        Assert.InRange(job.Provision().Collect().Error, 1e-12, 1e-5);
        job.Set(100, -5_000);
        Assert.Equal(SolveStatus.Converged, job.Collect().Status);
    }

    [Theory]
    [InlineData("memory")]
    [InlineData("flash")]
    [InlineData("older firmware")]
    public void Auto_falls_back_and_says_why_and_the_named_method_is_refused(string cause)
    {
        LinearProblem problem = Sensors(400, RandomLinks(400, 800), alpha: 1);
        Deployment iterative = problem.Deploy(Sim with { KeepsToIterative = true }, 4);
        BoardLimits limits = cause switch
        {
            "memory" => new(MemoryBytes: Fullest(iterative)),
            "flash" => new(FlashBytes: 10_000),
            _ => new(IsOld: true),
        };

        Plan plan = Prepare(problem, Sim, limits).Plan;

        Assert.Equal("tree", Prepare(problem, Sim, new BoardLimits()).Plan.Method.Name);
        Assert.Equal(iterative.Plan.Method.Name, plan.Method.Name);
        Assert.Matches($"not tree: .*{cause}", plan.Reason);
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Prepare(problem, Tree, limits)).Message);
    }

    [Fact]
    public void Auto_keeps_to_the_iterative_methods_for_fixed_rounds_and_for_a_factor_that_is_slower()
    {
        LinearProblem easyButDense = Sensors(1_000, RandomLinks(1_000, 2_500), alpha: 0.001);

        Assert.NotEqual("tree", Grid(5).Solve(Sim with { Rounds = 3 }).Method);
        Assert.Contains("not tree", Prepare(easyButDense, Sim, new BoardLimits(MemoryBytes: 50_000_000)).Plan.Reason);
    }

    [Fact]
    public void A_large_easy_problem_is_factorised_only_where_rounds_are_dear()
    {
        LinearProblem line = Sensors(6_000, ProblemGenerator.GridLinks(6_000, 1), alpha: 5);

        Assert.Contains("not tree", line.Deploy(Sim, 8).Plan.Reason);
        Assert.Equal("tree", line.Deploy(Sim with { Faults = new() { WifiDelays = true } }, 8).Plan.Method.Name);
    }

    [Fact]
    public void Variances_are_the_exact_diagonal_of_the_inverse_on_any_graph() => Assert.All(Enumerable.Range(1, 25), seed =>
    {
        LinearProblem problem = RandomSystem(new Random(seed));

        SolveResult result = problem.Solve(Sim with { Variances = true, Boards = 4 });

        Assert.All(Enumerable.Range(0, problem.Size), row =>
        {
            var unit = new Complex[problem.Size];
            unit[row] = 1;
            Assert.Equal(1, result.Variances[row] / problem.Reference(unit)[row].Real, 1e-9);
        });
    });

    /// <summary>Real or complex, often in several parts, and half of them not walk-summable.</summary>
    private static LinearProblem RandomSystem(Random random)
    {
        int size = random.Next(1, 60);
        bool complex = random.Next(3) == 0;
        return With(
            random.Next(2) == 0
                ? ProblemGenerator.WalkSummable(size, 0.2 * random.NextDouble(), random, complex)
                : ProblemGenerator.PositiveDefinite(size, random, complex: complex),
            random);
    }

    private static (int, int)[] RandomLinks(int size, int count)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(link => (link % size, (link + random.Next(1, size)) % size))];
    }

    private static Deployment Prepare(Problem problem, SolveOptions options, BoardLimits limits)
    {
        var layout = Layout.Split(problem.Couplings, 4);
        var site = new Site(layout) { Limits = layout.Boards.ToDictionary(board => board, _ => limits) };
        return Deployment.Prepare(problem, options, site, CancellationToken.None);
    }

    private static long Fullest(Deployment deployment) =>
        Enumerable.Range(0, deployment.Layout.Boards.Count).Select(place => new JobBuilder(deployment).Build(place)).Max(BoardMemory.Of);
}
