using MeshSolve.Formats.Matrices;

namespace MeshSolve.Cli.Output;

/// <summary>The solutions for several right-hand sides.</summary>
internal sealed class SidesOutput(Terminal terminal, Destination destination) : SeriesOutput(terminal, destination, "right-hand side")
{
    private const int SidesShown = 8;

    protected override IEnumerable<(string Label, string Value)> Facts() => Entries.Take(SidesShown)
        .Select(entry => (entry.Name, entry.IsGood ? Words.Preview(entry.X, Words.Number) : Words.Of(entry.Status!)))
        .Concat(Worst.Variances is { } variances ? [("Variances", Words.Preview(variances, Words.Number))] : []);

    protected override Dictionary<string, object?> Fields() => new()
    {
        ["x"] = Entries.Select(entry => Json.Values(entry.X, IsComplex)),
        ["variances"] = Worst.Variances,
        ["solves"] = Entries.Select(entry => new { entry.Name, entry.Status, entry.Error, entry.Rounds }),
    };

    protected override bool Save(string path)
    {
        if (Entries.Any(entry => entry.Status is SolveStatus.Diverged or SolveStatus.Unreachable))
        {
            return false;
        }

        SolutionFile.Write(
            path, [.. Entries.Select(entry => entry.X.ToArray())], [.. Entries.Select(entry => entry.Name)], Worst.Deployment.Problem.Ids);
        return true;
    }
}
