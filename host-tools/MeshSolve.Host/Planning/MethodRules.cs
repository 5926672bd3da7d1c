using MeshSolve.Core.Methods;
using MeshSolve.Planning.Tunings;
using MeshSolve.Problems;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Planning;

/// <summary>Which methods can work at all with a problem and its options.</summary>
internal static class MethodRules
{
    /// <summary>Why the method cannot be used, or null if it can.</summary>
    public static string? Obstacle(MethodKind method, Problem problem, SolveOptions options)
    {
        if (method.Has(MethodTraits.Special))
        {
            return $"{method.Name} serves one command, and does not solve a linear system. Try {string.Join(", ", MethodNames.All)}.";
        }

        if (problem.IsComplex && !method.Has(MethodTraits.Complex))
        {
            return $"{method.Name} is for real systems, and this one is complex. Try {NamesWith(MethodTraits.Complex)}.";
        }

        if (options.Schedule != Schedule.Lockstep && !method.Has(MethodTraits.Async))
        {
            return $"{method.Name} works in lockstep only. For other schedules, try {NamesWith(MethodTraits.Async)}.";
        }

        if (options.DoubleLoop && !method.Has(MethodTraits.InnerLoop))
        {
            return $"--double-loop goes around {NamesWith(MethodTraits.InnerLoop)}, not {method.Name}.";
        }

        return options.Variances && !method.Has(MethodTraits.Variances)
            ? $"--variances come from {NamesWith(MethodTraits.Variances)}, not from {method.Name}."
            : null;
    }

    /// <summary>Refuses parameters that the method (null for auto) does not take, or that are out of its range.</summary>
    /// <exception cref="InvalidInputException">There is such a parameter.</exception>
    public static void CheckParameters(MethodKind? method, SolveOptions options)
    {
        string name = method?.Name ?? SolveOptions.Auto;
        Require(options.Eta is null, $"--eta belongs to the convex GLiCD of the smooth command; {name} does not take it here.");
        Require(!options.DoubleLoop || options.Schedule == Schedule.Lockstep, $"--double-loop works in lockstep only.");
        Require(!options.DoubleLoop || !options.Variances, $"--variances cannot go with --double-loop, whose inner system is not J.");
        Require(
            (options.Low ?? options.High) is null || method?.Parameters.Contains("low") == true,
            $"--low and --high are the bounds of --method chebyshev; {name} does not take them.");
        if (options.S is double s)
        {
            Require(
                options.DoubleLoop || method?.Parameters.Contains("s") == true,
                $"{name} takes no --s. It belongs to {string.Join(", ", NamesTakingS())} and --double-loop.");
            double lowest = options.DoubleLoop ? 0 : Tuning.Of(method!).LowestS;
            Require(s < 1 && s >= lowest, $"--s must be {(lowest < 0 ? "" : "at least 0 and ")}below 1 here, not {s}.");
        }
    }

    private static IEnumerable<string> NamesTakingS() =>
        MethodNames.Linear.Where(kind => kind.Parameters.Contains("s")).Select(kind => kind.Name);

    private static string NamesWith(MethodTraits trait)
    {
        string[] names = [.. MethodNames.Linear.Where(kind => kind.Has(trait)).Select(kind => kind.Name)];
        return $"{string.Join(", ", names[..^1])} or {names[^1]}";
    }
}
