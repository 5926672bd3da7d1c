using System.Reflection;
using System.Text.RegularExpressions;
using Mono.Cecil;
using NetArchTest.Rules;

namespace MeshSolve.Tests.Support;

/// <summary>
/// Tells which files of a project use which. It goes by files and not by namespaces, because the public types of all folders share one.
/// The uses are read from the IL, which does not show where a constant came from.
/// </summary>
internal sealed partial class SourceTree
{
    public const string Root = ".";

    private readonly Dictionary<string, string> _fileOfType = [];
    private readonly Types _types;

    public SourceTree(string folder, Assembly assembly)
    {
        _types = Types.InAssembly(assembly);
        string root = Repository.PathOf(folder);
        foreach (string path in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string file = Path.GetRelativePath(root, path).Replace('\\', '/');
            string source = file.Split('/').Intersect(["bin", "obj"]).Any() ? "" : File.ReadAllText(path);
            foreach (Match type in TopLevelType().Matches(source))
            {
                _fileOfType[$"{Namespace().Match(source).Groups[1]}.{type.Groups[1]}"] = file;
            }
        }
    }

    /// <summary>Such as "Networks/Local/LocalMesh.cs".</summary>
    public IEnumerable<string> Files => _fileOfType.Values.Distinct();

    public static string FolderOf(string path) => path.Contains('/') ? path[..path.LastIndexOf('/')] : Root;

    /// <summary>The files among <paramref name="users"/> that use a type of a file among <paramref name="used"/>.</summary>
    public IEnumerable<string> Uses(Func<string, bool> users, Func<string, bool> used) => _types
        .That().MeetCustomRule(new Rule(type => FileOf(type.FullName) is { } file && users(file)))
        .And().HaveDependencyOnAny([.. _fileOfType.Where(pair => used(pair.Value)).Select(pair => pair.Key)])
        .GetTypes().Select(type => FileOf(type.FullName!)!).Distinct();

    /// <summary>A nested type is in the file of its outermost one.</summary>
    private string? FileOf(string type) => _fileOfType.GetValueOrDefault(type.Split('/', '+', '`')[0]);

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^(?:[a-z]+ )+(?:class|struct|record|interface|enum|delegate \S+) ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex TopLevelType();

    private sealed class Rule(Func<TypeDefinition, bool> isMet) : ICustomRule
    {
        public bool MeetsRule(TypeDefinition type) => isMet(type);
    }
}
