using System.Diagnostics;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests;

public class LibraryExampleTests
{
    [Fact]
    public async Task The_program_in_the_manual_solves_its_system()
    {
        string program = await File.ReadAllTextAsync(CliRun.Example("library/Program.cs"));
        string built = Path.Combine(AppContext.BaseDirectory, "LibraryExample.dll");
        using var process = Process.Start(new ProcessStartInfo("dotnet", [built]) { RedirectStandardOutput = true });

        string output = await process.StandardOutput.ReadToEndAsync();

        Assert.Contains(program, await File.ReadAllTextAsync(Repository.PathOf("docs/library.md")));
        Assert.StartsWith("Converged", output);
        Assert.Contains("22, 22, 22, 22", output);
        Assert.EndsWith("1, 2, 3", output.Trim());
    }
}
