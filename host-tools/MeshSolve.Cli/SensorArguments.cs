using System.CommandLine;
using MeshSolve.Applications.Sensors;
using MeshSolve.Cli.Output;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Cli;

/// <summary>READINGS, where their links come from, and the options for reading them.</summary>
internal sealed class SensorArguments
{
    private readonly Argument<string> _readings =
        Flag.Required("READINGS", "A table with id and value columns, and x and y for --range; or a log, long or wide.");
    private readonly Option<string?> _links = Flag.Text("--links", "FILE", "The pairs of ids that are linked.");
    private readonly Option<double?> _range = Flag.Number("--range", "METRES", "Link the sensors that are at most this far apart.");
    private readonly Option<string?> _positions = Flag.Text("--positions", "FILE", "The sensors' places, if READINGS has none.");
    private readonly ReadFlags _read = new();

    /// <summary>The output of a command on sensors, with their ids and their count.</summary>
    public static ResultOutput OutputFor(Invocation run, Destination destination, SolveResult result, SensorNetwork network)
    {
        var output = new ResultOutput(run.Terminal, destination, result)
        {
            Ids = network.Ids,
            Facts = { ("Sensors", $"{Words.Count(network.Ids.Count)}, with {Words.Count(network.Links.Count, "link")}") },
            Fields = { ["ids"] = network.Ids },
        };
        SurvivorOutput.AddTo(output, result, network.Ids);
        return output;
    }

    public void AddTo(Command command)
    {
        command.Arguments.Add(_readings);
        command.AddAll(_links, _range, _positions);
        _read.AddTo(command, matrix: false, readings: true);
    }

    /// <summary>The files that no output may overwrite, the readings first.</summary>
    public string?[] Paths(Invocation run) => [run.Get(_readings), run.Get(_links), run.Get(_positions)];

    public SensorData Read(Invocation run)
    {
        Require(run.Get(_links) is null || run.Get(_range) is null, $"--links and --range both say which sensors are linked: give one.");
        run.Terminal.ShowProgress(new SolveProgress("Reading"));
        return SensorFiles.Read(
            run.Get(_readings), run.Get(_positions), run.Get(_links), run.Get(_range), _read.From(run), run.Cancellation);
    }
}
