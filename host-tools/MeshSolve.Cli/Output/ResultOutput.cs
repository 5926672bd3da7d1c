using MeshSolve.Formats.Matrices;
using MeshSolve.Problems;
using MeshSolve.Reports;
using MeshSolve.Reports.Pages;

namespace MeshSolve.Cli.Output;

/// <summary>Prints and saves the result of any command that solves.</summary>
internal sealed class ResultOutput(Terminal terminal, Destination destination, SolveResult result)
{
    /// <summary>Lines of the summary that belong to the command, shown right after the verdict.</summary>
    public List<(string Label, string Value)> Facts { get; } = [];

    /// <summary>Fields of the JSON object that belong to the command.</summary>
    public Dictionary<string, object?> Fields { get; } = [];

    /// <summary>Columns that a CSV file of the estimates gets beside them.</summary>
    public Dictionary<string, double[]> Columns { get; } = [];

    private IReadOnlyList<string>? Ids => result.Deployment.Problem.Ids;

    /// <summary>Returns the exit code.</summary>
    public int Write()
    {
        foreach (string warning in result.Warnings)
        {
            terminal.Warn(warning);
        }

        Summary summary = Summarise();

        // Printed first: if saving fails after all, the result is not lost with it.
        if (destination.IsJson)
        {
            terminal.WriteJson(JsonFields());
        }
        else
        {
            summary.WriteTo(terminal);
        }

        if (destination.IsJson && result.Advice is { } advice)
        {
            terminal.Note(advice);
        }

        Save();
        destination.Report?.Save(summary, cancellation => SolvePage.Of(result, cancellation));
        return ExitCode.Of(result.Status);
    }

    private Dictionary<string, object?> JsonFields()
    {
        var fields = new Dictionary<string, object?>
        {
            ["status"] = result.Status,
            ["method"] = result.Method,
            ["parameters"] = result.Deployment.Plan.NamedParameters,
            ["choice"] = result.Choice,
            ["schedule"] = result.Schedule,
            ["boards"] = result.Boards,
            ["boardOfRow"] = result.Deployment.Layout.PlaceOfRow.Select(place => result.Deployment.Layout.Boards[place]),
            ["rounds"] = result.Rounds,
            ["roundsToTolerance"] = result.RoundsToTolerance,
            ["tolerance"] = result.Deployment.Tolerance,
            ["error"] = result.Error,
            ["residual"] = result.Residual,
            ["reference"] = result.Deployment.Problem.ReferenceName,
            ["datagrams"] = result.Datagrams,
            ["bytes"] = result.Bytes,
            ["resends"] = result.Resends,
            ["controlDatagrams"] = result.ControlDatagrams,
            ["links"] = result.Deployment.Layout.Links.EntryCount,
            ["virtualMs"] = result.VirtualMs,
            ["missingBoards"] = result.MissingBoards,
            ["absentBoards"] = result.AbsentBoards,
            ["advice"] = result.Advice,
            ["warnings"] = terminal.Doubts.Concat(result.Warnings),
            ["notes"] = terminal.Assumptions,
            ["ids"] = Ids,
            ["x"] = Json.Values(result.X, result.Deployment.Problem.IsComplex),
        };
        if (result.Variances is not null)
        {
            fields["variances"] = result.Variances;
        }

        return fields.Concat(Fields).ToDictionary();
    }

    private Summary Summarise()
    {
        List<(string, string)> facts =
        [
            .. Facts,
            ("Method", result.Choice),
            ("Boards", $"{Words.Count(result.Boards)}, {Words.Of(result.Schedule)}"),
        ];
        if (result.Status != SolveStatus.Unreachable)
        {
            string toTolerance = result.RoundsToTolerance is int first ? $" ({Words.Count(first)} to the tolerance)" : "";
            facts.Add(("Rounds", Words.Count(result.Rounds) + toTolerance));
            facts.Add(("Traffic", $"{Words.Count(result.Datagrams, "datagram")}, {Words.Size(result.Bytes)}, "
                + Words.Count(result.Resends, "resend")));
            facts.Add(("Residual", Words.Small(result.Residual) + (result.Advice is null ? "" : $" (error {Words.Small(result.Error)})")));
        }

        if (result.Status is not (SolveStatus.Unreachable or SolveStatus.Diverged))
        {
            facts.AddRange(result.Deployment.Problem is LinearProblem { Ids: { } ids } ? [("Rows", Words.Preview(ids, id => id))] : []);
            facts.Add(("x", Words.Preview(result.X, Words.Number)));
            facts.AddRange(result.Variances is { } variances ? [("Variances", Words.Preview(variances, Words.Number))] : []);
        }

        return SummaryOutput.Of(result, result.Error) with { Facts = facts, Warnings = [.. terminal.Doubts, .. result.Warnings] };
    }

    private void Save()
    {
        if (destination.OutPath is not { } path)
        {
            return;
        }

        if (result.Status is SolveStatus.Diverged or SolveStatus.Unreachable)
        {
            terminal.Note($"There are no estimates worth saving, so {path} was left alone.");
            return;
        }

        SolutionFile.Write(path, [.. result.X], Ids, Columns);
        terminal.Note($"Saved {path}{(result.Advice is null ? "" : ", although the estimates are not within the tolerance")}.");
    }
}
