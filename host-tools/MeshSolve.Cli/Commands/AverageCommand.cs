using MeshSolve.Applications.Sensors;
using MeshSolve.Cli.Output;

namespace MeshSolve.Cli.Commands;

internal sealed class AverageCommand : CliCommand
{
    private readonly SensorArguments _sensors = new();
    private readonly SolveFlags _solve = new();
    private readonly OutputFlags _output = new();

    public AverageCommand()
        : base(
            "average",
            "Give every sensor the exact mean of all readings.",
            "average sensors.csv --range 8",
            "average sensors.csv --links links.csv --on sim --loss 0.3 --out mean.csv")
    {
        _sensors.AddTo(this);
        this.AddAll([_solve.Survive, .. _solve.All, .. _output.All]);
    }

    public override int Run(Invocation run) => _sensors.Solve(
        run, _solve.From(run), _output, (network, readings) => new AverageProblem(network, readings),
        (destination, result, data) => OutputFor(run, destination, result, data.Network));

    /// <summary>Also for a mean that is collected from a testbed later.</summary>
    public static ResultOutput OutputFor(Invocation run, Destination destination, SolveResult result, SensorNetwork network)
    {
        double? mean = AverageProblem.MeanIn(result);
        ResultOutput output = SensorArguments.OutputFor(run, destination, result, network);
        output.Fields["mean"] = mean;
        output.Facts.InsertRange(0, mean is double value ? [("Mean", Words.Number(value))] : []);
        return output;
    }
}
