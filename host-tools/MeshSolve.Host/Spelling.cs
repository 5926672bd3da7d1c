namespace MeshSolve;

/// <summary>Guesses what a mistyped word was meant to be.</summary>
internal static class Spelling
{
    /// <summary>" Did you mean 'x'?", or nothing if no word is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> words)
    {
        string lower = typed.ToLowerInvariant();
        int Distance(string word) => lower.Length >= 4 && word.StartsWith(lower, StringComparison.Ordinal) ? 1 : Edits(lower, word);
        string? nearest = words.Where(word => Distance(word) <= Math.Clamp(word.Length / 3, 1, 3)).MinBy(Distance);
        return nearest is null ? "" : $" Did you mean '{nearest}'?";
    }

    /// <summary>Insertions, deletions, replacements and swaps of neighbours.</summary>
    private static int Edits(string a, string b)
    {
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
