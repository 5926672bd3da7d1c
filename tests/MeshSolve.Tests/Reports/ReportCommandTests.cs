using System.Globalization;
using MeshSolve.Tests.Support;
using MeshSolve.Tests.Testbeds;
using static MeshSolve.Tests.Reports.Pages;

namespace MeshSolve.Tests.Reports;

public sealed class ReportCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("solve")]
    [InlineData("compare")]
    public void Json_is_the_same_with_a_report_as_without(string command)
    {
        CliRun plain = CliRun.Of(command, Cycle, "--on", "sim", "--json");
        CliRun reported = CliRun.Of(command, Cycle, "--on", "sim", "--json", "--report", _folder.PathOf("page.html"));

        Assert.Equal((plain.ExitCode, plain.Out), (reported.ExitCode, reported.Out));
        Assert.EndsWith("</html>\n", File.ReadAllText(_folder.PathOf("page.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("input.html", "would overwrite the input", "solve")]
    [InlineData("input.html", "would overwrite the input", "compare")]
    [InlineData("input.html", "would overwrite the input", "average")]
    [InlineData("input.html", "would overwrite the input", "smooth", "--alpha", "1")]
    [InlineData("input.html", "would overwrite the input", "beamform", "--simulate")]
    [InlineData("missing/page.html", "does not exist", "solve")]
    [InlineData("page.png", "end its name in .html", "solve")]
    public void A_bad_path_is_refused_before_the_input_is_read(string report, string cause, params string[] command)
    {
        string input = _folder.Write("input.html", "not what the command reads");

        CliRun run = CliRun.Of([.. command, input, "--report", _folder.PathOf(report)]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.Equal("not what the command reads", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [UnixFact]
    public void A_report_that_is_a_link_to_the_estimates_is_refused()
    {
        string estimates = _folder.Write("x.csv", "kept");
        File.CreateSymbolicLink(_folder.PathOf("page.html"), estimates);

        CliRun run = CliRun.Of("solve", Cycle, "--out", estimates, "--report", _folder.PathOf("page.html"));

        Assert.Equal((2, "kept"), (run.ExitCode, File.ReadAllText(estimates)));
    }

    [Fact]
    public void A_page_is_the_same_every_time_and_with_decimal_commas()
    {
        string[] args = ["solve", Grid, GridRhs, "--on", "sim", "--method", "licd"];
        string first = _folder.Report("page.html", args);
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat = new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" };
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = commas;
            Assert.Equal(first, _folder.Report("page.html", args));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Collect_replays_the_job_and_owns_up_when_a_reading_has_changed()
    {
        using Lab lab = new Lab(2).Start();
        lab.Provision("--method", "chebyshev");
        string fresh = TextOf(_folder.Report("fresh.html", "testbed", "collect", lab.Root));
        lab.Succeed("set", "5", "3");
        string changed = TextOf(_folder.Report("changed.html", "testbed", "collect", lab.Root));

        Assert.StartsWith("converged:", fresh, StringComparison.Ordinal);
        Assert.Contains("chebyshev, replayed", fresh, StringComparison.Ordinal);
        Assert.Contains("chebyshev as provisioned (not this run)", changed, StringComparison.Ordinal);
        Assert.Contains("row 5: 3", changed, StringComparison.Ordinal);
    }

    [Fact]
    public void A_broken_sensor_is_named_and_does_not_stretch_the_colour_scale()
    {
        string text = TextOf(_folder.Report("page.html", "average", Sensors, "--range", "8", "--on", "sim"));

        Assert.Contains("The ring marks sensor s18, which is off the scale at 45.", text, StringComparison.Ordinal);
        Assert.Contains("19.6Value26.4", text, StringComparison.Ordinal);
    }

    [Fact]
    public void Reproduce_shows_every_claim_as_the_terminal_does_held_or_not()
    {
        CliRun run = CliRun.Of("reproduce", "licd-table2", "--json", "--report", _folder.PathOf("page.html"));

        string text = TextOf(File.ReadAllText(_folder.PathOf("page.html")));
        Assert.InRange(run.Number("held"), 1, run.Number("claims") - 1);
        Assert.All(run.Json.GetProperty("experiments")[0].GetProperty("claims").EnumerateArray(), claim => Assert.Contains(
            $"{(claim.GetProperty("held").GetBoolean() ? "held" : "did not hold")}: {claim.GetProperty("statement")}\n" +
            $"Measured: {claim.GetProperty("measured")}.",
            text,
            StringComparison.Ordinal));
    }
}
