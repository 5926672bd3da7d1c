using System.Numerics;
using MeshSolve.Applications.Sensors;
using MeshSolve.Core.Methods;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Tests.Applications.Sensors;
using static MeshSolve.Tests.Support.Systems;

namespace MeshSolve.Tests.Soak;

/// <summary>Draws a problem with options that must solve it: auto, or a method that is safe on its kind.</summary>
internal static class SoakProblems
{
    /// <param name="random">The seed's.</param>
    /// <param name="isLive">The job is planned to stay on the boards.</param>
    public static (Problem, SolveOptions) Draw(Random random, bool isLive)
    {
        SolveOptions options = (isLive ? Live : Sim) with { Tolerance = 1e-4, KeepsToIterative = random.Next(3) > 0 };
        int size = random.Next(1, 25);
        bool complex = random.Next(4) == 0;
        switch (random.Next(10))
        {
            case 0:
                return (Rescaled(WithEigenvector(size, random), random), options);
            case 1 or 2:
                LinearProblem definite = With(ProblemGenerator.PositiveDefinite(size, random, shift: 0.5, complex), random);
                return (Rescaled(definite, random), options with { DoubleLoop = random.Next(3) == 0 });
            case 3:
                var (network, readings) = Field(size, random);
                return (new AverageProblem(network, readings), options with { Tolerance = random.Next(2) == 0 ? 1e-9 : 1e-5 });
            case 4 or 5:
                return Smoothing(size, options, random);
            default:
                LinearProblem dominant = With(ProblemGenerator.WalkSummable(size, 0.5 * random.NextDouble(), random, complex), random);
                return (Rescaled(dominant, random), AnyMethod(options, complex, random));
        }
    }

    /// <summary>Other readings for the same boards.</summary>
    public static Problem Sibling(Problem problem, Random random)
    {
        double[] Others(SensorProblem sensors) => [.. sensors.Values.Select(value => value + 1 + random.NextDouble())];
        return problem switch
        {
            AverageProblem average => new AverageProblem(average.Network, Others(average)),
            SmoothingProblem field => new SmoothingProblem(field.Network, Others(field), field.Objective, field.IsLinear),
            _ => With(((LinearProblem)problem).Matrix, random),
        };
    }

    private static SolveOptions AnyMethod(SolveOptions options, bool complex, Random random)
    {
        MethodVariant[] variants = [.. MethodVariant.All.Where(variant => !complex || variant.Method.Has(MethodTraits.Complex))];
        MethodVariant chosen = variants[random.Next(variants.Length)];
        bool isAsync = chosen.Method.Has(MethodTraits.WalkSummableSuffices) && !chosen.IsDoubleLoop && random.Next(2) == 0;
        double tolerance = chosen.Method.Has(MethodTraits.Exact) ? 1e-9 : 1e-4;
        return chosen.In(options with { Tolerance = tolerance, Schedule = isAsync ? Schedule.Async : Schedule.Lockstep });
    }

    private static (Problem, SolveOptions) Smoothing(int size, SolveOptions options, Random random)
    {
        var (network, readings) = Field(size, random);
        double? Scale() => random.Next(3) == 0 ? null : Math.Pow(10, -random.NextDouble());
        var objective = new SmoothingObjective(Math.Pow(10, 0.7 - random.NextDouble()), Scale(), Scale());
        string[] methods = readings.Any(double.IsNaN) ? ["auto", "nesterov"] : ["auto", "nesterov", "auto", "convex-glicd"];
        options = options with { Method = methods[random.Next(methods.Length)] };
        return (SmoothingProblem.For(options, network, readings, objective), options);
    }

    /// <summary>In some, a few sensors are silent or stuck.</summary>
    private static (SensorNetwork, double[]) Field(int size, Random random)
    {
        double broken = random.GetItems([double.NaN, double.NaN, -127, 1, 1], 1)[0];
        double[] readings = SensorFixtures.Uniform(size, random);
        for (int row = 1; row < size; row++)
        {
            readings[row] = random.Next(6) == 0 ? broken : readings[row];
        }

        return (SensorFixtures.Connected(size, random), readings);
    }

    /// <summary>A circulant matrix and one of its waves, on which a method may do well that diverges on any other b.</summary>
    private static LinearProblem WithEigenvector(int size, Random random)
    {
        bool isEven = random.Next(2) == 0;
        double[] weights = [.. Enumerable.Range(0, size).Select(gap => isEven ? 1 : gap < 4 ? (2 * random.NextDouble()) - 1 : 0)];
        double Coupling(int gap) => gap == 0 ? 0 : weights[Math.Min(gap, size - gap)];
        double Wave(int number, int row) => Math.Cos(2 * Math.PI * number * row / size);
        int[] rows = [.. Enumerable.Range(0, size)];
        double lowest = rows.Min(number => rows.Sum(gap => Coupling(gap) * Wave(number, gap)));
        double diagonal = Math.Max(-lowest, 0.1) * (1.03 + random.NextDouble());
        var entries =
            from row in rows
            from column in rows
            select (row, column, (Complex)(row == column ? diagonal : Coupling(Math.Abs(row - column))));
        int wave = random.Next(2) * random.Next(size);
        return new LinearProblem(SparseMatrix.FromEntries(size, entries), [.. rows.Select(row => Wave(wave, row))]);
    }

    /// <summary>Half of the problems get other units for one row or for all, which b may or may not follow.</summary>
    private static LinearProblem Rescaled(LinearProblem problem, Random random)
    {
        int kind = random.Next(4), odd = random.Next(problem.Size);
        bool follows = random.Next(2) == 0;
        double[] units = [.. Enumerable.Range(0, problem.Size).Select(row => kind switch
        {
            0 => Math.ScaleB(1, random.Next(-8, 9)),
            1 when row == odd => Math.ScaleB(1, random.Next(-16, 17)),
            _ => 1,
        })];
        var entries = problem.Matrix.Entries()
            .Select(entry => (entry.Row, entry.Column, entry.Value * units[entry.Row] * units[entry.Column]));
        Complex[] b = [.. problem.Readings.Select((value, row) => follows ? value * units[row] : kind == 1 && row == odd ? 0 : value)];
        return new LinearProblem(SparseMatrix.FromEntries(problem.Size, entries), b);
    }
}
