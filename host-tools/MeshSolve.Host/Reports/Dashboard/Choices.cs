using System.Web;
using MeshSolve.Applications.Sensors;
using MeshSolve.Reports.Drawing;

namespace MeshSolve.Reports.Dashboard;

/// <summary>What a viewer has chosen to see. It lives in the page's address, so the server keeps nothing.</summary>
/// <param name="Window">How far back the curves go.</param>
/// <param name="ShowsReadings">The map has the readings, and not the estimates.</param>
/// <param name="Ids">The rows whose curves are drawn.</param>
internal sealed record Choices(Window Window, bool ShowsReadings, IReadOnlyList<string> Ids)
{
    public string Address => $"?window={Uri.EscapeDataString(Window.Name)}&map={(ShowsReadings ? "readings" : "estimates")}"
        + string.Concat(Ids.DefaultIfEmpty("").Select(id => $"&row={Uri.EscapeDataString(id)}"));

    /// <summary>What makes no sense for this job is left out. A mean is the same everywhere, so its map starts with the readings.</summary>
    public static Choices Parse(string query, JobHistory job)
    {
        var fields = HttpUtility.ParseQueryString(query);
        IEnumerable<string> IdsOf(int[] rows) => rows.Select(row => job.Names.Ids[row]);
        return new Choices(
            Window.All.FirstOrDefault(window => window.Name == fields["window"]) ?? Window.All[0],
            fields["map"] is { } map ? map == "readings" : job.Deployment.Problem is AverageProblem,
            [.. (fields.GetValues("row") ?? IdsOf(job.SampledRows)).Intersect(IdsOf(job.KeptRows)).TakeLast(Palette.Lines.Count)]);
    }

    /// <summary>Links side by side, of which one is the present choice.</summary>
    public Html Switch(params IEnumerable<(string Label, Choices Target)> options) =>
        Html.Of($"<nav>{options.Select(option => Link(option.Label, option.Target))}</nav>");

    public Choices Toggle(string id) => this with { Ids = Ids.Contains(id) ? [.. Ids.Except([id])] : [.. Ids, id] };

    /// <summary>Null for a row without a curve.</summary>
    public string? ColourOf(string id) => Ids.ToList().IndexOf(id) is >= 0 and var index ? Palette.Lines[index] : null;

    private Html Link(string label, Choices target) =>
        Html.Of($"<a href='{target.Address}' aria-current='{(target == this ? "true" : "false")}'>{label}</a>");
}
