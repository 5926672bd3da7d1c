using MeshSolve.Core.Methods;

namespace MeshSolve.Planning;

/// <summary>A method, alone or inside the double loop.</summary>
internal sealed record MethodVariant(MethodKind Method, bool IsDoubleLoop)
{
    /// <summary>Every way to solve J x = h.</summary>
    public static IReadOnlyList<MethodVariant> All { get; } =
    [
        .. MethodNames.Linear.Select(method => new MethodVariant(method, false)),
        .. MethodNames.Linear.Where(method => method.Has(MethodTraits.InnerLoop)).Select(method => new MethodVariant(method, true)),
    ];

    /// <summary>Those that come nearer with every round, and can be stopped after any.</summary>
    public static IEnumerable<MethodVariant> Iterative => All.Where(variant => !variant.Method.Has(MethodTraits.Direct));

    public string Name => IsDoubleLoop ? $"{Method.Name} --double-loop" : Method.Name;

    public SolveOptions In(SolveOptions options) => options with
    {
        Method = Method.Name,
        DoubleLoop = IsDoubleLoop,
        Progress = options.Progress is { } show ? progress => show(progress with { Stage = Name }) : null,
    };
}
