using System.Numerics;
using MeshSolve.Applications.Estimation;
using static System.FormattableString;

namespace MeshSolve.Cli.Output;

/// <summary>Adds an estimate's statistics to the output of its solve, also when that is collected from a testbed later.</summary>
internal static class EstimateOutput
{
    private const int WorstShown = 3, WorstListed = 10;

    public static ResultOutput For(Terminal terminal, Destination destination, SolveResult result)
    {
        var estimate = new EstimateResult(result);
        MeasurementModel model = estimate.Problem.Model;
        bool isComplex = estimate.Problem.HasComplexMeasurements;
        object Value(Complex value) => isComplex ? value : (object)value.Real;
        var output = new ResultOutput(terminal, destination, estimate.Solve)
        {
            Columns = { ["standard_error"] = [.. estimate.StandardErrors] },
            Fields =
            {
                ["standardErrors"] = estimate.StandardErrors,
                ["chiSquare"] = estimate.ChiSquare,
                ["degreesOfFreedom"] = estimate.DegreesOfFreedom,
                ["pValue"] = estimate.PValue,
                ["worstMeasurements"] = estimate.WorstFirst.Take(WorstListed).Select(row => new
                {
                    Row = row + 1,
                    Id = model.MeasurementIds?[row],
                    Value = Value(model.Measurements[row].Value),
                    model.Measurements[row].Sigma,
                    Residual = Value(estimate.Problem.Best.Residuals[row]),
                    NormalizedResidual = estimate.NormalizedResiduals[row],
                }),
            },
        };
        output.Facts.AddRange(Facts(estimate, model));
        return output;
    }

    private static IEnumerable<(string, string)> Facts(EstimateResult estimate, MeasurementModel model)
    {
        int freedom = estimate.DegreesOfFreedom;
        string measurements = Words.Count(model.Measurements.Count(row => !row.IsMissing), "measurement");
        yield return ("Model", $"{measurements} of {Words.Count(model.Unknowns, "unknown")}");

        // Without variances, the scatter of the residuals is the only hint of the noise.
        string verdict = freedom == 0 ? "so nothing checks the measurements"
            : model.HasVariances ? Invariant($"p = {estimate.PValue:g2}")
            : Invariant($"which suggests a sigma of {Math.Sqrt(estimate.ChiSquare / freedom):g3}, not 1");
        string chiSquare = Words.Number(freedom == 0 ? 0 : estimate.ChiSquare);
        yield return ("Fit", $"χ² {chiSquare} with {Words.Count(freedom, "degree")} of freedom, {verdict}");
        foreach (var (rank, row) in estimate.WorstFirst.Take(WorstShown).Index())
        {
            string residual = Words.Number(estimate.Problem.Best.Residuals[row]);
            yield return (
                rank == 0 ? "Worst" : "",
                Invariant($"{model.MeasurementName(row)}: residual {residual}, normalized {estimate.NormalizedResiduals[row]:g3}"));
        }

        if (estimate.Problem.Weighted is not null)
        {
            yield return ("Standard errors", Words.Preview(estimate.StandardErrors, Words.Number));
        }
    }
}
