namespace MeshSolve.Applications.Sensors;

/// <summary>Finds the few readings that a wide gap parts from all others, such as a broken thermometer's −127.</summary>
internal static class FarReadings
{
    /// <summary>A gap is wide if it is this many times the span of the readings before it, or more where those are very few.</summary>
    private const double WideGap = 5;

    /// <summary>Readings that agree closely still count as spanning this share of their median.</summary>
    private const double LeastSpan = 0.03;

    /// <summary>Their rows, rising, and the span of the others. NaN is no reading.</summary>
    public static (int[] Rows, double Low, double High) Find(double[] readings)
    {
        double[] sorted = [.. readings.Where(reading => !double.IsNaN(reading)).Order()];
        if (sorted.Length == 0)
        {
            return ([], double.NaN, double.NaN);
        }

        double median = sorted[sorted.Length / 2];

        // More values than this beyond a gap are the other side of a step in the field. Sensors that are stuck share theirs.
        int mostValues = Math.Max(3, sorted.Length / 4), values = sorted.Distinct().Count() - 1;

        // The span grows from the median, by the nearest reading each time.
        int low = sorted.Length / 2, high = low;
        while (high - low + 1 < sorted.Length)
        {
            double below = low > 0 ? sorted[low] - sorted[low - 1] : double.PositiveInfinity;
            double above = high < sorted.Length - 1 ? sorted[high + 1] - sorted[high] : double.PositiveInfinity;
            double gap = Math.Min(below, above), span = Math.Max(sorted[high] - sorted[low], LeastSpan * Math.Abs(median));
            if (2 * (high - low + 1) > sorted.Length && values <= mostValues && gap > WideGap * span * Math.Max(1, 4.0 / (high - low)))
            {
                break;
            }

            (low, high) = below <= above && low > 0 ? (low - 1, high) : (low, high + 1);
            values -= gap > 0 ? 1 : 0;
        }

        var (least, most) = (sorted[low], sorted[high]);
        return ([.. Enumerable.Range(0, readings.Length).Where(row => readings[row] < least || readings[row] > most)], least, most);
    }
}
