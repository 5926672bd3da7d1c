using System.Collections.Concurrent;
using System.Globalization;

namespace MeshSolve.Tests.Soak;

internal static class Seeds
{
    /// <summary>Tries each seed. MESHSOLVE_SOAK replaces the usual ones: "17" replays one, and "1-10000" runs a range.</summary>
    public static void Try(string testClass, string usualSeeds, Action<int> soak)
    {
        string seeds = Environment.GetEnvironmentVariable("MESHSOLVE_SOAK") ?? usualSeeds;
        int[] range = [.. seeds.Split('-').Select(text => int.Parse(text, CultureInfo.InvariantCulture))];
        var failures = new ConcurrentBag<string>();

        Parallel.For(range[0], range[^1] + 1, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            if (Record.Exception(() => soak(seed)) is { } failure)
            {
                failures.Add($"MESHSOLVE_SOAK={seed} dotnet test --filter .{testClass}\n  {(range.Length == 1 ? failure : failure.Message)}");
            }
        });

        Assert.True(failures.IsEmpty, $"{failures.Count} seeds failed. Replay with:\n{string.Join('\n', failures.Take(20))}");
    }
}
