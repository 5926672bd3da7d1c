using MeshSolve.Tests.Support;
using MeshSolve.Tests.Testbeds;

namespace MeshSolve.Tests.Planning;

public sealed class PlacementTests : IDisposable
{
    private static readonly string Cycle = CliRun.Example("cycle.mtx");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("row,board\n4,7\n1,30\n2,7\n3,2\n", "sim")]
    [InlineData("Board;Row\n7;4\n30;1\n7;2\n2;3\n7;4\n", "local")]
    [InlineData("note,row,board\nx,1,30\nx,2,7.0\nx,3,2\nx,4,7\n", "sim")]
    [InlineData("1 30\n2 7\n3 2\n4 7\n", "sim")]
    [InlineData("30\n7\n2\n7\n", "sim")]
    public void Rows_go_to_the_boards_that_the_file_names(string text, string network)
    {
        CliRun run = Run(text, "solve", Cycle, "--on", network, "--json");

        Assert.Equal(("converged", 3), (run.Status, run.Number("boards")));
        Assert.Equal([30, 7, 2, 7], BoardsOf(run));
    }

    [Fact]
    public void Rows_that_are_not_placed_are_spread_and_the_answer_is_the_same()
    {
        string[] solve = ["solve", Lab.Grid, Lab.GridRhs, "--on", "sim", "--method", "chebyshev", "--rounds", "30", "--boards", "4", "--json"];

        CliRun placed = Run("row,board\n1,3\n2,\n100,3\n", solve);

        Assert.Equal((3, 3), (BoardsOf(placed)[0], BoardsOf(placed)[99]));
        Assert.All(BoardsOf(placed).CountBy(board => board), board => Assert.InRange(board.Value, 20, 30));
        Assert.Equal(CliRun.Of(solve).X, placed.X);
    }

    [Theory]
    [InlineData("average")]
    [InlineData("smooth", "--alpha", "1")]
    public void Sensors_are_placed_by_id(params string[] command)
    {
        string readings = _folder.Write("readings.csv", "id,x,y,value\nhall,0,0,20\nattic,1,0,22\ncellar,2,0,12\n");

        CliRun run = Run("id,board\ncellar,1\nHall,1\nattic,5\n", [.. command, readings, "--range", "1", "--on", "sim", "--json"]);

        Assert.Equal("converged", run.Status);
        Assert.Equal([1, 5, 1], BoardsOf(run));
    }

    [Fact]
    public void Analyze_and_compare_go_by_the_placement()
    {
        const string together = "5\n5\n5\n5\n";

        Assert.Equal(1, Run(together, "analyze", Cycle, "--json").Number("boards"));
        Assert.All(
            Run(together, "compare", Cycle, "--max-rounds", "50", "--json").Json.GetProperty("methods").EnumerateArray()
                .Where(method => method.GetProperty("status").GetString() != "refused"),
            method => Assert.Equal(0, method.GetProperty("datagrams").GetInt32()));
    }

    [Theory]
    [InlineData("", "placement.csv: The file is empty")]
    [InlineData("row,board\n5,0\n", "line 2: The job has no row '5'. Its rows count from 1 to 4")]
    [InlineData("row,board\n0,0\n", "Its rows count from 1 to 4")]
    [InlineData("row,board\n1,0\n1,1\n", "line 3: Line 2 has put row 1 on board 0 already")]
    [InlineData("row,board\n1,-1\n", "line 2: '-1' is no board's id")]
    [InlineData("row,board\n1,0.5\n", "is no board's id")]
    [InlineData("row,board\n1,3\n", "line 2: There is no board 3 for row 1. The boards are 0 to 2")]
    [InlineData("row,node\n1,0\n", "call the column board")]
    [InlineData("1,0,0\n2,1,1\n", "Name the columns row and board")]
    [InlineData("0\n1\n2\n", "3 boards for 4 rows")]
    public void A_placement_that_cannot_be_followed_is_refused(string text, string message)
    {
        CliRun run = Run(text, "solve", Cycle, "--on", "sim", "--boards", "3");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void The_file_is_not_overwritten() =>
        Assert.Contains("overwrite the input", Run("0\n0\n1\n1\n", "solve", Cycle, "--out", _folder.PathOf("placement.csv")).Error);

    [Fact]
    public void A_testbed_follows_it_and_moves_the_rows_of_a_board_that_is_left_out()
    {
        const string text = "row,board\n1,2\n2,2\n3,0\n4,1\n";
        using var lab = new Lab(3).Start();

        Assert.Equal(0, Run(text, "testbed", "provision", lab.Root, Cycle).ExitCode);
        Assert.Equal([2, 2, 0, 1], BoardsOf(lab.Collect()));

        lab.Kill(0);
        CliRun run = Run(text, "solve", Cycle, "--testbed", lab.Root, "--without", "0", "--json");

        Assert.Equal("converged", run.Status);
        Assert.True(BoardsOf(run) is [2, 2, 1 or 2, 1]);
        Assert.Contains("Board 0 is left out, so other boards take row 3.", run.Error);
    }

    [Fact]
    public void A_testbed_refuses_a_board_that_it_lacks_and_a_row_away_from_its_wire()
    {
        using var lab = new Lab(2);
        string Refusal(string text, params string[] options) => Run(text, ["solve", Cycle, "--testbed", lab.Root, .. options]).Error;

        Assert.Contains("There is no board 2 for row 1. The boards are 0 to 1.", Refusal("row,board\n1,2\n"));
        Assert.Contains("placed on 2 boards, so --boards cannot be 1", Refusal("0\n0\n1\n1\n", "--boards", "1"));
        lab.BindSensors("""[{ "row": 1, "channel": 0, "board": 0 }]""");
        Assert.Contains("row 1 is wired to board 0, but it is placed on board 1", Refusal("row,board\n1,1\n"));
    }

    private static int[] BoardsOf(CliRun run) => [.. run.Json.GetProperty("boardOfRow").EnumerateArray().Select(board => board.GetInt32())];

    private CliRun Run(string placement, params string[] args) =>
        CliRun.Of([.. args, "--placement", _folder.Write("placement.csv", placement)]);
}
