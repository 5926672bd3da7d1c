using System.CommandLine;
using MeshSolve.Applications.Estimation;
using MeshSolve.Cli.Output;
using MeshSolve.Formats;
using MeshSolve.Formats.Matrices;
using MeshSolve.Planning;

namespace MeshSolve.Cli.Commands;

internal sealed class EstimateCommand : CliCommand
{
    private readonly Argument<string> _model =
        Flag.Required("MODEL", "The matrix H, with a row for each measurement and a column for each unknown.");

    private readonly Argument<string> _measurements =
        Flag.Required("MEASUREMENTS", "A vector, or a table with value and either variance or sigma.");

    private readonly Option<string[]> _ground =
        Flag.Texts("--ground", "UNKNOWN", "Hold this unknown at 0, where only differences are measured. It may be repeated.");

    private readonly ReadFlags _read = new();
    private readonly SolveFlags _solve = new();
    private readonly OutputFlags _output = new();

    public EstimateCommand()
        : base(
            "estimate",
            "Estimate x from measurements z = H x + noise, by weighted least squares.",
            "estimate clocks-model.csv clocks.csv",
            "estimate clocks-model.csv clocks.csv --on sim --loss 0.3 --out offsets.csv")
    {
        Arguments.Add(_model);
        Arguments.Add(_measurements);
        this.AddAll([_ground, .. _solve.All, .. _output.All]);
        _read.AddTo(this, missing: true);
    }

    public override int Run(Invocation run)
    {
        SolveOptions options = _solve.From(run);
        Destination destination = _output.From(run, run.Get(_model), run.Get(_measurements));
        MeasurementModel model = Read(run);
        run.Terminal.ShowProgress(new SolveProgress("Checking the model"));
        SolveResult result = Solver.Solve(new EstimationProblem(model, run.Cancellation), options, run.Cancellation);
        return EstimateOutput.For(run.Terminal, destination, result).Write();
    }

    private MeasurementModel Read(Invocation run)
    {
        run.Terminal.ShowProgress(new SolveProgress("Reading"));
        string path = run.Get(_measurements);
        ReadOptions options = _read.From(run);
        var model = MeasurementModel.Of(MeasurementsFile.Read(run.Get(_model), path, options));
        if (!model.HasVariances)
        {
            options.Note($"{path}: There is no variance or sigma column, so every variance is taken to be 1.");
        }

        if (Enumerable.Range(0, model.Measurements.Length).Where(row => model.Measurements[row].IsMissing).ToArray() is [_, ..] missing)
        {
            options.Note($"{path}: Left out for lack of a value: {model.MeasurementNames(missing)}.");
        }

        var unknowns = new RowNames("unknown", model.Unknowns, model.UnknownIds);
        return model with { Grounded = [.. run.Items(_ground).Select(unknowns.Find).Distinct()] };
    }
}
