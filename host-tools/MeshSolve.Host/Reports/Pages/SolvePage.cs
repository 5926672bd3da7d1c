using MathNet.Numerics.Statistics;
using MeshSolve.Applications.Sensors;
using MeshSolve.Reports.Drawing;
using MeshSolve.Reports.Panels;

namespace MeshSolve.Reports.Pages;

/// <summary>The page of solve, average, smooth and testbed collect.</summary>
internal static class SolvePage
{
    /// <summary>A reading this many interquartile ranges outside the middle half does not stretch the colour scale.</summary>
    private const double FarOut = 3;

    public static Html Of(SolveResult result, CancellationToken cancellation)
    {
        var graph = new GraphPanels(result.Deployment, cancellation);
        Html[] traffic = TrafficPanels.Of("Traffic per link", [result], graph.BoardMap);
        return result.Status == SolveStatus.Unreachable
            ? Blocks.Panels([.. traffic, graph.ByBoard()])
            : Blocks.Panels([ErrorPanel.Of(result, cancellation), graph.ByBoard(), .. Values(result, graph), .. traffic]);
    }

    private static Html[] Values(SolveResult result, GraphPanels graph)
    {
        bool isComplex = result.Deployment.Problem.IsComplex;
        double[] b = [.. result.Readings.Select(value => isComplex ? value.Magnitude : value.Real)];
        double[] x = [.. result.X.Select(value => isComplex ? value.Magnitude : value.Real)];
        bool hasEstimates = result.Status != SolveStatus.Diverged;
        string? doubt = result.Advice is null ? null : "These are not within the tolerance.";
        if (result.Deployment.Problem is not SensorProblem sensors)
        {
            string Named(string vector) => isComplex ? $"|{vector}|" : vector;
            return !hasEstimates ? [] :
            [
                graph.ByValue("The right-hand side", b, new ColourScale(Named("b"), b.Min(), b.Max())),
                graph.ByValue("The estimates", x, ScaleOfEstimates(Named("x"), x, result), doubt),
            ];
        }

        double[] withGaps = sensors.WithGaps(result.Readings);
        b = Array.FindAll(withGaps, reading => !double.IsNaN(reading));
        if (b.Length == 0)
        {
            return [];
        }

        double lower = b.LowerQuartile(), upper = b.UpperQuartile(), reach = upper > lower ? FarOut * (upper - lower) : double.MaxValue;
        double[] shown =
            [.. b.Where(reading => reading >= lower - reach && reading <= upper + reach), .. hasEstimates ? x.Where(double.IsFinite) : []];
        var scale = new ColourScale("Value", shown.Min(), shown.Max());
        return
        [
            graph.ByValue("The readings", withGaps, scale),
            hasEstimates
                ? graph.ByValue("The estimates, on the same scale", x, scale, doubt)
                : Blocks.Panel("The estimates", Html.Empty, "They diverged, so there is nothing worth drawing."),
        ];
    }

    /// <summary>Differences no larger than the error get one colour, or the error would be painted as if it were the solution.</summary>
    private static ColourScale ScaleOfEstimates(string quantity, double[] x, SolveResult result)
    {
        double low = x.Min(), high = x.Max(), middle = (low / 2) + (high / 2);
        return result.Status == SolveStatus.Converged && high - low <= 2.01 * result.Error * Math.Abs(middle)
            ? new ColourScale($"{quantity}, to within its error", middle, middle)
            : new ColourScale(quantity, low, high);
    }
}
