using MeshSolve.Planning;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Node;

public class MemoryTests
{
    public static TheoryData<string> Variants => [.. MethodVariant.Iterative.Select(variant => variant.Name)];

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_board_with_64_rows_400_edges_and_8_links_needs_at_most_32_KB(string name)
    {
        Deployment deployment = DeviceHeap.TypicalBoard(MethodVariant.All.Single(variant => variant.Name == name).In(Sim));
        var job = new JobBuilder(deployment).Build(0);

        Assert.Equal((64, 400, 8), (job.Block.Rows, job.Block.Edges, job.Neighbours.Length));
        Assert.InRange(AssertEstimated(deployment), 10_000, 32_000);
    }

    [Theory]
    [InlineData("licd", Schedule.Async, 1)]
    [InlineData("chebyshev", Schedule.Lockstep, 1)]
    [InlineData("minsummin", Schedule.Lockstep, 2)]
    [InlineData("minsum", Schedule.Async, 36)]
    [InlineData("tree", Schedule.Lockstep, 1)]
    [InlineData("tree", Schedule.Lockstep, 8)]
    public void The_estimate_holds_for_small_and_large_boards_too(string method, Schedule schedule, int boards)
    {
        using var job = new SimulatedJob(AllLinked(36), Sim with { Method = method, Schedule = schedule, Boards = boards });
        using var lone = new SimulatedJob(Grid(1), Sim with { Method = method, Schedule = schedule });

        AssertEstimated(job.Deployment with { Sensors = [new SensorInput(0, 0, 1, 0, 1_000)] });
        AssertEstimated(lone.Deployment);
    }

    [Fact]
    public void The_estimate_holds_for_complex_values() =>
        AssertEstimated(DeviceHeap.TypicalBoard(Sim with { Method = "licd" }, complex: true));

    private static long AssertEstimated(Deployment deployment)
    {
        var (estimate, _, peak) = DeviceHeap.Weigh(deployment);
        Assert.InRange(estimate, peak, 1.2 * peak);
        return peak;
    }
}
