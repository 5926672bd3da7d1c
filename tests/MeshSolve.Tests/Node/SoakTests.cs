using System.Collections.Concurrent;
using System.Globalization;
using MeshSolve.Core.Methods;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Tests.Support;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Node;

/// <summary>
/// Random graphs, methods, networks and mishaps. Every run must end verified. MESHSOLVE_SOAK picks the seeds: "17" replays one, and
/// "1-10000" runs a range.
/// </summary>
public class SoakTests
{
    private const int MishapsEndMs = 4_000;

    [Fact]
    public void No_seed_gives_a_wrong_answer_or_hangs()
    {
        string seeds = Environment.GetEnvironmentVariable("MESHSOLVE_SOAK") ?? "1-200";
        int[] range = [.. seeds.Split('-').Select(text => int.Parse(text, CultureInfo.InvariantCulture))];
        var failures = new ConcurrentBag<string>();

        Parallel.For(range[0], range[^1] + 1, seed =>
        {
            if (Record.Exception(() => Soak(seed)) is { } failure)
            {
                failures.Add($"MESHSOLVE_SOAK={seed} dotnet test --filter SoakTests\n  {failure.Message}");
            }
        });

        Assert.True(failures.IsEmpty, $"{failures.Count} seeds failed. Replay with:\n{string.Join('\n', failures.Take(20))}");
    }

    private static void Soak(int seed)
    {
        var random = new Random(seed);
        var (problem, options) = DrawProblem(random);
        using var job = new SimulatedJob(problem, options with { Seed = seed, Faults = DrawFaults(random), Boards = random.Next(1, 11) });
        SimulatedMesh mesh = job.Mesh;
        if (random.Next(3) == 0)
        {
            // An older job with another b is at work, and must leave no trace.
            Deployment wanted = job.Deployment;
            job.Deployment = wanted with { JobId = 99, Problem = With(problem.Matrix, random) };
            job.Provision().Deployment = wanted;
        }

        BindSensor(job, random);
        Interrupt(mesh, random);
        job.Provision();
        long endMs = mesh.NowMs + MishapsEndMs;
        for (int mishaps = random.Next(6); mishaps > 0; mishaps--)
        {
            ScheduleMishap(mesh, random);
        }

        mesh.RunFor(Math.Max(0, endMs - mesh.NowMs) * 2);
        for (int changes = random.Next(3); changes > 0; changes--)
        {
            job.Set(random.Next(problem.Size), 2 * random.NextDouble());
            mesh.RunFor(random.Next(500));
        }

        // The collector gives up on a mesh that stands still, and the round limit ends one that goes nowhere, so a hang fails here too.
        SolveResult result = job.Collect();
        Assert.True(result.Status == SolveStatus.Converged, $"{result.Status} with {result.Choice}, {result.Schedule}: {result.Advice}");
        Assert.InRange(ErrorNorm.Of([.. result.X], problem.Reference([.. result.Readings])), 0, options.Tolerance);
    }

    /// <summary>Only methods that are guaranteed, or that a dry run has shown to converge, so that any other ending is a fault.</summary>
    private static (LinearProblem, SolveOptions) DrawProblem(Random random)
    {
        int size = random.Next(1, 25);
        bool complex = random.Next(4) == 0;
        if (random.Next(4) == 0)
        {
            SolveOptions any = Sim with { Tolerance = 1e-4, DoubleLoop = random.Next(3) == 0 };
            return (With(ProblemGenerator.PositiveDefinite(size, random, shift: 0.5, complex), random), any);
        }

        LinearProblem problem = With(ProblemGenerator.WalkSummable(size, 0.5 * random.NextDouble(), random, complex), random);
        MethodVariant[] variants = [.. MethodVariant.All.Where(variant => !complex || variant.Method.Has(MethodTraits.Complex))];
        MethodVariant chosen = variants[random.Next(variants.Length)];
        bool isAsync = chosen.Method.Has(MethodTraits.WalkSummableSuffices) && !chosen.IsDoubleLoop && random.Next(2) == 0;
        double tolerance = chosen.Method.Has(MethodTraits.Exact) ? 1e-9 : 1e-4;
        return (problem, chosen.In(Sim with { Tolerance = tolerance, Schedule = isAsync ? Schedule.Async : Schedule.Lockstep }));
    }

    private static Faults DrawFaults(Random random)
    {
        double UpTo(double most) => random.Next(2) * most * random.NextDouble();
        return new Faults
        {
            Loss = UpTo(0.4),
            Duplicate = UpTo(0.3),
            Reorder = UpTo(0.3),
            Corrupt = UpTo(0.1),
            DelayMs = (int)UpTo(40),
            WifiDelays = random.Next(8) == 0,
        };
    }

    private static void BindSensor(SimulatedJob job, Random random)
    {
        if (random.Next(4) == 0)
        {
            int row = random.Next(job.Deployment.Problem.Size);
            job.Deployment =
                job.Deployment with { Sensors = [new SensorInput(row, 0, Gain: 0.0005, Offset: 0.1, PeriodMs: random.Next(10, 2_000))] };
            job.Mesh.Boards[job.Deployment.Layout.PlaceOfRow[row]].Sensor = _ => random.Next(10) == 0 ? double.NaN : random.Next(4096);
        }
    }

    /// <summary>Power fails on one board while it is being provisioned, perhaps in the middle of its write.</summary>
    private static void Interrupt(SimulatedMesh mesh, Random random)
    {
        SimulatedBoard board = mesh.Boards[random.Next(mesh.Boards.Count)];
        switch (random.Next(4))
        {
            case 0:
                mesh.At(mesh.NowMs + random.Next(100), board.PowerOn);
                break;
            case 1:
                board.Flash.TearNextWriteAt = random.NextDouble();
                mesh.At(mesh.NowMs, PowerOnOnceTorn);
                break;
        }

        void PowerOnOnceTorn() => mesh.At(mesh.NowMs + 100, board.Flash.TearNextWriteAt is null ? board.PowerOn : PowerOnOnceTorn);
    }

    private static void ScheduleMishap(SimulatedMesh mesh, Random random)
    {
        long startMs = mesh.NowMs + random.Next(random.Next(2) == 0 ? 300 : MishapsEndMs);
        long endMs = startMs + random.Next(random.Next(2) == 0 ? 30 : MishapsEndMs);
        int kind = random.Next(4), side = random.Next();
        if (kind == 0)
        {
            mesh.At(startMs, () => mesh.IsCut = (from, to) => (((side >> from) ^ (side >> to)) & 1) == 1);
            mesh.At(endMs, () => mesh.IsCut = null);
            return;
        }

        foreach (SimulatedBoard board in kind == 1 ? mesh.Boards : [mesh.Boards[random.Next(mesh.Boards.Count)]])
        {
            mesh.At(startMs, board.PowerOff);
            if (random.Next(3) == 0)
            {
                mesh.At(startMs, board.Move);
            }

            mesh.At(endMs, board.PowerOn);
        }
    }
}
