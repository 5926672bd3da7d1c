using MeshSolve.Applications.Sensors;
using MeshSolve.Formats.Sensors;
using MeshSolve.Problems;

namespace MeshSolve.Testbeds.Records.Problems;

internal sealed record AverageRecord(NetworkRecord Network, double[] Readings) : ProblemRecord
{
    public static AverageRecord Of(AverageProblem problem) => new(NetworkRecord.Of(problem.Network), problem.Values);

    public override bool NeedsVersion2() => Readings.Any(double.IsNaN);

    public override Problem ToProblem(CancellationToken cancellation) => new AverageProblem(Network.ToNetwork(), Readings);
}

internal sealed record SmoothingRecord(
    NetworkRecord Network, double[] Readings, double Alpha, double? StepScale, double? OutlierScale, bool IsLinear)
    : ProblemRecord
{
    public static SmoothingRecord Of(SmoothingProblem problem) => new(
        NetworkRecord.Of(problem.Network), problem.Values,
        problem.Objective.Alpha, problem.Objective.StepScale, problem.Objective.OutlierScale, problem.IsLinear);

    public override bool NeedsVersion2() => Readings.Any(double.IsNaN);

    public override Problem ToProblem(CancellationToken cancellation) =>
        new SmoothingProblem(Network.ToNetwork(), Readings, new SmoothingObjective(Alpha, StepScale, OutlierScale), IsLinear, cancellation);
}

internal sealed record NetworkRecord(string[] Ids, int[][] Links, double[][]? Positions)
{
    public static NetworkRecord Of(SensorNetwork network) => new(
        [.. network.Ids],
        [.. network.Links.Select(link => new[] { link.A, link.B })],
        network.Positions?.Select(position => new[] { position.X, position.Y, position.Z }).ToArray());

    public SensorNetwork ToNetwork() =>
        new(Ids, Links.Select(link => (link[0], link[1])), Positions?.Select(xyz => new Position(xyz[0], xyz[1], xyz[2])).ToArray());
}
