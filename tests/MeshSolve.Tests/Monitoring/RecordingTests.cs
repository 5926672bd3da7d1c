using System.Numerics;
using MeshSolve.Testbeds.Live;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Monitoring;

/// <summary>What can happen to a recording's file over weeks.</summary>
public sealed class RecordingTests : IDisposable
{
    private const string Header = "time,error,absentBoards,1,2\n";
    private const string Line = "2030-01-02T03:04:05.000Z,0,,1.5,-2\n";

    private static readonly DateTime Time = new(2030, 1, 2, 3, 4, 5, DateTimeKind.Utc);
    private static readonly SolveResult Result = Solve([1.5, -2]);

    private readonly ScratchFolder _folder = new();
    private readonly List<string> _warnings = [];

    private string Csv => _folder.PathOf("a.csv");

    [Theory]
    [InlineData("", Header + Line)]
    [InlineData("time,err", Header + Line)]
    [InlineData(Header + Line, Header + Line + Line)]
    [InlineData("\uFEFFtime,error,absentBoards,2,1\r\n", "time,error,absentBoards,2,1\r\n2030-01-02T03:04:05.000Z,0,,-2,1.5\r\n")]
    public void Line_is_added_in_the_files_own_order_of_columns(string before, string after)
    {
        File.WriteAllText(Csv, before);

        using Recording recording = Begin();

        Assert.Equal(after, File.ReadAllText(Csv));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Unfinished_last_line_is_set_aside()
    {
        File.WriteAllText(Csv, Header + Line + Line[..^3]);

        using Recording recording = Begin();

        Assert.Equal(Header + Line + Line, File.ReadAllText(Csv));
        Assert.Equal(Line[..^3] + "\n", File.ReadAllText($"{Csv}.unfinished"));
        Assert.Contains("unfinished", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("id,value\na,1", "no recording")]
    [InlineData("time,error,absentBoards,1\n", "no column '2'")]
    [InlineData("time,error,absentBoards,1,2,3\n", "its column '3'")]
    [InlineData("time,error,absentBoards,1,2,2\n", "twice")]
    public void File_with_other_columns_is_left_alone(string text, string message)
    {
        File.WriteAllText(Csv, text);
        using var recording = new Recording(Csv, _warnings.Add);

        var error = Assert.Throws<InvalidInputException>(() => recording.Hear(new NewJob(Time, Result.Deployment)));

        Assert.Contains(message, error.Message);
        Assert.Equal(text, File.ReadAllText(Csv));
    }

    [Fact]
    public void File_that_is_moved_away_is_begun_again()
    {
        using Recording recording = Begin();

        File.Move(Csv, _folder.PathOf("last-week.csv"));
        recording.Hear(new Answer(Time, Result));

        Assert.Equal(Header + Line, File.ReadAllText(Csv));
    }

    [Fact]
    public void Answers_wait_while_the_file_cannot_be_written()
    {
        using Recording recording = Begin();
        File.Delete(Csv);
        Directory.CreateDirectory(Csv);

        recording.Hear(new Answer(Time, Result));
        recording.Hear(new Answer(Time, Result));
        var error = Assert.Throws<InvalidInputException>(recording.Finish);
        Directory.Delete(Csv);
        recording.Finish();

        Assert.Contains("2 answers could not be written", error.Message);
        Assert.Equal(Header + Line + Line, File.ReadAllText(Csv));
        Assert.Collection(
            _warnings, first => Assert.Contains("wait in memory", first), last => Assert.Contains("No answer was lost", last));
    }

    [Fact]
    public void Complex_row_has_two_columns()
    {
        using Recording recording = Begin(Solve([new Complex(1, 2), 3]));

        Assert.Equal("time,error,absentBoards,1.real,1.imag,2.real,2.imag\n2030-01-02T03:04:05.000Z,0,,1,2,3,0\n", File.ReadAllText(Csv));
    }

    [Fact]
    public void Ids_that_need_quotes_or_look_like_formulas_are_found_again()
    {
        string[] ids = ["a,\"b\"", "=1+1", "time", "Küche"];
        new RecordingFile(Csv, ids, _warnings.Add).TryAppend(["t", "0", "", "1", "2", "3", "4"]);

        Assert.True(new RecordingFile(Csv, [.. ids.Reverse()], _warnings.Add).TryAppend(["t", "0", "", "8", "7", "6", "5"]));

        Assert.Equal(
            "time,error,absentBoards,\"a,\"\"b\"\"\",'=1+1,time,Küche\nt,0,,1,2,3,4\nt,0,,5,6,7,8\n", File.ReadAllText(Csv));
    }

    public void Dispose() => _folder.Dispose();

    private static SolveResult Solve(Complex[] x) =>
        Solver.Solve(SparseMatrix.FromRows([1, 0], [0, 1]), x, new SolveOptions { On = Network.Sim }) with { X = x, Error = 0 };

    /// <summary>It has had one answer.</summary>
    private Recording Begin(SolveResult result = null)
    {
        var recording = new Recording(Csv, _warnings.Add);
        recording.Hear(new NewJob(Time, (result ??= Result).Deployment));
        recording.Hear(new Answer(Time, result));
        return recording;
    }
}
