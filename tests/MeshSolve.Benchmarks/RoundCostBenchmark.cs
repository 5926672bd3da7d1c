using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using CSparse.Storage;
using MeshSolve.Core;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Running;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Benchmarks;

/// <summary>
/// One round of a node that holds all rows, with its share of the stop vote, against one of CSparse's matrix-vector products on the same
/// matrix. Each figure is the fastest of many short samples, which other work on the computer hardly changes.
/// </summary>
public class RoundCostBenchmark
{
    /// <summary>Each sample starts afresh, so that the numbers never shrink into the slow subnormal range.</summary>
    private const int Rounds = 40;

    private const int Side = 100;

    private CompressedColumnStorage<double> _matrix = null!;
    private double[] _x = [];
    private double[] _y = [];
    private JobRun _licd = null!;
    private JobRun _chebyshev = null!;

    /// <summary>Of a row in the grid.</summary>
    [Params(4, 8)]
    public int Neighbours { get; set; }

    public static void Run()
    {
        Job sampling =
            Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(200).WithIterationCount(1_000).WithGcForce(false);
        var config = ManualConfig.CreateEmpty().AddJob(sampling).AddLogger(BenchmarkDotNet.Loggers.NullLogger.Instance)
            .WithOptions(ConfigOptions.DisableLogFile);
        Markdown.Header($"{Side} × {Side} grid", "CSparse product, µs", "LiCD round / product", "chebyshev round / product");
        var reports = BenchmarkRunner.Run<RoundCostBenchmark>(config).Reports;
        foreach (var grid in reports.GroupBy(report => report.BenchmarkCase.Parameters[0].Value))
        {
            var ns =
                grid.ToDictionary(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name, report => report.ResultStatistics!.Min);
            double product = ns[nameof(Product)];
            Markdown.Row(
                $"{grid.Key} neighbours",
                $"{product / 1_000:0.0}",
                $"{ns[nameof(Licd)] / product:0.00}",
                $"{ns[nameof(Chebyshev)] / product:0.00}");
        }
    }

    [GlobalSetup]
    public void Prepare()
    {
        var links = Neighbours == 4 ? ProblemGenerator.GridLinks(Side, Side) : Workloads.NinePointLinks(Side);
        LinearProblem problem = Workloads.Sensors(Side * Side, links, alpha: 40);
        SparseMatrix a = problem.Matrix;
        _matrix = new CSparse.Double.SparseMatrix(a.Size, a.Size, a.Real, a.Columns, a.RowStart);
        _x = [.. problem.Readings.Select(reading => reading.Real)];
        _y = new double[a.Size];
        (_licd, _chebyshev) = (Load(problem, "licd"), Load(problem, "chebyshev"));
    }

    [IterationSetup]
    public void Restart()
    {
        _licd.Start(nowMs: 0);
        _chebyshev.Start(nowMs: 0);
    }

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void Product()
    {
        for (int round = 0; round < Rounds; round++)
        {
            _matrix.Multiply(_x, _y);
        }
    }

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void Licd() => RunRounds(_licd);

    [Benchmark(OperationsPerInvoke = Rounds)]
    public void Chebyshev() => RunRounds(_chebyshev);

    private static JobRun Load(LinearProblem problem, string method)
    {
        var options = new SolveOptions { Method = method, Rounds = Rounds };
        var deployment =
            Deployment.Of(problem, problem.Choose(options, CancellationToken.None), Layout.OneBoard(problem.Couplings), options);

        // A board without neighbours sends nothing.
        var ports = new NodePorts(datagrams: null!, tags: null!, new MemoryStorage(), new RandomBits(), new FunctionSensors());
        return new JobRun(new JobBuilder(deployment).Build(0), new Radio(ports, 0), ports, new HeapBudget(HeapBudget.Unlimited));
    }

    private static void RunRounds(JobRun run)
    {
        for (int round = 0; round < Rounds; round++)
        {
            run.Poll(nowMs: 0);
        }

        if (run.Rounds != Rounds)
        {
            throw new InvalidOperationException("The node did not run the rounds that were measured.");
        }
    }
}
