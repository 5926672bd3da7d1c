using System.Globalization;
using MeshSolve.Applications.Sensors;
using MeshSolve.Networks;
using MeshSolve.Testbeds;
using MeshSolve.Testbeds.Live;

namespace MeshSolve.Reports.Dashboard;

/// <summary>
/// The live page of a testbed. All of it is drawn here, as the reports are. Its script only fetches it again and puts in what has changed.
/// </summary>
internal sealed class DashboardPage(DashboardState state, DateTime now)
{
    public const string ScriptName = "dashboard.js";

    private const int MostWarnings = 5;

    private static readonly Html Css = Html.Trusted(Resource("dashboard.css"));

    private readonly JobHistory? _job = state.Job;
    private readonly Health? _health = state.Health;
    private readonly SolveResult? _result = state.Job?.Last?.Result;

    public static string Script { get; } = Resource(ScriptName);

    /// <param name="query">That of the page's address; see <see cref="Choices"/>.</param>
    public Html Draw(string query)
    {
        Summary summary = Summarise();
        Choices? choices = _job is null ? null : Choices.Parse(query, _job);
        Html panels = Blocks.Panels(
            choices is null ? null : new FieldPanel(_job!, choices).Draw(),
            choices is null ? null : new CurvePanel(_job!, choices, now).Draw(),
            _health is null ? null : new MeshPanel(_health, _job).Draw(),
            _health is null ? null : HealthTables.Boards(_health, now),
            _health is null ? null : HealthTables.Links(_health),
            Events());
        return Html.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{state.Name}: {summary.Verdict}</title>
            <link rel="icon" href="data:,">
            <style>{Stylesheet.Css}{Css}</style>
            <script src="{ScriptName}" defer></script>
            <noscript><meta http-equiv="refresh" content="5"></noscript>
            </head>
            <body>
            <p id="lost" role="alert" hidden>The dashboard's server does not answer, so this page is out of date. It keeps trying.</p>
            <main>
            <header class="{summary.Tone}">
            <div><span class="name">{state.Name}</span><h1><strong>{summary.Verdict}:</strong> {summary.Reason}</h1></div>
            <ul class="tiles">{summary.Facts.Select(fact => Html.Of($"<li><span>{fact.Label}</span><b>{fact.Value}</b></li>"))}</ul>
            </header>
            {panels}
            <div>{summary.Warnings.Select(warning => Html.Of($"<p class='warning'><strong>Warning:</strong> {warning}</p>"))}</div>
            </main>
            </body>
            </html>

            """);
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(DashboardPage).Assembly.GetManifestResourceStream(typeof(DashboardPage), name)!);
        return reader.ReadToEnd();
    }

    private static string Survivors(SolveResult result)
    {
        string?[] missing =
        [
            result.AbsentBoards.Count > 0 ? BoardsUnreachableException.Name(result.AbsentBoards) : null,
            result.LostLinks.Count > 0 ? Plural.Of(result.LostLinks.Count, "link") : null,
        ];
        string parts = result.Parts.Count > 1 ? $", in {result.Parts.Count} parts with an answer each" : "";
        return $"the mesh carries on without {string.Join(" and ", missing.OfType<string>())}{parts}.";
    }

    private Summary Summarise() => Verdict() with
    {
        Facts = [.. Facts()],
        Warnings = [.. (_health?.Warnings ?? []).Union(_result?.Warnings ?? []).Take(MostWarnings)],
    };

    private Summary Verdict()
    {
        int[] silent =
        [
            .. (_health?.Boards ?? []).Where(board => board.IsSilent).Select(board => board.Id)
                .Intersect(_job?.Deployment.Layout.Boards ?? []).Except(_result?.AbsentBoards ?? []),
        ];
        string age = _result is null ? "" : " The page shows the last verified answer.";
        return (state.Trouble, _result) switch
        {
            ({ } trouble, _) => new(Tone.Bad, "no answer", trouble.Message + age),
            _ when silent.Length > 0 => new(Tone.Bad, "waiting", $"nothing is heard from {BoardsUnreachableException.Name(silent)}.{age}"),
            (_, null) => new(Tone.Neutral, "waiting", "the boards have yet to give an answer."),
            (_, { Status: SolveStatus.Completed }) =>
                new(Tone.Neutral, "completed", $"the boards ran {Plural.Of(_result.Rounds, "round")}."),
            (_, { Attendance.IsFull: false }) => new(Tone.Neutral, "converged", Survivors(_result)),
            _ => new(Tone.Good, "converged", "the answer is verified, and no board is missing from it."),
        };
    }

    private IEnumerable<(string, string)> Facts()
    {
        if (_result is not null && _job!.Deployment.Problem is AverageProblem && AverageProblem.MeanIn(_result) is double mean)
        {
            yield return ("Mean", Numerals.Rounded(mean, 5));
        }

        if (_health is not null)
        {
            yield return ("Boards heard", $"{_health.Boards.Count(board => !board.IsSilent)} of {_health.Boards.Count}");
        }

        if (_result is not null)
        {
            yield return ("Last answer", Labels.Ago(_job!.Last!.Time, now));
            yield return ("Verified error", Numerals.Rounded(_result.Error, 2));
            yield return ("Answers", Numerals.Whole(_job.Answers));
        }

        if (_job is not null)
        {
            yield return ($"Job {JobNames.Of(_job.Deployment.JobId)}", _job.Deployment.Plan.Method.Name);
        }
    }

    private Html Events() => Blocks.Panel("Events", Html.Of($"<ol class='events'>{state.Notices.Select(notice => Html.Of($"""
        <li class='{(notice.IsBad ? Mood.Gone : Mood.Well)}'>
        <time title='{notice.Time.ToString("u", CultureInfo.InvariantCulture)}'>{Labels.Ago(notice.Time, now)}</time>
        <span>{notice.Text}</span></li>
        """))}</ol>"));
}
