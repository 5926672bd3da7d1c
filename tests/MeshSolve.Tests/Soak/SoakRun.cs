using System.Numerics;
using MeshSolve.Applications.Sensors;
using MeshSolve.Core.Methods;
using MeshSolve.Core.Wire;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Soak;

/// <summary>One seed of the soak. Answers are held to the user's input and the readings that were set, whatever boards report.</summary>
internal sealed class SoakRun(SimulatedJob job, Random random)
{
    private static readonly double[] Glitches = [-127, 65_535, 4_294_967_295, 9.9e37, -9.9e37, 1e300, 1e-300];

    private readonly Problem _problem = job.Deployment.Problem;
    private readonly Complex[] _truth = [.. job.Deployment.Problem.Readings];
    private readonly List<string> _history = [];

    private SimulatedMesh Mesh => job.Mesh;

    public static void Play(int seed)
    {
        var random = new Random(seed);
        bool isLive = random.Next(3) > 0;
        var (problem, options) = SoakProblems.Draw(random, isLive);
        options = options with { Seed = seed, Faults = Mishaps.DrawFaults(random), Boards = random.Next(1, 11) };
        using var job = new SimulatedJob(problem, options);
        new SoakRun(job, random).Play(isLive);
    }

    private void Play(bool isLive)
    {
        Action? steadySensor = isLive && random.Next(3) == 0 ? BindSensor() : null;
        Provision();
        Mishaps.Endure(Mesh, random);
        steadySensor?.Invoke();
        int[] free = [.. Enumerable.Range(0, _problem.Size).Where(_problem.HasReading).Except(job.Deployment.Sensors.Select(s => s.Row))];
        for (int events = isLive && free.Length > 0 ? random.Next(5) : 0; events > 0; events--)
        {
            Change(free);
            switch (random.Next(8))
            {
                case 0 or 1:
                    Judge();
                    break;
                case 2:
                    _history.Add("mishaps");
                    Mishaps.Endure(Mesh, random);
                    break;
            }
        }

        Judge();
    }

    private void Provision()
    {
        Deployment wanted = job.Deployment, other = wanted with { JobId = 99, Problem = SoakProblems.Sibling(_problem, random) };
        if (random.Next(3) == 0)
        {
            // An older job with another b is at work, and must leave no trace.
            job.Deployment = other;
            job.Provision().Deployment = wanted;
        }

        var rival = new SecondHost(Mesh, other, random);
        if (random.Next(3) == 0)
        {
            _history.Add("a second host");
            rival.Lurk();
        }

        Mishaps.Interrupt(Mesh, random);
        job.Provision();
        rival.Die();
    }

    /// <summary>A noisy sensor, with faults and glitches. Returns what steadies it.</summary>
    private Action BindSensor()
    {
        int row = random.GetItems<int>([.. Enumerable.Range(0, _problem.Size).Where(_problem.HasReading)], 1)[0];
        var input = new SensorInput(row, 0, Gain: 1.0 / 2048, Offset: 0.125, PeriodMs: random.Next(10, 2_000));
        job.Deployment = job.Deployment with { Sensors = [input] };
        SimulatedBoard board = Mesh.Boards[job.Deployment.Layout.PlaceOfRow[row]];
        board.Sensor = _ => random.Next(20) switch { 0 or 1 => double.NaN, 2 => Glitch(), _ => random.Next(4096) };
        return () =>
        {
            int counts = random.Next(4096);
            board.Sensor = _ => counts;
            _truth[row] = (input.Gain * counts) + input.Offset;
            _history.Add($"a sensor on row {row}");
            Mesh.RunFor(2 * input.PeriodMs);
        };
    }

    private double Glitch() => random.Next(3) == 0 ? Math.Pow(10, 40 * random.NextDouble()) : Glitches[random.Next(Glitches.Length)];

    private void Change(int[] free)
    {
        int row = free[random.Next(free.Length)];
        double before = _truth[row].Real;
        switch (random.Next(7))
        {
            case 0 or 1 or 2:
                Set(row, Glitch());
                Mesh.RunFor(random.Next(2) * random.Next(20_000));
                Set(row, before);
                break;
            case 3:
                Set(row, before * (1 + Math.Pow(10, -1 - (4 * random.NextDouble()))));
                break;
            case 4:
                // Links pull no harder than the step scale, so they cannot carry a sensor without a reading arbitrarily far.
                bool mayStrand = _problem is SmoothingProblem { Missing.Count: > 0, Objective.StepScale: not null };
                Set(row, Glitches[random.Next(mayStrand ? 1 : 3)]);
                break;
            default:
                Set(row, 2 * random.NextDouble());
                break;
        }
    }

    private void Set(int row, double value)
    {
        Assert.Equal(Outcome.Done, job.Set(row, value));
        _truth[row] = value;
        _history.Add($"row {row} = {value:G6}");
        Mesh.RunFor(random.Next(500));
    }

    /// <summary>The collector gives up on a mesh that stands still, and the round limit ends one that goes nowhere.</summary>
    private void Judge()
    {
        SolveResult result = job.Collect();
        Complex[] solution = _problem.Reference(_truth);
        double error = result.X.Count == 0 ? double.NaN : ErrorNorm.Of([.. result.X], solution);
        bool isRight = result.Status == SolveStatus.Converged && error <= job.Deployment.Tolerance;
        Assert.True(
            isRight || (result.Status == SolveStatus.Stalled && IsNearFloor(solution)),
            $"{result.Status} after {result.Rounds} rounds, {error:0.0e0} off, with {result.Choice}, {result.Schedule}, "
            + $"after {string.Join(", ", _history)}: {result.Advice}");
    }

    /// <summary>Where rows differ in scale, float32 may be too coarse for the tolerance. Then a stall is the right verdict.</summary>
    private bool IsNearFloor(Complex[] solution)
    {
        Plan plan = job.Deployment.Plan;
        double largestInJ = solution.Select((x, row) => x.Magnitude / _problem.Scale[row]).Max();
        double rounding = plan.Method.Has(MethodTraits.Exact) ? 1e-15 : 1e-6;
        return _problem is LinearProblem
            && rounding * largestInJ * _problem.Scale.Max() > job.Deployment.Tolerance * ErrorNorm.Denominator(solution);
    }
}
