using System.CommandLine;
using MeshSolve.Applications.Sensors;
using MeshSolve.Cli.Output;
using MeshSolve.Formats;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Cli;

/// <summary>READINGS, where their links come from, and the options for reading them.</summary>
internal sealed class SensorArguments
{
    private readonly Argument<string> _readings = Flag.Required("READINGS", "A table with id and value columns, and x and y for --range.");
    private readonly Option<string?> _links = Flag.Text("--links", "FILE", "The pairs of ids that are linked.");
    private readonly Option<double?> _range = Flag.Number("--range", "METRES", "Link the sensors that are at most this far apart.");
    private readonly ReadFlags _read = new();

    /// <summary>The output of a command on sensors, with their ids and their count.</summary>
    public static ResultOutput OutputFor(Invocation run, Destination destination, SolveResult result, SensorNetwork network) =>
        new(run.Terminal, destination, result)
        {
            Ids = network.Ids,
            Facts = { ("Sensors", $"{Words.Count(network.Ids.Count)}, with {Words.Count(network.Links.Count, "link")}") },
            Fields = { ["ids"] = network.Ids },
        };

    public void AddTo(Command command)
    {
        command.Arguments.Add(_readings);
        command.AddAll(_links, _range);
        _read.AddTo(command, matrix: false, readings: true);
    }

    /// <summary>The files that no output may overwrite, the readings first.</summary>
    public string?[] Paths(Invocation run) => [run.Get(_readings), run.Get(_links)];

    public (SensorNetwork Network, double[] Readings) Read(Invocation run)
    {
        Require(run.Get(_links) is null || run.Get(_range) is null, $"--links and --range both say which sensors are linked: give one.");
        run.Terminal.ShowProgress(new SolveProgress("Reading"));
        IReadOnlyList<Reading> readings = ReadingsFile.Read(run.Get(_readings), _read.From(run.Parsed));
        string[] ids = [.. readings.Select(reading => reading.Id)];
        Position[]? positions = readings[0].Position is null ? null : [.. readings.Select(reading => reading.Position!.Value)];
        return (new SensorNetwork(ids, Links(run, ids, positions), positions), [.. readings.Select(reading => reading.Value)]);
    }

    private IReadOnlyList<(int A, int B)> Links(Invocation run, string[] ids, Position[]? positions) =>
        (run.Get(_links), run.Get(_range), positions) switch
        {
            ({ } path, _, _) => LinksFile.Read(path, ids, _read.From(run.Parsed)),
            (_, double metres, not null) => RadioRange.Links(positions, metres, run.Cancellation),
            _ when ids.Length == 1 => [],
            (_, null, not null) => throw new InvalidInputException(FormattableString.Invariant(
                $"Say which sensors are linked: --links FILE, or --range {RadioRange.SmallestJoining(positions)} or more to join all.")),
            _ => throw new InvalidInputException(
                $"{run.Get(_readings)}: There are no x and y columns for --range to link by. "
                + "Add them, or give pairs of ids with --links FILE."),
        };
}
