using System.CommandLine;
using MeshSolve.Applications.Beamforming;
using MeshSolve.Cli.Output;
using MeshSolve.Formats;
using MeshSolve.Networks;
using MeshSolve.Problems;

namespace MeshSolve.Cli.Commands;

internal sealed class BeamformCommand : CliCommand
{
    private readonly SceneArguments _scene = new();
    private readonly Option<bool> _relax = Flag.Switch("--relax", "Solve the paper's walk-summable relaxation: fewer rounds, more noise.");
    private readonly Option<double?> _loading = Flag.Number("--loading", "X", FormattableString.Invariant(
        $"Add this share to the noise's diagonal. More forgives errors in gains and positions. [default: {Weighting.DefaultLoading}]"));

    private readonly SolveFlags _solve = new();
    private readonly Option<string?> _out = Flag.Text("--out", "FILE.wav", "Save the enhanced speech.");
    private readonly OutputFlags _output = new();

    public BeamformCommand()
        : base(
            "beamform",
            "Enhance speech in noise. One board for each microphone solves the MVDR weights.",
            "beamform recording.wav --positions microphones.csv --noise 0:1.5 --out enhanced.wav",
            "beamform --simulate voice.wav --relax --method licd --on sim --report voice.html")
    {
        _scene.AddTo(this);
        _solve.Boards.Description = "Must equal the number of microphones, which is the default.";
        this.AddAll([_loading, _relax, .. _solve.All, _out, _output.Report, _output.Json]);
    }

    public override int Run(Invocation run)
    {
        SolveOptions options = _solve.From(run);
        Destination destination = _output.From(run, _scene.Paths(run)) with { OutPath = run.Get(_out) };
        if (destination.OutPath is { } path)
        {
            OutputFile.Check(path, [.. _scene.Paths(run), destination.Report?.File.Path]);
            bool isWav = path.EndsWith(".wav", StringComparison.OrdinalIgnoreCase);
            OptionRules.Require(isWav, $"{path}: --out is a WAV file, so end its name in .wav.");
        }

        Scene scene = _scene.Read(run, options.Seed);
        using IMesh mesh = Solver.Open(options, run.Cancellation);
        var weighting = new Weighting(run.Get(_loading) ?? Weighting.DefaultLoading, run.Get(_relax));
        BeamformResult result = Beamformer.Run(scene, weighting, mesh, options, run.Cancellation);
        return new BeamformOutput(run.Terminal, destination, result).Write();
    }
}
