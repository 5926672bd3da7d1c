using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using MeshSolve.Core.Node;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Device;

public class NanoProjectTests
{
    public static TheoryData<string> Projects => [.. NanoProject.FindAll()];

    [Theory]
    [MemberData(nameof(Projects))]
    public void Project_names_only_files_that_the_wildcards_leave_out(string path)
    {
        var project = new NanoProject(path);
        string[] linked = [.. project.Paths("Compile", "Include")];

        Assert.Contains(Repository.PathOf("firmware/Sources.props"), project.Paths("Import", "Project"));
        Assert.DoesNotContain(linked, file => file.StartsWith(project.Folder + Path.DirectorySeparatorChar, StringComparison.Ordinal));
        Assert.All(linked.Concat(project.Paths("None", "Include")), file => Assert.True(File.Exists(file), $"{file} does not exist"));
    }

    /// <summary>In the solution, it would fail <c>dotnet build</c> wherever the nanoFramework packages cannot be had.</summary>
    [Theory]
    [MemberData(nameof(Projects))]
    public void Project_has_an_SDK_twin_outside_the_solution(string path)
    {
        string twin = Assert.Single(Directory.GetFiles(new NanoProject(path).PathOf("Image"), "*.csproj"));

        Assert.EndsWith("/../" + Path.GetFileName(path), XDocument.Load(twin).Descendants("NanoProject").Single().Value);
        Assert.DoesNotContain(Path.GetFileName(twin), File.ReadAllText(Repository.PathOf("nanoframework.sln")));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void References_are_exactly_the_packages_in_packages_config(string path)
    {
        var project = new NanoProject(path);
        Dictionary<string, string> versionOfFolder = project.PackageVersions.ToDictionary(
            package => Repository.PathOf($"packages/{package.Key}.{package.Value}/lib"), package => package.Value);
        HashSet<string> used = [];

        foreach (XElement hint in project.Elements("HintPath"))
        {
            var assembly = new AssemblyName((string)hint.Parent.Attribute("Include"));
            string file = project.PathOf(hint.Value), version = Assert.Contains(Path.GetDirectoryName(file), versionOfFolder);
            Assert.Equal(assembly.Name, Path.GetFileNameWithoutExtension(file));

            // The test launcher is published without a version.
            Assert.Equal(assembly.Name == "nanoFramework.UnitTestLauncher" ? "0.0.0" : version, assembly.Version.ToString(3));
            used.Add(Path.GetDirectoryName(file));
        }

        Assert.Empty(versionOfFolder.Keys.Except(used));
        Assert.Equal(project.Elements("Reference").Count(), project.Elements("HintPath").Count());
    }

    [Fact]
    public void All_projects_pin_the_same_versions()
    {
        string coreLibrary = XDocument.Load(Repository.PathOf("shared/Nano/MeshSolve.Core.Nano.csproj"))
            .Descendants("CoreLibraryVersion").Single().Value;

        IEnumerable<KeyValuePair<string, string>> pins = NanoProject.FindAll()
            .SelectMany(path => new NanoProject(path).PackageVersions)
            .Append(KeyValuePair.Create("nanoFramework.CoreLibrary", coreLibrary));

        Assert.Distinct(pins.Distinct().Select(pin => pin.Key));
    }

    /// <summary>From C# 11 on, class attributes are lost on the way to the device. Either mistake runs no test, and says nothing.</summary>
    [Theory]
    [MemberData(nameof(Projects))]
    public void Project_uses_csharp_10_and_a_test_project_has_the_name_that_the_launcher_loads(string path)
    {
        var project = new NanoProject(path);

        Assert.Equal("10.0", project.Property("LangVersion"));
        Assert.Equal(project.Property("IsTestProject") == "true", project.Property("AssemblyName") == "NFUnitTest");
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Solution_builds_the_project_in_the_device_configuration_only(string path)
    {
        string solution = File.ReadAllText(Repository.PathOf("nanoframework.sln"));
        string guid = Guid.Parse(new NanoProject(path).Property("ProjectGuid")).ToString("B").ToUpperInvariant();

        Assert.Contains($"\"{path.Replace('/', '\\')}\", \"{guid}\"", solution);
        MatchCollection builds = Regex.Matches(solution, Regex.Escape(guid) + @"\.(\w+)\|.*\.Build\.0");
        Assert.Equal(["Device"], builds.Select(build => build.Groups[1].Value).Distinct());
    }

    [Fact]
    public void Firmware_has_the_version_of_the_tool() => Assert.Contains(
        $"AssemblyVersion(\"{typeof(BoardNode).Assembly.GetName().Version}\")",
        File.ReadAllText(Repository.PathOf("firmware/Properties/AssemblyInfo.cs")));
}
