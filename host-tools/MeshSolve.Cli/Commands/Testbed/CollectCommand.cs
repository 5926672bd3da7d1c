using System.Numerics;
using MeshSolve.Applications.Estimation;
using MeshSolve.Applications.Sensors;
using MeshSolve.Cli.Output;
using MeshSolve.Problems;
using MeshSolve.Testbeds;

namespace MeshSolve.Cli.Commands.Testbeds;

internal sealed class CollectCommand : TestbedCommand
{
    private const int ChangesShown = 6;

    private readonly SolveFlags _solve = new();
    private readonly OutputFlags _output = new();

    public CollectCommand()
        : base(
            "collect",
            "Wait for the boards' answer, and verify it against the readings that they used.",
            "lab",
            "lab --timeout 60 --out x.csv")
    {
        this.AddAll([_solve.Timeout, .. _output.All]);
    }

    public override int Run(Invocation run)
    {
        SolveOptions options = _solve.From(run);
        using Testbed testbed = Open(run);
        Destination destination = _output.From(run, testbed.Folder.ConfigPath, testbed.Folder.SecretsPath);
        SolveResult result = testbed.Collect(options);
        ResultOutput output = result.Deployment.Problem switch
        {
            AverageProblem average => AverageCommand.OutputFor(run, destination, result, average.Network),
            SensorProblem sensors => SensorArguments.OutputFor(run, destination, result, sensors.Network),
            EstimationProblem => EstimateOutput.For(run.Terminal, destination, result),
            _ => new ResultOutput(run.Terminal, destination, result),
        };
        output.Fields["job"] = JobNames.Of(result.Deployment.JobId);
        AddChangedReadings(output, result);
        return output.Write();
    }

    private static void AddChangedReadings(ResultOutput output, SolveResult result)
    {
        Problem problem = result.Deployment.Problem;
        bool isComplex = problem.IsComplex;
        int[] rows =
        [
            .. Enumerable.Range(0, result.Readings.Count)
                .Where(row => result.Readings[row] != problem.Readings[row] && !Complex.IsNaN(result.Readings[row])),
        ];
        output.Fields["changedReadings"] = rows.Select(row => new
        {
            Row = row + 1,
            Provisioned = isComplex ? problem.Readings[row] : (object)problem.Readings[row].Real,
            Used = isComplex ? result.Readings[row] : (object)result.Readings[row].Real,
        });
        output.Facts.AddRange(rows.Take(ChangesShown).Select((row, index) => (
            index == 0 ? "Changed" : "",
            $"{problem.NameOf(row)}, from {Words.Number(problem.Readings[row])} to {Words.Number(result.Readings[row])}")));
        if (rows.Length > ChangesShown)
        {
            output.Facts.Add(("", $"and {Words.Count(rows.Length - ChangesShown)} more, which --json lists"));
        }
    }
}
