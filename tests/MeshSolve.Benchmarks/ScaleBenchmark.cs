using MeshSolve.Formats.Matrices;
using MeshSolve.Networks.Local;
using MeshSolve.Problems;

namespace MeshSolve.Benchmarks;

/// <summary>
/// The whole <c>meshsolve solve</c> process on sensor grids (α = 5): start-up, reading, planning and verification included.
/// </summary>
internal static class ScaleBenchmark
{
    public static void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("meshsolve-scale-");
        try
        {
            Markdown.Header("Rows", "Boards", "Status", "Rounds", "Reference", "Seconds", "× first", "Peak MB", "× first");
            Usage? first = null;
            (int, string, int)[] runs = [(100, "sim", 8), (317, "sim", 8), (1000, "sim", 8), (100, "sim", 2000), (100, "local", 64)];
            foreach (var (side, on, boards) in runs)
            {
                var (result, usage) = Usage.Of(["solve", .. WriteGrid(folder, side), "--on", on, "--boards", $"{boards}"]);
                first ??= usage;
                Markdown.Row(
                [
                    $"{side * side:N0}", $"{boards:N0} {on}", $"{result.GetProperty("status")}", $"{result.GetProperty("rounds")}",
                    $"{result.GetProperty("reference")}", .. usage.Beside(first),
                ]);
            }

            Console.WriteLine($"\n64 idle boards on loopback use {IdleShare():P1} of one core.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string[] WriteGrid(DirectoryInfo folder, int side)
    {
        string matrix = Path.Combine(folder.FullName, "a.mtx"), readings = Path.Combine(folder.FullName, "b.mtx");
        MatrixMarketWriter.Write(matrix, ProblemGenerator.Averaging(side * side, ProblemGenerator.GridLinks(side, side), alpha: 5));
        MatrixMarketWriter.Write(readings, ProblemGenerator.Readings(side * side, new Random(1)));
        return [matrix, readings];
    }

    private static double IdleShare()
    {
        var span = TimeSpan.FromSeconds(5);
        using var mesh = new LocalMesh([.. Enumerable.Range(0, 64)], new Faults(), seed: 1, Core.HeapBudget.Unlimited, default);
        Thread.Sleep(span);
        TimeSpan before = Environment.CpuUsage.TotalTime;
        Thread.Sleep(span);
        return (Environment.CpuUsage.TotalTime - before) / span;
    }
}
