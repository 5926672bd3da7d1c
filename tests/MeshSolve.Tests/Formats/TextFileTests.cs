using System.Text;
using MeshSolve.Formats;
using MeshSolve.Formats.Matrices;
using MeshSolve.Formats.Tables;

namespace MeshSolve.Tests.Formats;

public sealed class TextFileTests : FileTests
{
    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16LE")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32LE")]
    [InlineData("utf-32BE")]
    public void Unicode_is_read_with_or_without_a_mark_and_gzip(string encoding)
    {
        const string Text = "{ \"name\": \"Küche\" }\r\n";
        foreach (string mark in new[] { "", "\uFEFF" })
        {
            byte[] bytes = Encoding.GetEncoding(encoding).GetBytes(mark + Text);
            Assert.Equal(Text, TextFile.ReadAllText(Save(bytes)));
            Assert.Equal(Text, TextFile.ReadAllText(Save(Gzip(bytes))));
        }
    }

    [Theory]
    [InlineData("MATLAB 5.0 MAT-file, Platform: GLNXA64", ".mat")]
    [InlineData("PK\u0003\u0004\u0014\0[Content_Types].xml", ".xlsx")]
    [InlineData("\u0093NUMPY\u0001\0", ".npy")]
    [InlineData("Title\n     3     1     1     1     0\nRSA     2     2     3     0\n(16I5)  (16I5)  (4E20.12)\n", "Harwell-Boeing")]
    [InlineData("<!DOCTYPE html>\n<p>404", "web page")]
    [InlineData("\u0001\u0002\u0003\u0004\u0005\u0006\0\u0007", "binary")]
    [InlineData("{\n\"name\": \"Küche\" }", "line 2: The text is in a legacy code page")]
    public void What_is_not_read_is_named(string content, string name) =>
        AssertRefused(() => TextFile.ReadAllText(Save(Encoding.Latin1.GetBytes(content))), name);

    [Fact]
    public void A_missing_file_and_a_folder_are_named()
    {
        AssertRefused(() => TextFile.ReadAllText(Folder.PathOf("absent.csv")), "absent.csv", "no such file");
        AssertRefused(() => TextFile.ReadAllText(Folder.Root), "folder");
    }

    [Fact]
    public void Gzip_cut_off_anywhere_is_never_read_as_a_shorter_file()
    {
        byte[] whole = Gzip(Encoding.ASCII.GetBytes(string.Join('\n', Enumerable.Range(1, 40))));
        Assert.Equal(40, VectorFile.Read(Save(whole), Options()).Length);
        Assert.All(Enumerable.Range(1, whole.Length - 1), length => AssertRefused(() => VectorFile.Read(Save(whole[..length]), Options())));
    }

    [Theory]
    [InlineData("1", InputLimits.LineBytes + 1024, "line is longer than the limit")]
    [InlineData("1,", InputLimits.CellsPerLine + 1024, "more cells than the limit")]
    [InlineData("1 ", InputLimits.CellsPerLine + 1024, "more cells than the limit")]
    [InlineData("1\n", InputLimits.Rows + InputLimits.SpareLines + 1024, "more lines than the limit")]
    public void A_file_past_a_limit_is_refused(string piece, int repeats, string limit)
    {
        byte[] block = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(piece, 1024)));
        AssertRefused(() => VectorFile.Read(Save(Gzip(block, repeats / 1024)), Options()), limit);
    }

    [Fact]
    public void A_gzip_bomb_is_refused_even_if_it_understates_its_size()
    {
        byte[] mebibyte = Gzip(Encoding.ASCII.GetBytes(new string(' ', 1023) + "\n"), 1024);
        byte[] bomb = [.. Enumerable.Repeat(mebibyte, (InputLimits.SettingsBytes >> 20) + 1).SelectMany(member => member)];
        AssertRefused(() => TextFile.ReadAllText(Save(bomb)), "unpacks to more than the limit");
    }
}
