using MeshSolve.Formats.Matrices;

namespace MeshSolve.Tests.Formats;

public sealed class VectorFileTests : FileTests
{
    [Theory]
    [InlineData("%%MatrixMarket matrix array real general\n3 1\n1.5\n0\n-2\n")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n1 3 3\n1 3 -1\n1 1 1.5\n1 3 -1\n")]
    [InlineData("%%MatrixMarket vector array real general\n3\n1.5\n0\n-2\n")]
    [InlineData("%%MatrixMarket vector coordinate real general\n3 2\n1 1.5\n3 -2\n")]
    [InlineData("1.5\n0\n-2\n")]
    [InlineData("1.5, 0, -2")]
    [InlineData("1,5;0;-2")]
    [InlineData("b\n1,5\n0\n-2\n")]
    [InlineData("Right-hand side\n\nb\n1.5\n0\n-2\n")]
    [InlineData(",0\n0,1.5\n1,0\n2,-2\n")]
    [InlineData("0\n1.5\n0.0\n-2.0\n")]
    [InlineData("0,1,2\n1.5,0,-2\n")]
    [InlineData("row,value\n2,0\n1,1.5\n3,-2\n")]
    [InlineData("1 1.5\n2 0\n3 -2\n")]
    [InlineData("hall,1.5\nattic,0\nporch,-2\n")]
    public void Every_way_of_saving_gives_the_same_vector(string text) =>
        Assert.Equal([1.5, 0, -2], VectorFile.Read(Save(text), Options(), rows: 3));

    [Fact]
    public void A_leading_zero_is_a_value_when_the_length_fits() =>
        Assert.Equal([0, 1.5, 2.5], VectorFile.Read(Save("0\n1.5\n2.5\n"), Options(), rows: 3));

    [Fact]
    public void Commas_that_may_be_decimal_marks_need_the_option()
    {
        string path = Save("1,5\n2,25\n");
        AssertRefused(() => VectorFile.Read(path, Options()), "line 1", "--decimal comma", "--decimal point");
        Assert.Equal([1.5, 2.25], VectorFile.Read(path, Options("--decimal comma")));
        Assert.Equal([5, 25], VectorFile.Read(path, Options("--decimal point")));
    }

    [Theory]
    [InlineData("1\n2\n", "2 values", "3 rows")]
    [InlineData("0\n1\n2\n3\n", "4 values", "--header yes")]
    [InlineData("1x\n2\n3\n", "line 1", "'1x'")]
    [InlineData("nan\n2\n3\n", "line 1", "not finite")]
    [InlineData("b\n1.5\n\"\"\n3\n", "line 3", "blank")]
    [InlineData("2,1.5\n1,2\n3,3\n", "out of order")]
    [InlineData("4 1\n1 4\n", "2 rows and 2 columns")]
    [InlineData("%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\n4\n", "line 2", "2 × 2")]
    public void A_bad_file_is_refused_with_its_cause(string text, params string[] parts) =>
        AssertRefused(() => VectorFile.Read(Save(text), Options(), rows: 3), parts);
}
