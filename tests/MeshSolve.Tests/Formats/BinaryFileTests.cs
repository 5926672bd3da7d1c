using System.Text;
using MeshSolve.Formats.Matrices;
using MeshSolve.Formats.Sensors;

namespace MeshSolve.Tests.Formats;

/// <summary>The samples were saved by NumPy, SciPy and openpyxl.</summary>
public sealed class BinaryFileTests : FileTests
{
    private static readonly SparseMatrix Expected = SparseMatrix.FromRows([4, -1.5, 0], [-1.5, 4, -1], [0, -1, 4]);

    [Theory]
    [InlineData("matrix.npy")]
    [InlineData("system.npz")]
    [InlineData("matrix-csr.npz")]
    [InlineData("matrix-csc.npz")]
    [InlineData("matrix-coo.npz")]
    [InlineData("matrix-dia.npz")]
    [InlineData("matrix-bsr.npz")]
    [InlineData("matrix.xlsx")]
    public void Every_way_of_saving_gives_the_same_matrix(string name) => Assert.Equal(
        Expected.Entries().Where(entry => entry.Value != 0),
        MatrixFile.Read(Sample(name), Options()).Entries().Where(entry => entry.Value != 0));

    [Theory]
    [InlineData("rhs.npy")]
    [InlineData("system.npz")]
    public void Array_with_one_axis_is_a_vector(string name) => Assert.Equal([1, 2, 3], VectorFile.Read(Sample(name), Options()));

    [Fact]
    public void Workbook_keeps_the_dates_of_a_log() => Assert.Equal(
        [20, 21, 22], ReadingsFile.Read(Sample("log.xlsx"), Options("--at 2026-01-01T00:59")).Select(reading => reading.Value));

    [Fact]
    public void Sheet_that_is_not_there_is_refused_with_those_that_are() =>
        AssertRefused(() => MatrixFile.Read(Sample("matrix.xlsx"), Options("--sheet B")), "'A', 'Notes'");

    [Fact]
    public void Objects_are_never_unpickled() => AssertRefused(() => VectorFile.Read(Sample("objects.npy"), Options()), "never unpickled");

    [Fact]
    public void Array_that_claims_too_much_is_refused_by_its_header()
    {
        string saved = Encoding.Latin1.GetString(File.ReadAllBytes(Sample("matrix.npy")));
        string path = Save(Encoding.Latin1.GetBytes(saved.Replace("(3, 3), }        ", "(90000, 90000), }")));
        AssertRefused(() => MatrixFile.Read(path, Options()), "limit");
    }

    [Theory]
    [InlineData("matrix.xlsx")]
    [InlineData("matrix-csr.npz")]
    public void Archive_is_held_to_the_limit_by_the_size_that_it_states(string name)
    {
        const int UnpackedSizeAt = 24;
        byte[] archive = File.ReadAllBytes(Sample(name));
        BitConverter.TryWriteBytes(archive.AsSpan(archive.AsSpan().LastIndexOf("PK\x01\x02"u8) + UnpackedSizeAt), int.MaxValue);
        AssertRefused(() => MatrixFile.Read(Save(archive), Options()), "unpacks to more than the limit");
    }

    [Fact]
    public void Archive_with_a_changed_number_fails_its_checksum()
    {
        byte[] archive = File.ReadAllBytes(Sample("system.npz"));
        archive[archive.AsSpan().IndexOf(BitConverter.GetBytes(-1.5)) + 5] ^= 1;
        AssertRefused(() => MatrixFile.Read(Save(archive), Options()), "damaged");
    }
}
