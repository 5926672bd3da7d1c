using MeshSolve.Core;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests;

/// <summary>Folders depend one way: a floor may use only the floors before it.</summary>
public class ArchitectureTests
{
    /// <summary>The root holds small helpers, and the public entry point. A subfolder stands on its parent's floor.</summary>
    private static readonly string[] HostFloors =
    [
        SourceTree.Root, "Numerics", "Reference", "Partitioning", "Problems", "Formats", "Planning", "Networks", "Solving",
        "Applications", "Testbeds", "Examples", "Experiments", "Reports", "Solver.cs",
    ];

    private static readonly string[] CoreFloors =
    [
        SourceTree.Root, "Methods", "Wire", "Jobs", "Node/Ports", "Node/Linking", "Node/Stopping", "Node/Schedules", "Node/Running",
        "Node/Keeping", "Node", "Settings",
    ];

    private static readonly SourceTree Host = new("host-tools/MeshSolve.Host", typeof(Solver).Assembly);
    private static readonly SourceTree Core = new("shared", typeof(Limits).Assembly);

    [Fact]
    public void Host_folders_use_only_the_floors_before_them() => AssertNone(Breaches(Host, HostFloors, HostFloorOf));

    [Fact]
    public void Core_folders_use_only_the_floors_before_them() => AssertNone(Breaches(Core, CoreFloors, SourceTree.FolderOf));

    [Fact]
    public void Application_knows_nothing_of_testbeds() => AssertNone(Host.Uses(Within("Applications"), Within("Testbeds")));

    [Fact]
    public void Solving_knows_no_kind_of_mesh() =>
        AssertNone(Host.Uses(Within("Solving"), file => file.Split('/') is ["Networks", _, _, ..] or ["Testbeds", ..]));

    [Fact]
    public void Sibling_subfolders_form_no_cycle() => AssertNone(
        from folder in Host.Files.Select(SourceTree.FolderOf).Distinct()
        where folder.Contains('/')
        group folder by SourceTree.FolderOf(folder) into siblings
        from knotted in Knot([.. siblings])
        select $"{knotted} is in a cycle with its siblings, or uses one");

    [Fact]
    public void Public_type_is_held_to_the_floor_of_its_folder()
    {
        string[] upsideDown = [.. HostFloors.Reverse()];

        string[] breaches = [.. Breaches(Host, upsideDown, HostFloorOf)];

        Assert.Contains(breaches, breach => breach.StartsWith("Solving/SolveResult.cs uses Planning", StringComparison.Ordinal));
        Assert.Contains("Planning/Deployment.cs", Host.Uses(Within("Planning"), file => file == "Problems/SolveOptions.cs"));
    }

    [Fact]
    public void Folder_without_a_floor_is_a_breach() =>
        Assert.Equal(["Wire has no floor"], Breaches(Core, [.. CoreFloors.Except(["Wire"])], SourceTree.FolderOf));

    private static string HostFloorOf(string file) =>
        file.Contains('/') || HostFloors.Contains(file) ? file.Split('/')[0] : SourceTree.Root;

    private static Func<string, bool> Within(string folder) => file => file.StartsWith(folder + "/", StringComparison.Ordinal);

    private static IEnumerable<string> Breaches(SourceTree tree, string[] floors, Func<string, string> floorOf) =>
    [
        .. tree.Files.Select(floorOf).Except(floors).Select(floor => $"{floor} has no floor"),
        .. from level in Enumerable.Range(0, floors.Length)
           from file in tree.Uses(file => floors.Take(level).Contains(floorOf(file)), file => floorOf(file) == floors[level])
           select $"{file} uses {floors[level]}, which comes after it",
    ];

    /// <summary>What is left once the folders that use none of the others have been taken away, one after another.</summary>
    private static List<string> Knot(List<string> folders)
    {
        bool IsLowest(string folder) =>
            !Host.Uses(Within(folder), file => folders.Exists(other => other != folder && Within(other)(file))).Any();

        while (folders.Find(IsLowest) is { } lowest)
        {
            folders.Remove(lowest);
        }

        return folders;
    }

    private static void AssertNone(IEnumerable<string> breaches)
    {
        string list = string.Join(Environment.NewLine, breaches);
        Assert.True(list.Length == 0, list);
    }
}
