using System.Xml.Linq;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Device;

/// <summary>
/// An .nfproj and its packages.config, as XML. Only Visual Studio builds one, so nothing else would notice it going stale.
/// </summary>
internal sealed class NanoProject(string relativePath)
{
    private readonly XDocument _project = XDocument.Load(Repository.PathOf(relativePath));

    public string Folder { get; } = Path.GetDirectoryName(Repository.PathOf(relativePath));

    public Dictionary<string, string> PackageVersions => XDocument.Load(PathOf("packages.config")).Descendants("package")
        .ToDictionary(package => (string)package.Attribute("id"), package => (string)package.Attribute("version"));

    /// <summary>Relative to the checkout, with forward slashes.</summary>
    public static IEnumerable<string> FindAll() => Directory.EnumerateFiles(Repository.Root, "*.nfproj", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'))
        .Order();

    public IEnumerable<XElement> Elements(string name) => _project.Descendants().Where(element => element.Name.LocalName == name);

    public string Property(string name) => Elements(name).LastOrDefault()?.Value;

    /// <summary>The full paths in one attribute of all elements of a name.</summary>
    public IEnumerable<string> Paths(string name, string attribute) =>
        Elements(name).Select(item => PathOf((string)item.Attribute(attribute)));

    public string PathOf(string written) => Path.GetFullPath(written.Replace('\\', '/'), Folder);
}
