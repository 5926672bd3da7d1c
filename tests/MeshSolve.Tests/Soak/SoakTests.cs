using System.Collections.Concurrent;
using System.Globalization;

namespace MeshSolve.Tests.Soak;

/// <summary>
/// Random problems, methods, networks, mishaps and histories. MESHSOLVE_SOAK picks the seeds: "17" replays one, and "1-10000" runs a range.
/// </summary>
public class SoakTests
{
    [Fact]
    public void No_seed_gives_a_wrong_answer_or_hangs()
    {
        string seeds = Environment.GetEnvironmentVariable("MESHSOLVE_SOAK") ?? "1-200";
        int[] range = [.. seeds.Split('-').Select(text => int.Parse(text, CultureInfo.InvariantCulture))];
        var failures = new ConcurrentBag<string>();

        Parallel.For(range[0], range[^1] + 1, seed =>
        {
            if (Record.Exception(() => SoakRun.Play(seed)) is { } failure)
            {
                failures.Add($"MESHSOLVE_SOAK={seed} dotnet test --filter SoakTests\n  {failure.Message}");
            }
        });

        Assert.True(failures.IsEmpty, $"{failures.Count} seeds failed. Replay with:\n{string.Join('\n', failures.Take(20))}");
    }
}
