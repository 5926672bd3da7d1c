using MeshSolve.Core.Methods;

namespace MeshSolve.Planning;

/// <summary>A method with all its parameters settled.</summary>
/// <param name="Method">What runs on the boards.</param>
/// <param name="Parameters">The numbers that <see cref="MethodKind.Parameters"/> names.</param>
internal sealed record Plan(MethodKind Method, params double[] Parameters)
{
    /// <summary>The double loop around the method, if any.</summary>
    public OuterLoop? Outer { get; init; }

    /// <summary>One for each entry of the couplings, if the method needs them.</summary>
    public float[]? EdgeConstants { get; init; }

    /// <summary>Cuts the boards' blocks, if those are not simply their rows of J. It holds for one layout, and is not stored.</summary>
    public IBlockCutter? Cutter { get; init; }

    /// <summary>In a linear job that survives: the entry of A that each link has. It is not stored.</summary>
    public double LinkEntry { get; init; }

    /// <summary>The exact diagonal of A⁻¹, if it was asked for and the boards are not to estimate it.</summary>
    public double[]? Variances { get; init; }

    /// <summary>Rounds in which the error should shrink about threefold. The boards' decision to stop rests on it.</summary>
    public int WindowRounds { get; init; } = Windows.Shortest;

    /// <summary>Boards stop at this share of the tolerance. Below 1, it makes up for a window that may be too short.</summary>
    public double ToleranceShare { get; init; } = 1;

    /// <summary>The rounds to the tolerance in lockstep, where a dry run or a bound gives them.</summary>
    public int? ExpectedRounds { get; init; }

    /// <summary>The dry run that the plan rests on, if there was one.</summary>
    public Trial? Trial { get; init; }

    /// <summary>One line: what was chosen and why.</summary>
    public string Reason { get; init; } = "";

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What to try if the method diverges, where the planner has seen that coming.</summary>
    public string? IfDiverged { get; init; }

    /// <summary>The numbers that a user could have set, or should know of.</summary>
    public IReadOnlyDictionary<string, double> NamedParameters => Outer is { } outer
        ? new Dictionary<string, double> { ["s"] = outer.S, ["innerRounds"] = outer.InnerRounds }
        : Method.Parameters.Zip(Parameters).ToDictionary();

    /// <summary>Such as "glicd (s = 0.2)".</summary>
    public string Label
    {
        get
        {
            string values = string.Join(", ", NamedParameters.Select(pair => FormattableString.Invariant($"{pair.Key} = {pair.Value:g4}")));
            return Method.Name + (Outer is null ? "" : " in the double loop") + (values.Length == 0 ? "" : $" ({values})");
        }
    }
}

internal readonly record struct OuterLoop(double S, int InnerRounds);
