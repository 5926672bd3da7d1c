using MeshSolve.Testbeds.Flashing;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds.Flashing;

public sealed class FirmwareImageTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    [Fact]
    public void Image_needs_the_assemblies_that_have_a_native_part() => Assert.Equal(
        new Dictionary<string, uint> { ["mscorlib"] = SampleImage.Core, ["System.Net"] = SampleImage.Net },
        NeedsOf(SampleImage.Bytes).Checksums);

    [Fact]
    public void Lone_assembly_and_an_image_cut_inside_an_assembly_are_no_images()
    {
        Assert.Null(NeedsOf(SampleImage.Assembly("MeshSolve.Firmware", checksum: 0)));
        Assert.All([0, 8, 124, 200, SampleImage.Bytes.Length - 4], length => Assert.Null(NeedsOf(SampleImage.Bytes[..length])));
    }

    [Fact]
    public void Image_last_built_is_found_from_anywhere_in_the_checkout()
    {
        string bin = Directory.CreateDirectory(_scratch.PathOf("checkout/firmware/bin/Release")).Parent.FullName;
        string sdk = Path.Join(bin, "MeshSolve.Firmware.bin"), studio = Path.Join(bin, "Release", "MeshSolve.Firmware.bin");
        Array.ForEach([sdk, studio], path => File.WriteAllBytes(path, []));

        foreach ((string newer, string older) in new[] { (sdk, studio), (studio, sdk) })
        {
            File.SetLastWriteTimeUtc(older, File.GetLastWriteTimeUtc(newer).AddHours(-1));
            Assert.Equal(newer, FirmwareImage.Find(_scratch.PathOf("elsewhere"), _scratch.PathOf("checkout/labs/one")));
        }
    }

    public void Dispose() => _scratch.Dispose();

    private NativeAssemblies NeedsOf(byte[] image)
    {
        File.WriteAllBytes(_scratch.PathOf("image.bin"), image);
        return FirmwareImage.NeedsOf(_scratch.PathOf("image.bin"));
    }
}
