namespace MeshSolve.Core.Methods;

/// <summary>Every method that a board knows. To add one, write its file and list it here.</summary>
internal static class MethodCatalog
{
    /// <summary>Release 0.1.0 knows the methods up to this id.</summary>
    public const int LastOfFirstRelease = 9;

    /// <summary>Built on each call: on a board, a static initialiser that reads another class's statics may see zeros.</summary>
    public static MethodKind[] All() => new[]
    {
        Licd.Kind(),
        Glicd.Kind(),
        Jacobi.Kind(),
        MinSum.Kind(),
        MinSumFrozen.Kind(),
        MinSumMin.Kind(),
        Chebyshev.Kind(),
        ExactMean.Kind(),
        ConvexGlicd.Kind(),
        Tree.Kind(),
        Nesterov.Kind(),
        Echo.Kind(),
    };

    public static MethodKind? Find(int id)
    {
        foreach (MethodKind kind in All())
        {
            if (kind.Id == id)
            {
                return kind;
            }
        }

        return null;
    }
}
