using MeshSolve.Examples;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Reports.Pages;

namespace MeshSolve.Tests.Reports;

public sealed class BrowserTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [BrowserFact]
    public async Task Every_kind_of_page_leads_with_its_verdict_and_draws_its_figures()
    {
        string voice = _folder.PathOf("voice.wav");
        ExampleFile.All.Single(example => example.Name == "voice.wav").Write(voice);
        string one = _folder.Write("one.csv", "4\n"), zeros = _folder.Write("zeros.txt", "0\n0\n0\n0\n");
        string complex = _folder.Write(
            "complex.mtx", "%%MatrixMarket matrix coordinate complex hermitian\n3 3 4\n1 1 2 0\n2 2 3 0\n3 3 4 0\n2 1 0 1\n");
        string surveyed = _folder.Write("surveyed.csv", "id,x,y,value\na,512345.6,5761234.5,1\nb,512350.1,5761240.2,2\n");
        (string Verdict, int Drawings, string[] Args)[] cases =
        [
            ("converged:", 5, ["solve", Grid, GridRhs]),
            ("completed:", 4, ["solve", Grid, GridRhs, "--rounds", "1", "--boards", "1"]),
            ("stalled:", 5, ["solve", Grid, GridRhs, "--method", "licd", "--tol", "1e-12", "--on", "sim"]),
            ("max-rounds:", 5, ["solve", Grid, GridRhs, "--method", "chebyshev", "--max-rounds", "5", "--on", "sim"]),
            ("diverged:", 3, ["solve", Cycle, "--method", "minsum"]),
            ("diverged:", 3, ["solve", .. Systems.Frustrated().Save(_folder), "--method", "licd", "--rounds", "500", "--on", "sim"]),
            ("unreachable:", 2, ["solve", Grid, "--loss", "0.99", "--on", "sim"]),
            ("converged:", 4, ["solve", one]),
            ("converged:", 5, ["solve", Cycle, zeros]),
            ("converged:", 5, ["solve", complex]),
            ("converged:", 5, ["solve", Grid, GridRhs, "--schedule", "walk", "--method", "licd", "--tol", "0.01", "--on", "sim"]),
            ("tree:", 3, ["compare", Grid, GridRhs]),
            ("none:", 3, ["compare", Cycle, "--max-rounds", "1"]),
            ("converged:", 5, ["average", Sensors, "--range", "8"]),
            ("converged:", 5, ["average", surveyed, "--range", "8"]),
            ("converged:", 5, ["smooth", Sensors, "--range", "8", "--alpha", "2", "--outlier-scale", "1"]),
            ("converged:", 5, ["beamform", "--simulate", voice, "--relax", "--method", "licd", "--on", "sim"]),
            ("2 of 2 claims held:", 2, ["reproduce", "minsummin-figure2"]),
        ];
        string[] files = [.. cases.Select((_, index) => $"{index}.html")];
        foreach (var (file, page) in files.Zip(cases))
        {
            _folder.Report(file, page.Args);
        }

        Assert.All(await Browser.Look(_folder, files), sight =>
        {
            var (verdict, drawings, _) = cases[files.IndexOf(sight.File)];
            Assert.StartsWith(verdict, sight.Text, StringComparison.Ordinal);
            Assert.Equal(drawings, sight.Drawings);
            Assert.Equal("", string.Join('\n', sight.Flaws));
            Assert.DoesNotContain("NaN", sight.Text, StringComparison.Ordinal);
        });
    }

    [BrowserFact]
    public async Task Ids_and_file_names_with_markup_in_them_stay_text()
    {
        string[] ids = ["<script>document.title=1</script>", "'><img src=x onerror=f()>", "</title></svg><b>", "a&lt;\"b", "x^{2}"];
        static string Quoted(string id) => $"\"{id.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        string rows = string.Concat(ids.Select((id, row) => $"{Quoted(id)},{row},{row % 2},{row}\n"));
        string readings = _folder.Write(OperatingSystem.IsWindows() ? "a&amp;.csv" : "<i>\"a&amp;.csv", $"id,x,y,value\n{rows}");

        _folder.Report("page.html", "smooth", readings, "--range", "2", "--alpha", "1", "--on", "sim");

        Assert.All(await Browser.Look(_folder, "page.html"), sight =>
        {
            Assert.Empty(sight.Flaws);
            Assert.Contains(readings, sight.Text, StringComparison.Ordinal);
            Assert.All(ids, id => Assert.Contains($"sensor {id}: {ids.IndexOf(id)}", sight.SvgText));
            Assert.Contains("a&lt;\"b", sight.SvgText);
        });
    }

    [BrowserFact]
    public async Task The_inspection_finds_flaws_that_were_planted()
    {
        _folder.Write("page.html", """
            <!DOCTYPE html><img src="missing.png" onclick=""><a href="#nowhere">link</a><div style="width: 3000px">wide</div>
            <svg class="drawing" aria-label="empty" width="0" height="0"><path d="MNaN 0"/></svg>
            <svg class="drawing" aria-label="bad" width="300" height="300">
            <text x="400">far</text><image href="data:image/bmp;base64,AA"/></svg>
            """);

        string[] flaws = (await Browser.Look(_folder, "page.html"))[0].Flaws;

        Assert.Equal(
            [
                "blank", "broken image", "cut off", "dead link", "handler", "not a number", "refers outside", "scrolls sideways",
                "too small", "unexpected element",
            ],
            flaws.Select(flaw => flaw.Split(':', '(')[0].Trim()).Distinct().Order());
    }
}
