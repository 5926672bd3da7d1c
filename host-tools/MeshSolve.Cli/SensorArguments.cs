using System.CommandLine;
using MeshSolve.Applications.Sensors;
using MeshSolve.Cli.Output;
using MeshSolve.Formats;
using MeshSolve.Formats.Matrices;
using MeshSolve.Formats.Sensors;
using MeshSolve.Networks;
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
    private readonly Option<string?> _every =
        Flag.Text("--every", "DURATION", "Replay a log in steps such as 15min, with a line of estimates for each.");
    private readonly ReadFlags _read = new();

    /// <summary>The output of a command on sensors, with their ids and their count.</summary>
    public static ResultOutput OutputFor(Invocation run, Destination destination, SolveResult result, SensorNetwork network)
    {
        var output = new ResultOutput(run.Terminal, destination, result)
        {
            Facts = { ("Sensors", $"{Words.Count(network.Ids.Count)}, with {Words.Count(network.Links.Count, "link")}") },
        };
        SurvivorOutput.AddTo(output, result, network.Ids);
        return output;
    }

    public void AddTo(Command command)
    {
        command.Arguments.Add(_readings);
        command.AddAll(_links, _range, _positions, _every);
        _read.AddTo(command, matrix: false, readings: true);
    }

    /// <summary>Reads the files, and solves for their readings or for each step of their replay. Returns the exit code.</summary>
    /// <param name="run">The command line.</param>
    /// <param name="options">How to solve.</param>
    /// <param name="output">Where the result goes.</param>
    /// <param name="pose">The problem for some readings.</param>
    /// <param name="describe">The output of a single solve.</param>
    public int Solve(
        Invocation run, SolveOptions options, OutputFlags output, Func<SensorNetwork, double[], SensorProblem> pose,
        Func<Destination, SolveResult, SensorData, ResultOutput> describe)
    {
        Destination destination = output.From(run, run.Get(_readings), run.Get(_links), run.Get(_positions));
        Require(
            run.Get(_every) is null || destination.OutPath is not { } path || SolutionFile.IsCsv(path),
            $"--every writes a table of times and estimates. End the name of --out in .csv.");
        SensorData data = Read(run);
        options = options with { Placement = data.Boards };
        SensorProblem latest = pose(data.Network, data.Values);
        if (data.Steps is null)
        {
            return describe(destination, Solver.Solve(latest, options, run.Cancellation), data).Write();
        }

        using IMesh mesh = Solver.Open(options, run.Cancellation);
        var replay = new Replay(values => pose(data.Network, values), mesh, options, run.Cancellation);
        return new ReplayOutput(run.Terminal, destination, data.Network.Ids).Write(data.Steps, replay, run.Cancellation);
    }

    private TimeSpan? Every(Invocation run) => run.Get(_every) is not { } text ? null
        : Duration.Parse(text.Trim()) is { Ticks: > 0 } every ? every
        : throw new InvalidInputException($"--every takes a duration above zero, such as 30s, 15min, 1h or 1d, not '{text}'.");

    private SensorData Read(Invocation run)
    {
        Require(run.Get(_links) is null || run.Get(_range) is null, $"--links and --range both say which sensors are linked: give one.");
        run.Terminal.ShowProgress(new SolveProgress("Reading"));
        ReadOptions options = _read.From(run) with { Every = Every(run) };
        return SensorFiles.Read(run.Get(_readings), run.Get(_positions), run.Get(_links), run.Get(_range), options, run.Cancellation);
    }
}
