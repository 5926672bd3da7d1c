using MeshSolve.Testbeds.Flashing;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds.Flashing;

public sealed class RuntimePackagesTests : IDisposable
{
    private const string Target = "ESP32_REV0";
    private const uint LaterNet = 0x8EFB9944;

    private readonly ScratchFolder _scratch = new();

    [Theory]
    [InlineData(3)]
    [InlineData(95)]
    [InlineData(150)]
    public void Newest_runtime_that_fits_is_downloaded_once(int laterBuilds)
    {
        var server = new RuntimeServer(
        [
            .. Enumerable.Range(300, laterBuilds).Select(build => new Published(Target, $"1.17.0.{build}", "2026-09-01", LaterNet)),
            new(Target, "1.17.0.9", "2026-06-01", SampleImage.Net),
            new(Target, "1.17.0.10", "2026-07-07", SampleImage.Net),
            new(Target, "1.17.0.11", "2026-07-09", 0),
            new(Target, "1.17.0.12", "2026-07-10", LaterNet),
            new(Target, "../1.17.0.14", "2026-07-10", SampleImage.Net),
            new("ESP32_C3", "1.17.0.13", "2026-07-09", SampleImage.Net),
        ]);
        using (server)
        {
            Assert.Equal("1.17.0.10", Find(server));
        }

        Assert.Equal(["1.17.0.12", "1.17.0.11", "1.17.0.10"], server.Downloads);
        Assert.Equal("1.17.0.10", Find(server));
        Assert.True(File.Exists(_scratch.PathOf("runtimes/ESP32_REV0-1.17.0.10.zip")));
    }

    [Theory]
    [InlineData(Target, "In 1.17.0.12, System.Net has checksum 0x8EFB9944, and the image needs 0x6DFA71D6.")]
    [InlineData("ESP32_C3", "None is published.")]
    public void No_runtime_that_fits_is_explained(string published, string reason)
    {
        using var server = new RuntimeServer(new Published(published, "1.17.0.12", "2026-07-10", LaterNet));

        Assert.Contains(reason, Assert.Throws<InvalidInputException>(() => Find(server)).Message);
        Assert.False(Directory.Exists(_scratch.PathOf("runtimes")));
    }

    [Fact]
    public void Repository_that_cannot_be_read_is_explained()
    {
        using var server = new RuntimeServer(new Published(Target, "1.17.0.12", "some day", SampleImage.Net));

        Assert.Contains("needs the internet", Assert.Throws<InvalidInputException>(() => Find(server)).Message);
    }

    public void Dispose() => _scratch.Dispose();

    private string Find(RuntimeServer server) => new RuntimePackages(_scratch.PathOf("runtimes"), server.Address).Find(
        Target, new(new Dictionary<string, uint> { ["mscorlib"] = SampleImage.Core, ["System.Net"] = SampleImage.Net }), _ => { }, default);
}
