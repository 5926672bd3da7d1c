using System.CommandLine;
using MeshSolve.Applications.Sensors;
using MeshSolve.Cli.Output;

namespace MeshSolve.Cli.Commands;

internal sealed class SmoothCommand : CliCommand
{
    private readonly Option<double?> _alpha =
        Flag.Number("--alpha", "A", "How hard a link pulls, where a sensor's own reading pulls with 1. Required.");
    private readonly Option<double?> _stepScale =
        Flag.Number("--step-scale", "D", "Keep differences between neighbours that are well above this.");
    private readonly Option<double?> _outlierScale =
        Flag.Number("--outlier-scale", "D", "Discount readings that are off by well above this.");
    private readonly SensorArguments _sensors = new();
    private readonly SolveFlags _solve = new();
    private readonly OutputFlags _output = new();

    public SmoothCommand()
        : base(
            "smooth",
            "Smooth a field of readings, keeping its steps and discounting broken sensors.",
            "smooth sensors.csv --range 8 --alpha 2",
            "smooth sensors.csv --links links.csv --alpha 4 --step-scale 0.1 --outlier-scale 1 --out field.csv")
    {
        this.AddAll(_alpha, _stepScale, _outlierScale);
        _sensors.AddTo(this);
        this.AddAll([_solve.Survive, .. _solve.All, .. _output.All]);
    }

    public override int Run(Invocation run)
    {
        double alpha = run.Get(_alpha)
            ?? throw new InvalidInputException("--alpha is required: it says how much to smooth. Try --alpha 2.");
        var objective = new SmoothingObjective(alpha, run.Get(_stepScale), run.Get(_outlierScale));
        objective.Check();
        SolveOptions options = _solve.From(run);
        return _sensors.Solve(
            run, options, _output, (network, readings) => SmoothingProblem.For(options, network, readings, objective, run.Cancellation),
            (destination, result, data) => OutputFor(run, destination, result, data.Network, data.Values));
    }

    private static ResultOutput OutputFor(
        Invocation run, Destination destination, SolveResult result, SensorNetwork network, double[] readings)
    {
        ResultOutput output = SensorArguments.OutputFor(run, destination, result, network);
        int[] read = [.. Enumerable.Range(0, result.X.Count).Where(row => !double.IsNaN(readings[row] + result.X[row].Real))];
        if (result.Status == SolveStatus.Converged && read.Length > 0)
        {
            int row = read.MaxBy(row => (result.X[row] - result.Readings[row]).Magnitude);
            output.Facts.Add(
                ("Moved most", $"sensor {network.Ids[row]}, from {Words.Number(result.Readings[row])} to {Words.Number(result.X[row])}"));
        }

        int[] filled = [.. Enumerable.Range(0, result.X.Count).Where(row => double.IsNaN(readings[row]))];
        if (result.Status == SolveStatus.Converged && filled.Length > 0)
        {
            output.Facts.Add(("Filled in", Words.Preview(filled, row => $"{network.Ids[row]} with {Words.Number(result.X[row])}")));
        }

        return output;
    }
}
