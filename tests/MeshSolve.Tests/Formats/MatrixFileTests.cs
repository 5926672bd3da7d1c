using System.Numerics;
using CsCheck;
using MeshSolve.Formats;
using MeshSolve.Formats.Matrices;
using MeshSolve.Formats.Sensors;

namespace MeshSolve.Tests.Formats;

public sealed class MatrixFileTests : FileTests
{
    private const string Coordinate = "%%MatrixMarket matrix coordinate ";
    private const string Triplets = "1 1 4\n2 1 -1.5\n1 2 -1.5\n2 2 5\n3 2 2\n2 3 2\n3 3 1200\n";

    private static readonly SparseMatrix Expected = SparseMatrix.FromRows([4, -1.5, 0], [-1.5, 5, 2], [0, 2, 1200]);

    [Theory]
    [InlineData(Coordinate + "real general\n3 3 7\n" + Triplets)]
    [InlineData(Coordinate + "real symmetric\n3 3 5\n1 1 4\n2 1 -1.5\n2 2 5\n3 2 2\n3 3 1200")]
    [InlineData(Coordinate + "real symmetric\n3 3 5\n1 1 4\n1 2 -1.5\n2 2 5\n3 2 2\n3 3 1200\n")]
    [InlineData(Coordinate + "real general\n3 3 9\n1 1 1\n1 1 -1\n" + Triplets)]
    [InlineData("\r\n  %matrixmarket MATRIX Coordinate Real\r\n% note\r\n\r\n  3\t3 7 % size\r\n" + Triplets)]
    [InlineData("%%MatrixMarket matrix array real symmetric\n3 3\n4.0D0\n-.15d+01\n0\n5\n2\n1.2E3\n")]
    [InlineData("%%MatrixMarket matrix array real general\r3 3\r4\r-1.5\r0\r-1.5\r5\r2\r0\r2\r1200\r")]
    [InlineData("4,-1.5,0\n-1.5,5,2\n0,2,1200\n")]
    [InlineData("   4.0e+00\t-1.5e+00\t0\t\n-1.5\t5\t2\t\n0\t2\t1.2e+03\t\n")]
    [InlineData("# saved by NumPy\n4 -1.5 0\n-1.5 5 2\n0 2 1200\n")]
    [InlineData(",0,1,2\n0,4,-1.5,0\n1,-1.5,5,2\n2,0,2,1200\n")]
    [InlineData("0,1,2\n4,-1.5,0\n-1.5,5,2\n0,2,1200\n")]
    [InlineData("0,4,-1.5,0\n1,-1.5,5,2\n2,0,2,1200\n")]
    [InlineData("   0 1 2\n0 4 -1.5 0\n1 -1.5 5 2\n2 0 2 1200\n")]
    [InlineData("\"V1\" \"V2\" \"V3\"\n\"1\" 4 -1.5 0\n\"2\" -1.5 5 2\n\"3\" 0 2 1200\n")]
    [InlineData("Stiffness, run 3\n\nnode,a,b,c\na,4,-1.5,0\nb,-1.5,5,2\nc,0,2,\"1,200.0\"\n")]
    [InlineData("sep=;\nMatrix;;;\n;;;\n;4;\u22121,5;0\n;-1,5;5;2\n;0;2;1.200,0\n;;;\n")]
    [InlineData("4 -1,5 0\n-1,5 5 2\n0 2 1200\n")]
    [InlineData("4,\"-1,5\",0\n\"-1,5\",5,2\n0,2,1200\n")]
    [InlineData(Triplets)]
    [InlineData("3 3 7\n" + Triplets)]
    [InlineData("3 3\n" + Triplets)]
    [InlineData("0 0 4\n1.0e0 0 -1.5\n0 1 -1.5\n1 1 5\n2 1 2\n1 2 2\n2 2 1200\n")]
    [InlineData("value,col,row,note\n1200,3,3,big\n4,1,1\n-1.5,1,2\n-1.5,2,1\n5,2,2\n2,2,3\n2,3,2\n")]
    public void Every_way_of_saving_gives_the_same_matrix(string text) => AssertSame(Expected, MatrixFile.Read(Save(text), Options()));

    [Theory]
    [InlineData(Coordinate + "complex hermitian\n2 2 3\n1 1 4 0\n2 1 1 -2\n2 2 3 0\n")]
    [InlineData(Coordinate + "complex hermitian\n2 2 3\n1 1 4 0\n1 2 1 2\n2 2 3 0\n")]
    [InlineData("%%MatrixMarket matrix array complex general\n2 2\n4 0\n1 -2\n1 2\n3 0\n")]
    [InlineData("4+0i,1+2i\n1-2i,3\n")]
    [InlineData(" (4.0e+00+0.0e+00j)  (1.0e+00+2.0e+00j)\n (1.0e+00+-2.0e+00j)  (3+0j)\n")]
    [InlineData("1 1 4 0\n2 1 1 -2\n1 2 1 2\n2 2 3 0\n")]
    public void Complex_entries_keep_their_side_of_the_diagonal(string text) => AssertSame(
        SparseMatrix.FromEntries(2, [(0, 0, 4), (0, 1, new Complex(1, 2)), (1, 0, new Complex(1, -2)), (1, 1, 3)]),
        MatrixFile.Read(Save(text), Options()));

    [Theory]
    [InlineData("complex symmetric", 1)]
    [InlineData("complex skew-symmetric", -1)]
    public void Other_symmetries_are_not_taken_for_hermitian(string kind, int sign) =>
        Assert.Equal(sign * new Complex(1, 2), MatrixFile.Read(Save($"{Coordinate}{kind}\n2 2 1\n2 1 1 2\n"), Options())[0, 1]);

    [Theory]
    [InlineData("1 1 4\n2 1 -1.5\n2 2 5\n3 2 2\n3 3 1200\n", "--mirror")]
    [InlineData("4,-1.5,0\n0,5,2\n0,0,1200\n", "--mirror")]
    [InlineData("4;-1,500;0\n-1,500;5;2\n0;2;1.200\n", "--decimal comma")]
    [InlineData("4;-1,5;0\n-1,5;5;2\n0;2;1.200\n", "--decimal comma")]
    [InlineData("10,20,30\n4,-1.5,0\n-1.5,5,2\n0,2,1200\n", "--header yes")]
    [InlineData("0 1 2\n" + Triplets, "--header yes")]
    [InlineData("3 3 1200\n1 1 4\n2 1 -1.5\n1 2 -1.5\n2 2 5\n3 2 2\n2 3 2\n", "--header no")]
    [InlineData(Coordinate + "real symmetric\n3 3 7\n" + Triplets, "--format triplets")]
    public void An_ambiguous_file_names_the_option_that_settles_it(string text, string option)
    {
        AssertRefused(() => MatrixFile.Read(Save(text), Options()), option);
        AssertSame(Expected, MatrixFile.Read(Save(text), Options(option)));
    }

    [Fact]
    public void Three_lines_of_three_are_read_the_way_that_can_be_solved()
    {
        AssertSame(SparseMatrix.FromRows([2, 1, 1], [1, 2, 1], [1, 1, 2]), MatrixFile.Read(Save("2 1 1\n1 2 1\n1 1 2"), Options()));
        AssertSame(SparseMatrix.FromRows([4, 0, 0], [0, 5, 0], [0, 0, 6]), MatrixFile.Read(Save("1 1 4\n2 2 5\n3 3 6"), Options()));

        string both = Save("1 1 2\n1 2 2\n2 2 9");
        AssertRefused(() => MatrixFile.Read(both, Options()), "--format dense", "--format triplets");
        Assert.Equal(3, MatrixFile.Read(both, Options("--format dense")).Size);
        Assert.Equal(2, MatrixFile.Read(both, Options("--format triplets --mirror")).Size);
    }

    [Theory]
    [InlineData("4")]
    [InlineData("1 1 4")]
    [InlineData("1 1 1\n1 1 4")]
    public void A_single_number_is_a_matrix(string text) => AssertSame(SparseMatrix.FromRows([4]), MatrixFile.Read(Save(text), Options()));

    [Theory]
    [InlineData("", "empty")]
    [InlineData(Coordinate + "pattern general\n1 1 1\n1 1\n", "line 1", "pattern-only")]
    [InlineData(Coordinate + "quaternion general\n", "line 1", "'quaternion'")]
    [InlineData(Coordinate + "real general\n2 3 1\n1 1 1\n", "line 2", "not square")]
    [InlineData(Coordinate + "real general\n3 3 8\n" + Triplets, "line 9", "7 of the 8")]
    [InlineData(Coordinate + "real general\n3 3 6\n" + Triplets, "line 9", "more entries")]
    [InlineData(Coordinate + "real general\n2 2 1\n\n3 1 1\n", "line 4", "row index '3'")]
    [InlineData(Coordinate + "real general\n1 1 1\n1 1 1 2\n", "line 3", "has 4")]
    [InlineData(Coordinate + "real general\n1 1 1\n1 1 NaN\n", "line 3", "not finite")]
    [InlineData(Coordinate + "real general\n2000000000 2000000000 1\n1 1 1\n", "line 2", "limit is 10,000,000")]
    [InlineData(Coordinate + "real general\n9 9 99999999999999999999\n", "line 2", "limit is 50,000,000")]
    [InlineData("%%MatrixMarket matrix array real general\n90000 90000\n1\n", "line 2", "limit is 50,000,000")]
    [InlineData("2000000000 2000000000 1\n1 1 1\n", "line 1", "limit")]
    [InlineData("3 3 8\n" + Triplets, "line 1", "promises 8 entries")]
    [InlineData("4,1,0\n1,4,1\n", "not square", "2 rows and 3 columns")]
    [InlineData("1,2,3\n2,5,6\n", "not square")]
    [InlineData("4,1\n1,1e999\n", "line 2", "not finite")]
    [InlineData("4,,0\n1,4,1\n0,1,4\n", "line 1", "Column 2 is blank")]
    [InlineData("4,1\n#N/A,4\n", "line 2", "'#N/A'")]
    [InlineData("4,1,0\n1,4\n0,1,4\n", "line 2", "2 cells")]
    [InlineData("4,5;1,5\n1.5;4,5\n", "line 2", "decimal comma")]
    [InlineData("4,1\n1,\"4\n2,2\n", "line 2", "quotation mark")]
    [InlineData(",a,b\nb,1,4\nc,4,1\n", "order", "'c'")]
    public void A_bad_file_is_refused_with_its_cause_and_place(string text, params string[] parts) =>
        AssertRefused(() => MatrixFile.Read(Save(text), Options()), ["input.txt", .. parts]);

    [Fact]
    public void Any_mix_of_fragments_is_read_or_refused_but_never_crashes()
    {
        string[] starts = ["", "", Coordinate + "real symmetric\n", "%%MatrixMarket vector array complex\n", "id,x,y,value\n", "i,j,v\n"];
        string[] fragments = "0|1|2|3|1 1 |-1.5|1,5|2j|e9|a|id|x|y|#|\"|,|,|;| | |\t|\n|\n".Split('|');
        Func<string, ReadOptions, object>[] readers =
        [
            MatrixFile.Read, (path, options) => VectorFile.Read(path, options), ReadingsFile.Read, PositionsFile.Read,
            (path, options) => LinksFile.Read(path, ["0", "1", "a"], options),
        ];
        var options = Gen.OneOfConst("", "--header yes", "--header no --decimal comma", "--format triplets").Select(Options);
        var files = Gen.Select(Gen.OneOfConst(starts), Gen.OneOfConst(fragments).Array[0, 16], options);
        var random = new PCG(1, 1);
        for (int i = 0; i < 400; i++)
        {
            var (start, rest, chosen) = files.Generate(random, null, out _);
            string path = Save(start + string.Concat(rest));
            foreach (var error in readers.Select(read => Record.Exception(() => read(path, chosen))))
            {
                Assert.True(error is null or InvalidInputException, $"{File.ReadAllText(path)}\n{chosen}\n{error}");
            }
        }
    }

    private static void AssertSame(SparseMatrix expected, SparseMatrix actual)
    {
        Assert.Equal(expected.Size, actual.Size);
        Assert.Equal(expected.Entries(), actual.Entries());
    }
}
