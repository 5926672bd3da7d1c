using System.Globalization;
using System.Numerics;
using MeshSolve.Formats;
using MeshSolve.Formats.Matrices;
using MeshSolve.Formats.Sensors;

namespace MeshSolve.Tests.Formats;

public sealed class OutputFileTests : FileTests
{
    [Theory]
    [InlineData("x.mtx")]
    [InlineData("x.CSV")]
    public void A_solution_reads_back_bit_for_bit_in_any_locale(string name)
    {
        var (before, commas) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NegativeSign) = (",", "~");
        CultureInfo.CurrentCulture = commas;
        try
        {
            Complex[][] solutions = [[1.0 / 3, -1e-300, 1.234], [new(0.1, -1.0 / 7), 0, 1e22], [5, 25], [7]];
            foreach (var x in solutions)
            {
                foreach (string[] ids in new[] { null, new[] { "2", "1", "a, b" }[..x.Length] })
                {
                    SolutionFile.Write(Folder.PathOf(name), x, ids);
                    Assert.Equal(x, VectorFile.Read(Folder.PathOf(name), Options()));
                }
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Ids_stay_text_in_a_spreadsheet_and_read_back()
    {
        string[] ids = ["=1+1", "+a", "-b", "@c", "'=d", "'e", "#f", "g;h", "say \"i\", twice"];
        string path = Folder.PathOf("x.csv");
        SolutionFile.Write(path, [.. ids.Select(_ => new Complex(-1.5, 0))], ids);
        Assert.StartsWith("id,value\n'=1+1,-1.5\n'+a,-1.5\n'-b,-1.5\n'@c,-1.5\n", File.ReadAllText(path));
        Assert.Equal(ids, ReadingsFile.Read(path, Options()).Select(reading => reading.Id));
    }

    [Fact]
    public void A_hermitian_matrix_is_written_as_its_lower_triangle()
    {
        string path = Folder.PathOf("a.mtx");
        MatrixMarketWriter.Write(path, SparseMatrix.FromEntries(2, [(0, 0, 4), (0, 1, new(1, 2)), (1, 0, new(1, -2))]), "two\nrows");
        Assert.Equal("%%MatrixMarket matrix coordinate complex hermitian\n% two rows\n2 2 2\n1 1 4 0\n2 1 1 -2\n", File.ReadAllText(path));

        MatrixMarketWriter.Write(path, SparseMatrix.FromRows([0, 0.5], [3, 0]));
        Assert.Equal("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 0.5\n2 1 3\n", File.ReadAllText(path));
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = Folder.Write("x.csv", "old");
        void FillDisk(Stream stream)
        {
            stream.Write("new"u8);
            throw new IOException("No space left on device.");
        }

        AssertRefused(() => OutputFile.Write(path, FillDisk), "x.csv", "No space");
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(Folder.Root));
    }

    [Fact]
    public void An_input_is_not_overwritten_under_another_name()
    {
        string input = Folder.Write("a.mtx", "input");
        List<string> names = [input, Path.GetRelativePath(".", input), Folder.PathOf("./a.mtx")];
        if (!OperatingSystem.IsWindows())
        {
            names.Add(File.CreateSymbolicLink(Folder.PathOf("link.mtx"), "a.mtx").FullName);
            names.Add(Path.Join(Directory.CreateSymbolicLink(Folder.PathOf("here"), ".").FullName, "a.mtx"));
        }

        Assert.All(names, name => AssertRefused(() => SolutionFile.Check(name, null, input), "overwrite the input"));
        Assert.All(names, name => AssertRefused(() => SolutionFile.Check(input, name), "overwrite the input"));
    }

    [Fact]
    public void A_path_is_checked_before_the_work_and_the_check_leaves_nothing()
    {
        AssertRefused(() => SolutionFile.Check(Folder.PathOf("absent/x.csv")), "does not exist");
        AssertRefused(() => SolutionFile.Check(Folder.Root), "folder");
        AssertRefused(() => SolutionFile.Check(Folder.PathOf("x.xlsx")), ".mtx or .csv");
        SolutionFile.Check(Folder.PathOf("x.csv"));
        Assert.Empty(Directory.GetFileSystemEntries(Folder.Root));
    }
}
