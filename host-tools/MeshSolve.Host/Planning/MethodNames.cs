using MeshSolve.Core.Methods;

namespace MeshSolve.Planning;

/// <summary>Finds methods by the names that users give.</summary>
internal static class MethodNames
{
    /// <summary>The methods that solve J x = h.</summary>
    public static IReadOnlyList<MethodKind> Linear { get; } = [.. MethodCatalog.All().Where(kind => !kind.Has(MethodTraits.Special))];

    /// <summary>What --method takes for a linear system.</summary>
    public static IReadOnlyList<string> All { get; } = [SolveOptions.Auto, .. Linear.Select(kind => kind.Name)];

    /// <summary>Null for auto. Letter case does not matter.</summary>
    /// <exception cref="InvalidInputException">There is no such method.</exception>
    public static MethodKind? Parse(string name)
    {
        if (name.Equals(SolveOptions.Auto, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        return MethodCatalog.All().FirstOrDefault(kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidInputException(
                $"There is no method '{name}'.{Spelling.Suggest(name, All)} The methods are {string.Join(", ", All)}.");
    }

    /// <summary>Whether the user gave this word for the method. An application may give a word a meaning of its own.</summary>
    public static bool Names(this SolveOptions options, string word) => options.Method.Equals(word, StringComparison.OrdinalIgnoreCase);

    public static bool Is(this MethodKind kind, MethodKind other) => kind.Id == other.Id;
}
