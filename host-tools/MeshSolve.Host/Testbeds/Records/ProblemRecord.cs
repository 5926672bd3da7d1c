using System.Numerics;
using System.Text.Json.Serialization;
using MeshSolve.Applications.Sensors;
using MeshSolve.Formats;
using MeshSolve.Problems;

namespace MeshSolve.Testbeds.Records;

/// <summary>A problem as a <see cref="JobRecord"/> stores it. A new kind of problem needs a record here to run on a testbed.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(Linear), "linear")]
[JsonDerivedType(typeof(Average), "average")]
[JsonDerivedType(typeof(Smoothing), "smoothing")]
internal abstract record ProblemRecord
{
    public static ProblemRecord Of(Problem problem) => problem switch
    {
        LinearProblem { Matrix: var matrix } => new Linear(
            matrix.RowStart, matrix.Columns, matrix.Real, matrix.Imaginary,
            [.. problem.Readings.Select(b => b.Real)], [.. problem.Readings.Select(b => b.Imaginary)]),
        AverageProblem average => new Average(NetworkRecord.Of(average.Network), average.Values),
        SmoothingProblem { Objective: var objective } smoothing => new Smoothing(
            NetworkRecord.Of(smoothing.Network), smoothing.Values,
            objective.Alpha, objective.StepScale, objective.OutlierScale, smoothing.IsLinear),
        _ => throw new NotSupportedException($"{problem.GetType().Name} has no stored form."),
    };

    public abstract Problem ToProblem(CancellationToken cancellation);

    /// <summary>A in compressed rows, and b.</summary>
    private sealed record Linear(int[] RowStart, int[] Columns, double[] Real, double[]? Imaginary, double[] BReal, double[] BImaginary)
        : ProblemRecord
    {
        public override Problem ToProblem(CancellationToken cancellation) => new LinearProblem(
            new SparseMatrix(RowStart, Columns, Real, Imaginary),
            [.. BReal.Zip(BImaginary, (re, im) => new Complex(re, im))],
            cancellation);
    }

    private sealed record Average(NetworkRecord Network, double[] Readings) : ProblemRecord
    {
        public override Problem ToProblem(CancellationToken cancellation) => new AverageProblem(Network.ToNetwork(), Readings);
    }

    private sealed record Smoothing(
        NetworkRecord Network, double[] Readings, double Alpha, double? StepScale, double? OutlierScale, bool IsLinear)
        : ProblemRecord
    {
        public override Problem ToProblem(CancellationToken cancellation) =>
            new SmoothingProblem(
                Network.ToNetwork(), Readings, new SmoothingObjective(Alpha, StepScale, OutlierScale), IsLinear, cancellation);
    }

    private sealed record NetworkRecord(string[] Ids, int[][] Links, double[][]? Positions)
    {
        public static NetworkRecord Of(SensorNetwork network) => new(
            [.. network.Ids],
            [.. network.Links.Select(link => new[] { link.A, link.B })],
            network.Positions?.Select(position => new[] { position.X, position.Y, position.Z }).ToArray());

        public SensorNetwork ToNetwork() =>
            new(Ids, Links.Select(link => (link[0], link[1])), Positions?.Select(xyz => new Position(xyz[0], xyz[1], xyz[2])).ToArray());
    }
}
