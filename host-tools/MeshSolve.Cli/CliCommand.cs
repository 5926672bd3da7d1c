using System.CommandLine;
using MeshSolve.Cli.Output;

namespace MeshSolve.Cli;

/// <summary>One run of a command.</summary>
internal sealed record Invocation(ParseResult Parsed, Terminal Terminal, CancellationToken Cancellation)
{
    public T? Get<T>(Option<T> option) => Parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => Parsed.GetValue(argument)!;

    /// <summary>Of an option that may be repeated, or given a list with commas.</summary>
    public IEnumerable<string> Items(Option<string[]> option) => (Get(option) ?? []).SelectMany(list => list.Split(','));
}

/// <summary>A verb of <c>meshsolve</c>. It parses, calls the library and prints. Its help ends with its examples.</summary>
internal abstract class CliCommand(string name, string description, params string[] examples) : Command(name, description)
{
    /// <summary>Command lines, without the leading "meshsolve".</summary>
    public IReadOnlyList<string> Examples { get; } = examples;

    /// <summary>Returns the exit code. Bad input is an <see cref="InvalidInputException"/>.</summary>
    public abstract int Run(Invocation run);
}
