using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using MeshSolve.Applications.Beamforming;
using MeshSolve.Applications.Sensors;
using MeshSolve.Experiments;
using MeshSolve.Problems;
using MeshSolve.Reports.Drawing;
using MeshSolve.Reports.Pages;
using MeshSolve.Reports.Panels;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Reports;

public sealed class DrawingTests
{
    [Theory]
    [InlineData(10, 10)]
    [InlineData(4, 25)]
    [InlineData(60, 45)]
    public void A_grid_is_laid_out_as_an_upright_grid_however_it_is_numbered(int width, int height)
    {
        int[] number = [.. Enumerable.Range(0, width * height)];
        new Random(1).Shuffle(number);
        (int From, int To)[] links = [.. ProblemGenerator.GridLinks(width, height).Select(link => (number[link.From], number[link.To]))];

        Complex[] places = GraphLayout.Of(SensorNetwork.Numbered(number.Length, links).Graph);

        Complex[] edges = [.. links.Select(link => places[link.From] - places[link.To])];
        Assert.All(edges, edge => Assert.InRange(edge.Magnitude, 0.5, 1.6));
        Assert.InRange(edges.Average(edge => Math.Min(Math.Abs(edge.Real), Math.Abs(edge.Imaginary))), 0, 0.1);
        Assert.InRange(Bounds.Of(places).Width / (Math.Max(width, height) - 1), 0.8, 1.25);
    }

    [Fact]
    public void No_two_rows_of_a_small_graph_share_a_spot_connected_or_not()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            int size = random.Next(2, 40);
            double density = Math.Pow(random.NextDouble(), 3) * 1.2;
            var links = ProblemGenerator.AllLinks(size).Where(_ => random.NextDouble() < density);

            Complex[] places = GraphLayout.Of(SensorNetwork.Numbered(size, links).Graph);

            Assert.InRange(ProblemGenerator.AllLinks(size).Min(pair => (places[pair.From] - places[pair.To]).Magnitude), 0.05, 2);
        }
    }

    [Fact]
    public void A_log_axis_covers_any_values_with_a_handful_of_ticks()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 1_000; trial++)
        {
            double low = Math.Pow(10, random.Next(-400, 100) / 4.0), high = low * Math.Pow(10, Math.Pow(random.Next(20), 2) / 5);
            var axis = new DecadeAxis("Error", low, high, hasZero: trial % 2 == 0);

            axis.GetTickValues(out IList<double> ticks, out _, out _);

            Assert.InRange(ticks.Count, 2, 11);
            Assert.True(ticks[0] <= low * (1 + 1e-12) && ticks[^1] >= high * (1 - 1e-12), $"{low} to {high}");
        }
    }

    [Fact]
    public void Thinning_a_long_curve_keeps_a_spike_of_one_round()
    {
        Point[] points = [.. Enumerable.Range(1, 200_000).Select(round => new Point(round, round == 123_457 ? 1 : 1e-6))];

        string panel = $"{new LineChart(Figure.OfErrors("", [new Series("flat", points)])).ToPanel()}";

        string curve = Regex.Match(panel, "<polyline points=\"([^\"]*)\"[^>]*stroke:rgb\\(0,114,178\\)").Groups[1].Value;
        double[] heights = [.. curve.Split(' ').Select(point => double.Parse(point.Split(',')[1], CultureInfo.InvariantCulture))];
        Assert.InRange(heights.Length, 3, 330);
        Assert.Equal(Plot.Area.Top, heights.Min(), 0.1);
        Assert.Contains("thinned", panel, StringComparison.Ordinal);
    }

    [Fact]
    public void A_tone_is_brightest_at_its_frequency_and_in_its_half_of_the_time()
    {
        double[] signal = [.. Enumerable.Range(0, 16_000).Select(i => i < 8_000 ? 0 : Math.Sin(Math.Tau * 2_000 * i / 16_000))];
        var spectrogram = new Spectrogram(new Stft(16_000, 400), signal, default);

        string svg = $"{spectrogram.Draw(new ColourScale("", -60, 0), spectrogram.PeakDb)}";

        // A bitmap's rows run from the bottom up, as the frequencies do.
        byte[] bitmap = Convert.FromBase64String(Regex.Match(svg, "base64,([^']*)").Groups[1].Value);
        int width = BitConverter.ToInt32(bitmap, 18);
        byte[][] rows = [.. bitmap[BitConverter.ToInt32(bitmap, 10)..].Chunk(width)];
        Assert.Equal(0.25, (double)rows.Index().MaxBy(row => row.Item[3 * width / 4]).Index / rows.Length, 0.01);
        Assert.All(rows, row => Assert.Equal(0, row[width / 4]));
    }

    [Fact]
    public void The_table_of_links_adds_up_to_the_traffic_of_the_run()
    {
        SolveResult result = Systems.Grid(6).Solve(Systems.Sim with { Boards = 4, Faults = new Faults { Loss = 0.2 } });

        string table = $"{TrafficPanels.Of("", [result], new GraphPanels(result.Deployment, default).BoardMap)[1]}";

        long[][] rows = [.. Regex.Matches(table, "<td class='number'>([^<]*)")
            .Select(cell => long.Parse(cell.Groups[1].Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture)).Chunk(2)];
        Assert.Equal((result.Datagrams, result.Bytes), (rows.Sum(row => row[0]), rows.Sum(row => row[1])));
    }

    [Fact]
    public void A_missing_reading_is_not_drawn_as_zero()
    {
        SolveResult result = Solver.Average([20, double.NaN, 22], [(0, 1), (1, 2)], Systems.Sim);

        string page = $"{SolvePage.Of(result, default)}";

        Assert.Contains("1: no reading", page, StringComparison.Ordinal);
        Assert.Contains("<span>20</span><span>Value</span><span>22</span>", page, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(320, 8, "102,400 rows are too many to draw")]
    [InlineData(45, 2_000, "2,000 boards share 8 colours")]
    public void A_large_run_gets_a_small_page_that_says_what_it_left_out(int side, int boards, string admission)
    {
        SolveResult result = Systems.Grid(side).Solve(Systems.Sim with { Method = "licd", Rounds = 2, Boards = boards });

        string page = $"{SolvePage.Of(result, default)}";

        Assert.InRange(page.Length, 50_000, 600_000);
        Assert.Contains(admission, page, StringComparison.Ordinal);
    }
}
