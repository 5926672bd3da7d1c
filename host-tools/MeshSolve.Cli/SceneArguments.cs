using System.CommandLine;
using System.Globalization;
using MeshSolve.Applications.Beamforming;
using MeshSolve.Formats.Sensors;
using MeshSolve.Formats.Sound;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Cli;

/// <summary>What beamform listens to: a recording with its noise and positions, or speech for the paper's scene.</summary>
internal sealed class SceneArguments
{
    private readonly Argument<string[]> _recording = new("RECORDING")
    {
        Description = "One multichannel WAV file, or one WAV file for each microphone.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string[]> _noise = new("--noise")
    {
        Description = "Noise alone: a stretch of the recording in seconds, or a WAV file. Repeat it for one file per microphone.",
        HelpName = "FROM:TO|FILE",
    };

    private readonly Option<string?> _positions =
        Flag.Text("--positions", "FILE", "id,x,y[,z] in metres: a row per channel, and one for 'talker'.");

    private readonly Option<string?> _talker = Flag.Text("--talker", "X,Y[,Z]", "The talker's position, instead of that row.");

    private readonly Option<string?> _channels =
        Flag.Text("--channels", "LIST", "The channels to use, counted from 1, such as 2-5 or 1,3,4. [default: all]");

    private readonly Option<int?> _frame =
        Flag.Integer("--frame", "SAMPLES", "The frame's length. [default: about 25 ms, more for a wide array]");

    private readonly Option<string?> _simulate =
        Flag.Text("--simulate", "SPEECH.wav", "Play this in the LiCD paper's scene, placed by --seed.");

    private readonly ReadFlags _read = new();

    public void AddTo(Command command)
    {
        command.Arguments.Add(_recording);
        command.AddAll(_positions, _talker, _noise, _channels, _frame, _simulate);
        _read.AddTo(command, matrix: false);
    }

    /// <summary>The files that no output may overwrite.</summary>
    public string?[] Paths(Invocation run) => [.. run.Get(_recording), .. run.Get(_noise) ?? [], run.Get(_positions), run.Get(_simulate)];

    public Scene Read(Invocation run, int seed)
    {
        run.Terminal.ShowProgress(new SolveProgress("Reading"));
        return run.Get(_simulate) is { } speech ? Simulated(run, speech, seed) : Recorded(run);
    }

    private static double[]? Numbers(string text, char separator)
    {
        double[] numbers =
            [.. text.Split(separator).Select(part => double.TryParse(part, NumberStyles.Float, null, out double x) ? x : double.NaN)];
        return numbers.All(double.IsFinite) ? numbers : null;
    }

    private static Position ParseTalker(string text) => Numbers(text, ',') switch
    {
        [var x, var y] => new Position(x, y),
        [var x, var y, var z] => new Position(x, y, z),
        _ => throw new InvalidInputException($"--talker takes X,Y or X,Y,Z in metres, such as 1.5,2, not '{text}'."),
    };

    private static Recording ReadNoise(string[] noise, Recording recording, ChannelChoice channels)
    {
        if (noise is [var text] && !File.Exists(text))
        {
            if (Numbers(text, ':') is [var from, var to])
            {
                return recording.Stretch(from, to);
            }

            Require(
                text.Contains(".wav", StringComparison.OrdinalIgnoreCase),
                $"--noise takes FROM:TO in seconds, such as 0:1.5, or a WAV file, and '{text}' is neither.");
        }

        return channels.Among(Recording.Read(noise));
    }

    private Scene Simulated(Invocation run, string path, int seed)
    {
        Option[] forRecordings = [_noise, _positions, _talker, _channels, _frame];
        Require(
            run.Get(_recording).Length == 0 && forRecordings.All(flag => run.Parsed.GetResult(flag) is null),
            $"--simulate builds its own scene, so it cannot go with a recording, --positions, --talker, --noise, --channels or --frame.");
        WavAudio speech = WavFile.Read(path);
        if (speech.Note is { } note)
        {
            run.Terminal.Note(note);
        }

        try
        {
            return PaperScene.Build(speech, seed, run.Cancellation);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{path}: {error.Message}", error);
        }
    }

    private Scene Recorded(Invocation run)
    {
        string[] paths = run.Get(_recording), noise = run.Get(_noise) ?? [];
        Require(paths.Length > 0, $"Give a recording, or --simulate SPEECH.wav. 'meshsolve examples' writes one of each.");
        Require(noise.Length > 0, $"Give --noise: a stretch without speech in seconds, such as 0:1.5, or a WAV file of the noise alone.");
        string positions = run.Get(_positions)
            ?? throw new InvalidInputException(
                "Give --positions: a table of id,x,y in metres, with a row per channel and one for 'talker'.");
        Position? talker = run.Get(_talker) is { } text ? ParseTalker(text) : null;
        var whole = Recording.Read(paths);
        var channels = ChannelChoice.Parse(run.Get(_channels), whole.Channels.Length);
        var geometry = Geometry.Read(positions, talker, _read.From(run.Parsed), channels);
        Recording recording = channels.Of(whole), noiseOnly = ReadNoise(noise, recording, channels);
        foreach (string note in recording.Notes.Union(noiseOnly.Notes))
        {
            run.Terminal.Note(note);
        }

        return RecordedScene.Build(recording, noiseOnly, geometry, run.Get(_frame));
    }
}
