using System.Numerics;
using MeshSolve.Applications.Sensors;
using MeshSolve.Core.Wire;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Tests.Applications.Sensors;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Node;

/// <summary>The answer depends on the present readings alone.</summary>
public class HistoryTests
{
    public static TheoryData<string> Methods =>
        [.. MethodVariant.All.Select(variant => variant.Name), "mean", "convex-glicd", "nesterov"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_glitch_of_any_size_leaves_no_trace(string method)
    {
        using SimulatedJob job = Running(method);
        Complex[] readings = [.. job.Deployment.Problem.Readings];
        foreach (double glitch in new[] { 9.9e37, 4_294_967_295, -1e300, 1e6 })
        {
            job.Set(0, glitch);
            job.Mesh.RunFor(5_000);
            readings[0] += 0.25;
            job.Set(0, readings[0].Real);

            AssertSolves(job, readings);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_small_change_keeps_the_warm_start(string method)
    {
        using SimulatedJob job = Running(method);
        SolveResult cold = job.Collect();
        Complex[] readings = [.. job.Deployment.Problem.Readings];

        readings[5] += 1e-3;
        job.Set(5, readings[5].Real);

        Assert.InRange(AssertSolves(job, readings).Rounds, 1, method == "tree" ? cold.Rounds : cold.Rounds - 1);
        Assert.All(job.Statuses, status => Assert.Equal(0, status.Epoch));
    }

    [Theory]
    [InlineData("mean")]
    [InlineData("chebyshev")]
    [InlineData("nesterov")]
    public void Rounding_cannot_build_up_over_many_changes(string method)
    {
        using SimulatedJob job = Running(method, tolerance: 1e-12, boards: 1);
        Complex[] readings = [.. job.Deployment.Problem.Readings];
        var random = new Random(1);
        for (int change = 0; change < 100; change++)
        {
            int row = random.Next(readings.Length);
            readings[row] = 2 * random.NextDouble();
            job.Set(row, readings[row].Real);
            AssertSolves(job, readings);
        }

        Assert.InRange(job.Statuses[0].Epoch, 1, 50);
    }

    [Fact]
    public void A_glitch_at_provisioning_costs_later_readings_no_digit()
    {
        LinearProblem grid = Grid(3);
        using var job = new SimulatedJob(new LinearProblem(grid.Matrix, [9.9e37, .. grid.Readings[1..]]), Live with { Method = "licd" });
        Assert.Equal(SolveStatus.Converged, job.Provision().Collect().Status);

        job.Set(0, grid.Readings[0].Real);

        AssertSolves(job, grid.Readings);
    }

    private static SimulatedJob Running(string method, double tolerance = 1e-5, int boards = 3)
    {
        SensorNetwork network = SensorFixtures.Grid(3, 3);
        double[] readings = SensorFixtures.Uniform(9, new Random(1));
        SolveOptions options = Live with { Method = method, Tolerance = tolerance, Boards = boards };
        (Problem problem, options) = method switch
        {
            "mean" => (new AverageProblem(network, readings), options),
            "convex-glicd" or "nesterov" => (new SmoothingProblem(network, readings, new SmoothingObjective(1, 1, 2)), options),
            _ => ((Problem)Grid(3, alpha: 1), MethodVariant.All.Single(variant => variant.Name == method).In(options)),
        };
        return new SimulatedJob(problem, options).Provision();
    }

    private static SolveResult AssertSolves(SimulatedJob job, Complex[] readings)
    {
        SolveResult result = job.Collect();
        Assert.Equal(BoardState.Settled, job.Statuses[0].State);
        Assert.InRange(ErrorNorm.Of([.. result.X], job.Deployment.Problem.Reference(readings)), 0, job.Deployment.Tolerance);
        return result;
    }
}
