namespace MeshSolve.Formats.Tables;

/// <summary>Finds ids and the names of rows, which files spell in slightly different ways.</summary>
internal sealed class RowLabels(IReadOnlyList<string> labels)
{
    private const int Several = -1;

    private readonly Dictionary<string, int> _exact = IndexOf(labels);

    private Dictionary<string, int> Loose => field ??= IndexOf(labels.Select(Loosely));

    /// <summary>Whether labels tell rows apart, and do more than count them.</summary>
    public static bool AreNames(string[] labels) =>
        !labels.Contains("") && !NumberReader.CountUp(labels) && labels.Distinct().Count() == labels.Length;

    /// <summary>The place of the one label that is this name, or failing that, of the one that is nearly it.</summary>
    public int? Find(string name) =>
        (_exact.TryGetValue(name, out int at) || Loose.TryGetValue(Loosely(name), out at)) && at != Several ? at : null;

    /// <summary>The place of each name, if the names are the labels in some order.</summary>
    public int[]? Match(IReadOnlyList<string> names)
    {
        int[] places = [.. names.Select(Find).OfType<int>().Distinct()];
        return places.Length == names.Count && places.Length == labels.Count ? places : null;
    }

    /// <summary>Spreadsheets and NumPy turn the id 07 into 7 or 7.0, and people vary the letter case.</summary>
    private static string Loosely(string id) => NumberReader.WholeNumber(id) is { } number ? $"{number}" : id.ToUpperInvariant();

    private static Dictionary<string, int> IndexOf(IEnumerable<string> keys)
    {
        var places = new Dictionary<string, int>();
        foreach (var (place, key) in keys.Index())
        {
            places[key] = places.ContainsKey(key) ? Several : place;
        }

        return places;
    }
}
