using MeshSolve.Reports.Drawing;
using MeshSolve.Testbeds.Live;
using OxyPlot;
using OxyPlot.Series;

namespace MeshSolve.Reports.Dashboard;

/// <summary>The estimates over time: a band from the lowest to the highest, and a curve for each row that is picked.</summary>
internal sealed class CurvePanel(JobHistory job, Choices choices, DateTime now)
{
    private const string Caption = "Estimates over time";
    private const string Band = "#e3e8ef";
    private const string Silence = "#fbe3d2";

    private static readonly TimeSpan Shortest = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan SilenceGap = 3 * LiveFeed.HealthInterval;

    /// <summary>Answers that come closer together than this share of the axis are joined by a slope, and others by a step.</summary>
    private const double SlopeShare = 0.04;

    private readonly History _history = job[choices.Window];

    public Html Draw()
    {
        Sample[] samples = [.. _history.Samples];
        if (!samples.Any(sample => double.IsFinite(sample.Low)))
        {
            return Blocks.Panel(Caption, Html.Empty, "There is no answer yet.");
        }

        double seconds = Math.Clamp((now - samples[0].Time).TotalSeconds, Shortest.TotalSeconds, choices.Window.Length.TotalSeconds);
        var (unit, unitSeconds) = seconds switch
        {
            <= 300 => ("Seconds", 1.0),
            <= 3 * 3_600 => ("Minutes", 60),
            <= 3 * 86_400 => ("Hours", 3_600),
            _ => ("Days", 86_400),
        };
        double X(DateTime time) => Math.Clamp((time - now).TotalSeconds, -seconds, 0) / unitSeconds;

        (double X, Sample Sample)[] corners = [.. Corners(samples, seconds).Select(corner => (X(corner.Time), corner))];
        double low = corners.Select(corner => corner.Sample.Low).Where(double.IsFinite).DefaultIfEmpty().Min();
        double high = corners.Select(corner => corner.Sample.High).Where(double.IsFinite).DefaultIfEmpty().Max();
        double margin = Math.Max(0.06 * (high - low), 100 * job.Deployment.Tolerance * Math.Abs(high)) is > 0 and var room ? room : 1;
        PlotModel model = Plot.Between(
            Plot.Linear($"{unit} from now", -seconds / unitSeconds, 0), Plot.Linear(job.Quantity, low - margin, high + margin));

        var silences = _history.Silences(SilenceGap).FindAll(silence => X(silence.To) > X(silence.From));
        foreach (var (from, to) in silences)
        {
            double end = now - to < SilenceGap / 2 ? 0 : X(to);
            model.Series.Add(Area(Silence, [(X(from), low - margin, high + margin), (end, low - margin, high + margin)]));
        }

        model.Series.Add(Area(Band, corners.Select(corner => (corner.X, corner.Sample.Low, corner.Sample.High))));
        foreach (string id in choices.Ids)
        {
            int index = Array.FindIndex(job.KeptRows, row => job.Names.Ids[row] == id);
            var line = new LineSeries { Color = OxyColor.Parse(choices.ColourOf(id)), StrokeThickness = 1.6, LineJoin = LineJoin.Round };
            line.Points.AddRange(corners.Select(corner => new DataPoint(corner.X, corner.Sample.Values[index])));
            model.Series.Add(line);
        }

        Html legend = Legend.Of(
        [
            .. choices.Ids.Select(id => Legend.Line(choices.ColourOf(id)!, [], id)),
            Legend.Dot(Band, "lowest to highest", Band),
            silences.Count > 0 ? Legend.Dot(Silence, "a board was silent", Silence) : null,
        ]);
        Html windows = choices.Switch(Window.All.Select(window => (window.Name, choices with { Window = window })));
        return Blocks.Panel(Caption, Html.Join(windows, Plot.Svg(Caption, Plot.Draw(model)), legend));
    }

    private static AreaSeries Area(string colour, IEnumerable<(double X, double Low, double High)> edges)
    {
        var fill = OxyColor.FromAColor(190, OxyColor.Parse(colour));
        var area = new AreaSeries { Color = OxyColors.Transparent, StrokeThickness = 0, Fill = fill };
        foreach (var (x, low, high) in edges)
        {
            area.Points.Add(new DataPoint(x, low));
            area.Points2.Add(new DataPoint(x, high));
        }

        return area;
    }

    /// <summary>An answer holds until the next, and the last one until now.</summary>
    private IEnumerable<Sample> Corners(Sample[] samples, double seconds)
    {
        foreach (var (sample, until) in samples.Zip([.. samples.Skip(1).Select(next => next.Time), DateTime.MaxValue]))
        {
            if ((now - until).TotalSeconds < seconds)
            {
                yield return sample;
                if ((until - sample.Time).TotalSeconds > SlopeShare * seconds)
                {
                    yield return sample with { Time = until };
                }
            }
        }
    }
}
