using System.Diagnostics;
using System.Globalization;
using MeshSolve.Formats;
using MeshSolve.Formats.Matrices;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Cli;

/// <summary>Through the command line and, unless they say otherwise, over real sockets.</summary>
public sealed class SolveTests : IDisposable
{
    private const string Banner = "%%MatrixMarket matrix coordinate real general\n";

    private static readonly string[] Grid = [CliRun.Example("grid.mtx"), CliRun.Example("grid-rhs.mtx")];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("licd", "lockstep")]
    [InlineData("glicd", "lockstep")]
    [InlineData("auto", "lockstep")]
    [InlineData("licd", "async")]
    public void Eight_boards_solve_the_example_and_the_file_holds_their_answer(string method, string schedule)
    {
        var run = CliRun.Of(["solve", .. Grid, "--method", method, "--schedule", schedule, "--json", "--out", _folder.PathOf("x.mtx")]);

        Assert.Equal((0, "converged", 8.0), (run.ExitCode, run.Status, run.Number("boards")));
        Assert.InRange(run.Number("error"), 0, 1e-5);
        Assert.True(run.Number("datagrams") > run.Number("rounds") && run.Number("bytes") > 28 * run.Number("datagrams"));
        Assert.Equal(System.Text.Json.JsonValueKind.Null, run.Json.GetProperty("roundsToTolerance").ValueKind);
        Assert.Equal(run.X, VectorFile.Read(_folder.PathOf("x.mtx"), ReadOptions.Default).Select(value => value.Real));
    }

    [Fact]
    public void Half_the_datagrams_lost_and_the_rest_mistreated_change_no_bit()
    {
        string[] solve = ["solve", .. Systems.Grid(3).Save(_folder), "--method", "licd", "--rounds", "12", "--json"];

        var rough = CliRun.Of(
            [.. solve, "--boards", "9", "--loss", "0.5", "--duplicate", "0.2", "--reorder", "0.2", "--corrupt", "0.1", "--delay", "2"]);

        Assert.Equal(CliRun.Of([.. solve, "--boards", "1", "--on", "sim"]).X, rough.X);
        Assert.True(rough.Number("resends") > 0);
    }

    [Fact]
    public void The_summary_leads_with_the_verdict_and_says_that_b_is_all_ones()
    {
        var run = CliRun.Of("solve", Grid[0]);

        Assert.StartsWith("converged: ", run.Out);
        Assert.Contains("tree", run.Out);
        Assert.Contains("all ones", run.Error);
        Assert.DoesNotContain('\e', run.Out + run.Error);
    }

    [Fact]
    public void Divergence_exits_1_says_what_to_try_and_saves_nothing()
    {
        var run = CliRun.Of(["solve", .. Systems.Frustrated().Save(_folder), "--method", "licd", "--out", _folder.PathOf("x.csv")]);

        Assert.Equal(1, run.ExitCode);
        Assert.StartsWith("diverged: ", run.Out);
        Assert.Contains("--method auto", run.Out);
        Assert.False(File.Exists(_folder.PathOf("x.csv")));
    }

    [Theory]
    [InlineData("local")]
    [InlineData("sim")]
    public void Boards_that_never_answer_exit_3(string on)
    {
        var run = CliRun.Of(["solve", .. Grid, "--on", on, "--loss", "1", "--timeout", "0.3", "--json"]);

        Assert.Equal((3, "unreachable", 8), (run.ExitCode, run.Status, run.Json.GetProperty("missingBoards").GetArrayLength()));
    }

    [Theory]
    [InlineData("1 1 1\n1 1 4", "2", new[] { 0.5 })]
    [InlineData("2 2 4\n1 1 2\n1 2 1\n2 1 1\n2 2 2", "0\n0", new[] { 0.0, 0.0 })]
    [InlineData("3 3 3\n1 1 1\n2 2 2\n3 3 4", "1\n1\n1", new[] { 1, 0.5, 0.25 })]
    [InlineData("5 5 9\n1 1 2\n1 3 1\n3 1 1\n3 3 2\n2 2 3\n2 4 -1\n4 2 -1\n4 4 3\n5 5 8", "3\n4\n3\n4\n2", new[] { 1, 2, 1, 2, 0.25 })]
    public void One_row_a_zero_b_lone_rows_and_separate_parts_all_work(string entries, string rightHandSide, double[] expected)
    {
        string vector = $"%%MatrixMarket matrix array real general\n{expected.Length} 1\n{rightHandSide}";
        foreach (string method in MeshSolve.Planning.MethodNames.All)
        {
            var run =
                CliRun.Of("solve", _folder.Write("a.mtx", Banner + entries), _folder.Write("b.mtx", vector), "--method", method, "--json");

            Assert.Equal((method, "converged"), (method, run.Status));
            Assert.Equal(expected, run.X, (a, b) => Math.Abs(a - b) < 2e-5);
        }
    }

    [Theory]
    [InlineData("2 3 2\n1 1 1\n2 2 1", "square", "line 2")]
    [InlineData("2 2 4\n1 1 2\n1 2 1\n2 1 0.5\n2 2 2", "not symmetric", "row 1, column 2")]
    [InlineData("2 2 2\n1 1 1\n2 2 NaN", "finite", "line 4")]
    [InlineData("2 2 2\n1 1 1\n2 2 -1", "not positive definite", "row 2")]
    [InlineData("2 2 4\n1 1 1\n1 2 2\n2 1 2\n2 2 1", "not positive definite", "row ")]
    [InlineData("2 2 4\n1 1 1\n1 2 -1\n2 1 -1\n2 2 1", "not positive definite", "row ")]
    public void A_bad_matrix_exits_2_with_the_cause_and_the_place(string entries, string cause, string place)
    {
        var run = CliRun.Of("solve", _folder.Write("bad.mtx", Banner + entries), "--json");

        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.All(new[] { "bad.mtx", cause, place }, part => Assert.Contains(part, run.Error));
    }

    [Fact]
    public void A_right_hand_side_of_the_wrong_length_exits_2_with_both_lengths()
    {
        var run = CliRun.Of("solve", CliRun.Example("cycle.mtx"), Grid[1]);

        Assert.Equal(2, run.ExitCode);
        Assert.All(new[] { "grid-rhs.mtx", "100", "4" }, part => Assert.Contains(part, run.Error));
    }

    [Fact]
    public void An_input_is_never_overwritten()
    {
        string[] files = Systems.Grid(2).Save(_folder);
        string before = File.ReadAllText(files[1]);

        Assert.Equal(2, CliRun.Of(["solve", .. files, "--out", files[1]]).ExitCode);
        Assert.Equal(before, File.ReadAllText(files[1]));
    }

    [Fact]
    public async Task A_long_run_shows_progress_and_a_signal_stops_it_cleanly()
    {
        using Process solve = CliRun.Start(["solve", .. Grid, "--rounds", "4000000", "--delay", "5", "--out", _folder.PathOf("x.csv")]);
        try
        {
            Assert.Matches(@"^\w+(…|: round \d)", await solve.StandardError.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(1)));
            if (OperatingSystem.IsWindows())
            {
                return;
            }

            // Handled like Ctrl-C, which a process started in the background may have inherited as ignored.
            await Process.Start("sh", ["-c", string.Create(CultureInfo.InvariantCulture, $"kill -TERM {solve.Id}")]).WaitForExitAsync();
            await solve.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));

            Assert.Equal(130, solve.ExitCode);
            Assert.EndsWith("Interrupted.", (await solve.StandardError.ReadToEndAsync()).Trim());
            Assert.Empty(Directory.GetFiles(_folder.Root));
        }
        finally
        {
            solve.Kill();
        }
    }
}
