using System.Numerics;
using MeshSolve.Networks;
using MeshSolve.Reports.Drawing;
using MeshSolve.Testbeds.Live;

namespace MeshSolve.Reports.Dashboard;

/// <summary>The last answer on a map. A click on a row shows or hides its curve.</summary>
internal sealed class FieldPanel(JobHistory job, Choices choices)
{
    private const string Caption = "The field";
    private const int MostLabels = 48;
    private const int MostEdges = 1_500;

    private readonly Map _map = job.Graph.Map;

    public Html Draw()
    {
        if (job.Last is not { } answer)
        {
            return Blocks.Panel(Caption, Html.Empty, "There is no answer yet.");
        }

        double[] estimates = job.Drawn(answer.Result.X), readings = job.Drawn(answer.Readings);
        double[] values = choices.ShowsReadings ? readings : estimates;
        ColourScale scale = ScaleOf(values);
        Html drawing = values.Length > JobHistory.MostKeptRows
            ? job.Graph.ValueDrawing(Caption, values, scale)
            : _map.Draw(Caption, [Glow(values, scale), Edges(answer), .. values.Select((value, row) =>
                Dot(row, value, scale, $"estimate {Show(estimates[row])}, reading {Show(readings[row])}"))]);
        Html views =
            choices.Switch(("estimates", choices with { ShowsReadings = false }), ("readings", choices with { ShowsReadings = true }));
        return Blocks.Panel(
            Caption,
            Html.Join(views, drawing, scale.Key),
            values.Length > JobHistory.MostKeptRows ? job.Graph.Thinning("the mean") : "Click a dot to show or hide its curve.",
            values.Any(double.IsNaN) ? $"Those without a colour have no {(choices.ShowsReadings ? "reading" : "estimate")}." : null,
            _map.IsInMetres ? null : "There are no positions, so the layout is computed from the edges.");
    }

    private static string Show(double value) => double.IsNaN(value) ? "none" : Numerals.Rounded(value, 6);

    /// <summary>Estimates that differ by no more than the tolerance, as those of a mean do, get one colour.</summary>
    private ColourScale ScaleOf(double[] values)
    {
        double[] known = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double low = known.Min(), high = known.Max();
        bool isFlat = high - low <= 2 * job.Deployment.Tolerance * Math.Max(Math.Abs(low), Math.Abs(high));
        return choices.ShowsReadings ? new ColourScale("Reading", low, high) : new ColourScale(job.Quantity, low, isFlat ? low : high);
    }

    /// <summary>The dots' colours, blurred into the space between them. Only real positions have such a space.</summary>
    private Html? Glow(double[] values, ColourScale scale)
    {
        double radius = Math.Min(0.8 * _map.Spacing, 40);
        IEnumerable<Html> discs = values.Select((value, row) => Html.Of(
            $"<circle {_map.Centre(row)} r='{radius}' fill='{(double.IsNaN(value) ? "#fff" : scale.ColourOf(value))}'/>"));
        return !_map.IsInMetres ? null : Html.Of($"""
            <filter id='blur' filterUnits='userSpaceOnUse' x='{Plot.Area.Left}' y='{Plot.Area.Top}'
              width='{Plot.Area.Width}' height='{Plot.Area.Height}'><feGaussianBlur stdDeviation='{radius / 3}'/></filter>
            <g class='glow' filter='url(#blur)'>{discs}</g>
            """);
    }

    /// <summary>Those that the answer is for.</summary>
    private Html Edges(Answer answer)
    {
        bool IsUsed((int From, int To) edge)
        {
            int a = job.Deployment.BoardOf(edge.From), b = job.Deployment.BoardOf(edge.To);
            return answer.Has(edge.From) && answer.Has(edge.To) && !answer.Result.LostLinks.Contains((Math.Min(a, b), Math.Max(a, b)));
        }

        var edges = Map.EdgesOf(job.Deployment.Problem.Couplings).Take(MostEdges).Where(IsUsed);
        return _map.Lines(edges, _map.IsInMetres ? "#fff" : Palette.Faint, 1);
    }

    private Html Dot(int row, double value, ColourScale scale, string detail)
    {
        string id = job.Names.Ids[row];
        string? curve = choices.ColourOf(id);
        double radius = Math.Min(_map.Radius, 7);
        Complex at = _map.PixelOf(row);
        bool isAbsent = double.IsNaN(value), hasLabel = job.Names.Ids.Count <= MostLabels;
        string figure = isAbsent ? "–" : Numerals.Rounded(value, Math.Min(Numerals.DigitsBetween(scale.Low, scale.High), 5));
        return Html.Of($"""
            <a href='{choices.Toggle(id).Address}' class='{(isAbsent ? "row absent" : "row")}'>
            <title>{job.Names[row]}, on board {job.Deployment.BoardOf(row)}: {detail}</title>
            <circle {_map.Centre(row)} r='{radius + 2.5}' class='pick' stroke='{curve ?? "none"}'/>
            <circle {_map.Centre(row)} r='{radius}' class='dot' fill='{(isAbsent ? "#fff" : scale.ColourOf(value))}'/>
            {(hasLabel ? Html.Of($"<text class='label' x='{at.Real}' y='{at.Imaginary + radius + 11}'>{figure}</text>") : null)}</a>
            """);
    }
}
