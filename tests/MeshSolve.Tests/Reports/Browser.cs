using System.Diagnostics;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Reports;

/// <summary>What a page came to, once loaded at one width.</summary>
/// <param name="File">Its name.</param>
/// <param name="Text">All that a reader sees, from the top.</param>
/// <param name="SvgText">The labels and tooltips inside its drawings.</param>
/// <param name="Drawings">How many it has.</param>
/// <param name="Flaws">What inspect.html found wrong.</param>
internal sealed record Sight(string File, string Text, string[] SvgText, int Drawings, string[] Flaws);

/// <summary>Loads pages from files in a headless browser, at the widths of a phone and of a desktop.</summary>
internal static partial class Browser
{
    public const string Variable = "MESHSOLVE_BROWSER";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    /// <summary>These keep it off the network.</summary>
    public static IReadOnlyList<string> Flags { get; } =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
        "--disable-sync",

        // Chromium will not start as root with its sandbox on.
        .. Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? ["--no-sandbox"] : Array.Empty<string>(),
    ];

    public static string Program { get; } = Programs.Find(Variable, Names);

    /// <summary>Two sights of each page, which must be in the folder.</summary>
    public static async Task<Sight[]> Look(ScratchFolder folder, params string[] pages)
    {
        string inspector = folder.PathOf("inspect.html");
        File.Copy(Repository.PathOf("tests/MeshSolve.Tests/Reports/inspect.html"), inspector);
        string url = $"{new Uri(inspector).AbsoluteUri}#{string.Join(',', pages)}";
        string[] once = ["--headless", "--allow-file-access-from-files", "--virtual-time-budget=60000", "--dump-dom"];
        var start = new ProcessStartInfo(Program, [.. Flags, .. once, $"--user-data-dir={folder.PathOf("profile")}", url])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var browser = Process.Start(start);
        try
        {
            Task<string> log = browser.StandardError.ReadToEndAsync();
            string dom = await browser.StandardOutput.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(3));
            string json = Findings().Match(dom).Groups[1].Value;
            Assert.True(json.Length > 0, json.Length > 0 ? "" : $"The browser reported nothing. {await log}");
            Sight[] sights = JsonSerializer.Deserialize<Sight[]>(WebUtility.HtmlDecode(json), JsonSerializerOptions.Web);
            Assert.Equal(2 * pages.Length, sights.Length);
            return sights;
        }
        finally
        {
            if (!browser.WaitForExit(TimeSpan.FromSeconds(10)))
            {
                browser.Kill(entireProcessTree: true);
            }
        }
    }

    [GeneratedRegex("<pre id=\"findings\">(.*?)</pre>", RegexOptions.Singleline)]
    private static partial Regex Findings();
}
