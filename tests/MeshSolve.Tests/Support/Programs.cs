namespace MeshSolve.Tests.Support;

internal static class Programs
{
    /// <summary>The program that a variable names, even if it is missing; or else the first of these that is installed, if any.</summary>
    public static string Find(string variable, params string[] names) =>
        Environment.GetEnvironmentVariable(variable) is [_, ..] named ? PathOf(named) ?? named : PathOf(names);

    private static string PathOf(params string[] names) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator).Append("/usr/sbin")
        .SelectMany(folder => names.Select(name => Path.Combine(folder, name)))
        .FirstOrDefault(File.Exists);
}
