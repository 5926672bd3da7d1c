using MeshSolve.Planning;
using MeshSolve.Tests.Support;

namespace MeshSolve.Benchmarks;

/// <summary>The memory of a board with 64 rows, 400 edges and 8 links, at a board's object sizes, against the planner's estimate.</summary>
internal static class MemoryBenchmark
{
    public static void Run()
    {
        Markdown.Header("Method", "Running, bytes", "Peak while loading", "Estimate", "Estimate / peak");
        foreach (MethodVariant variant in MethodVariant.Iterative)
        {
            var (estimate, running, peak) = DeviceHeap.Weigh(DeviceHeap.TypicalBoard(variant.In(new SolveOptions())));
            Markdown.Row(variant.Name, $"{running:N0}", $"{peak:N0}", $"{estimate:N0}", $"{(double)estimate / peak:0.000}");
        }
    }
}
