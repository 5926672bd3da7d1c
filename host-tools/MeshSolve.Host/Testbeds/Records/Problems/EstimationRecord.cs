using System.Numerics;
using MeshSolve.Applications.Estimation;
using MeshSolve.Problems;

namespace MeshSolve.Testbeds.Records.Problems;

/// <summary>The measurements themselves, since their normal equations could not judge the answer.</summary>
internal sealed record EstimationRecord(
    int Unknowns, EstimationRecord.Row[] Measurements, string[]? UnknownIds, string[]? MeasurementIds, bool HasVariances, int[] Grounded)
    : ProblemRecord
{
    public static EstimationRecord Of(EstimationProblem problem)
    {
        MeasurementModel model = problem.Model;
        return new(
            model.Unknowns, [.. model.Measurements.Select(Row.Of)], model.UnknownIds, model.MeasurementIds, model.HasVariances,
            model.Grounded);
    }

    public override bool NeedsVersion2() => true;

    public override Problem ToProblem(CancellationToken cancellation) => new EstimationProblem(
        new MeasurementModel(Unknowns, [.. Measurements.Select(row => row.ToEquation())])
        {
            UnknownIds = UnknownIds,
            MeasurementIds = MeasurementIds,
            HasVariances = HasVariances,
            Grounded = Grounded,
        },
        cancellation);

    internal sealed record Row(int[] Columns, double[] Real, double[] Imaginary, double ZReal, double ZImaginary, double Variance)
    {
        public static Row Of(Equation row) => new(
            row.Columns, [.. row.Coefficients.Select(h => h.Real)], [.. row.Coefficients.Select(h => h.Imaginary)],
            row.Value.Real, row.Value.Imaginary, row.Variance);

        public Equation ToEquation() =>
            new(Columns, [.. Real.Zip(Imaginary, (re, im) => new Complex(re, im))], new Complex(ZReal, ZImaginary), Variance);
    }
}
