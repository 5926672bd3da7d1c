using MeshSolve.Formats;
using MeshSolve.Problems;

namespace MeshSolve.Reports;

/// <summary>One HTML file that needs nothing else: it has no script, and its policy forbids every fetch.</summary>
/// <param name="Path">Where it goes.</param>
/// <param name="CommandLine">What was run, to show under the verdict.</param>
internal sealed record ReportFile(string Path, string CommandLine)
{
    private static readonly string Generator = $"meshsolve {typeof(ReportFile).Assembly.GetName().Version!.ToString(3)}";

    /// <inheritdoc cref="OutputFile.Check"/>
    public void Check(IEnumerable<string?> inputs)
    {
        OutputFile.Check(Path, inputs);
        bool isHtml = System.IO.Path.GetExtension(Path).ToUpperInvariant() is ".HTML" or ".HTM";
        OptionRules.Require(isHtml, $"{Path}: --report is a web page, so end its name in .html.");
    }

    public void Write(Summary summary, Html body) => OutputFile.WriteText(Path, writer => writer.Write(Html.Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="generator" content="{Generator}">
        <title>{summary.Verdict}: {CommandLine}</title>
        <style>{Stylesheet.Css}</style>
        </head>
        <body>
        <header class="{summary.Tone}">
        {Heading(summary)}
        <code>{CommandLine}</code>
        </header>
        <main>
        {summary.Warnings.Select(warning => Html.Of($"<p class='warning'><strong>Warning:</strong> {warning}</p>"))}
        {Blocks.Facts(summary.Facts)}
        {body}
        </main>
        <footer>Made by {Generator}.</footer>
        </body>
        </html>

        """)));

    /// <summary>Advice can be long, so only its first sentence is set large.</summary>
    private static Html Heading(Summary summary) => summary.Reason.Split(". ", 2) is [var first, var rest]
        ? Html.Of($"<h1><strong>{summary.Verdict}:</strong> {Unbroken(first)}.</h1><p>{Unbroken(rest)}</p>")
        : Html.Of($"<h1><strong>{summary.Verdict}:</strong> {Unbroken(summary.Reason)}</h1>");

    /// <summary>Keeps a line from ending inside 1e-5 or --tol.</summary>
    private static Html Unbroken(string text) => Html.Join(text.Split(' ').Select((word, index) =>
        word.Contains('-', StringComparison.Ordinal) && word.Length <= 20
            ? Html.Of($"{(index > 0 ? " " : "")}<span class='word'>{word}</span>")
            : Html.Of($"{(index > 0 ? " " : "")}{word}")));
}
