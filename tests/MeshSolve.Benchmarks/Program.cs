using MeshSolve.Benchmarks;

// Each benchmark prints Markdown tables for docs/measurements.md. Arguments after its name go to the benchmark.
var benchmarks = new Dictionary<string, Action<string[]>>
{
    ["rounds"] = RoundsBenchmark.Run,
    ["tree"] = TreeBenchmark.Run,
    ["radio"] = _ => RadioBenchmark.Run(),
    ["smooth"] = _ => SmoothBenchmark.Run(),
    ["survive"] = _ => SurviveBenchmark.Run(),
    ["week"] = _ => SurviveBenchmark.RunWeek(),
    ["cut"] = _ => CutBenchmark.Run(),
    ["memory"] = _ => MemoryBenchmark.Run(),
    ["round-cost"] = _ => RoundCostBenchmark.Run(),
    ["scale"] = _ => ScaleBenchmark.Run(),
    ["log"] = _ => LogBenchmark.Run(),
    ["watch"] = WatchBenchmark.Run,
    ["loading"] = LoadingBenchmark.Run,
};
if (args.Length == 0 || !benchmarks.TryGetValue(args[0], out var benchmark))
{
    Console.Error.WriteLine($"Name a benchmark: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

benchmark(args[1..]);
return 0;
