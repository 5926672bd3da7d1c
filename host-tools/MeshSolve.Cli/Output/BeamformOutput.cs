using MeshSolve.Applications.Beamforming;
using MeshSolve.Formats.Sound;
using MeshSolve.Networks;
using MeshSolve.Reports;
using MeshSolve.Reports.Pages;
using static System.FormattableString;

namespace MeshSolve.Cli.Output;

/// <summary>Prints the result of beamform, and saves the enhanced speech.</summary>
internal sealed class BeamformOutput(Terminal terminal, Destination destination, BeamformResult result)
{
    private readonly SolveResult _worst = result.Worst;
    private readonly Stft _stft = result.Scene.Stft;
    private readonly MicrophoneArray _array = result.Scene.Array;

    private string ReferenceMicrophone => _array.Microphones[_array.Reference].Name;

    /// <summary>Returns the exit code.</summary>
    public int Write()
    {
        foreach (string warning in result.Warnings)
        {
            terminal.Warn(warning);
        }

        Summary summary =
            SummaryOutput.Of(_worst, result.Error, " for each batch") with { Facts = [.. Facts()], Warnings = [.. result.Warnings] };
        if (destination.IsJson)
        {
            WriteJson();
        }
        else
        {
            summary.WriteTo(terminal);
        }

        Save();
        destination.Report?.Save(summary, cancellation => BeamformPage.Of(result, cancellation));
        return ExitCode.Of(result.Status);
    }

    private static IEnumerable<(string, string)> Describe(Enhancement enhancement, string microphone)
    {
        if (enhancement.Snr is var (input, output, central))
        {
            string enhanced = Invariant($"{output:0.00} dB enhanced ({central:0.00} dB with a central solver)");
            return [("SNR", Invariant($"{input:0.0} dB at {microphone}, {enhanced}"))];
        }

        Gain gain = enhancement.Gain;
        return
        [
            ("Gain", gain.NetDb is double netDb
                ? Invariant($"about {(int)Math.Round(netDb)} dB, counting distortion of the talker as noise")
                : "unknown, since no speech stands out"),
            ("Noise", Invariant($"{gain.NoiseReductionDb:0.0} dB less than at {microphone}, on noise that was not fitted")),
        ];
    }

    private void WriteJson()
    {
        SnrFigures? snr = result.Enhancement?.Snr;
        terminal.WriteJson(new
        {
            result.Status,
            result.Method,
            _worst.Schedule,
            _worst.Boards,
            result.Rounds,
            result.RoundsToTolerance,
            _worst.Deployment.Tolerance,
            result.Error,
            result.Residual,
            BoardOfMicrophone = Enumerable.Range(0, result.Scene.Array.Count).Select(_worst.Deployment.BoardOf),
            result.Datagrams,
            result.Bytes,
            result.Resends,
            Relaxed = result.Weighting.IsRelaxed,
            result.Weighting.Loading,
            _stft.SampleRateHz,
            _stft.FrameSamples,
            _stft.Bins,
            Batches = result.Batches.Count,
            result.BoardBytes,
            ReferenceMicrophone,
            InputSnrDb = snr?.InputDb,
            OutputSnrDb = snr?.OutputDb,
            CentralSnrDb = snr?.CentralDb,
            result.Enhancement?.Gain.NoiseReductionDb,
            result.Enhancement?.Gain.DistortionDb,
            GainDb = result.Enhancement?.Gain.NetDb,
            BatchResults = result.Batches.Zip(result.Results, (batch, solve) =>
                new { Bins = batch.Bins.Count, solve.Status, solve.Choice, solve.Rounds, solve.RoundsToTolerance, solve.Error }),
            _worst.MissingBoards,
            _worst.Advice,
            result.Warnings,
        });
        if (_worst.Advice is { } advice)
        {
            terminal.Note(advice);
        }
    }

    private IEnumerable<(string, string)> Facts()
    {
        foreach (var fact in result.Enhancement is { } enhancement ? Describe(enhancement, $"microphone {ReferenceMicrophone}") : [])
        {
            yield return fact;
        }

        int batches = result.Batches.Count;
        yield return ("Weights", result.Weighting.IsRelaxed
            ? "MVDR, relaxed until it is walk-summable"
            : Invariant($"MVDR with a loading of {result.Weighting.Loading}"));
        yield return ("Bins", $"{Words.Count(_stft.Bins)} ({_stft.FrameSamples}-sample frames at {Words.Count(_stft.SampleRateHz)} Hz), " +
            $"in {batches} {(batches == 1 ? "batch" : "batches")} of at most {Words.Size(result.BoardBytes)} a board");
        yield return ("Method", batches == 1 ? _worst.Choice : result.Method);
        yield return ("Boards", $"{_worst.Boards}, {Words.Of(_worst.Schedule)}");
        if (result.Status != SolveStatus.Unreachable)
        {
            string toTolerance = result.RoundsToTolerance is long rounds ? $" ({Words.Count(rounds)} to the tolerance)" : "";
            yield return ("Rounds", $"{Words.Count(result.Rounds)} in all{toTolerance}");
            string resends = Words.Count(result.Resends, "resend");
            yield return ("Traffic", $"{Words.Count(result.Datagrams, "datagram")}, {Words.Size(result.Bytes)}, {resends}");
        }
    }

    private void Save()
    {
        if (destination.OutPath is not { } path)
        {
            if (!destination.IsJson && result.Enhancement is not null)
            {
                terminal.Note("Add --out FILE.wav to save the enhanced speech.");
            }
        }
        else if (result.Enhancement is { } enhancement)
        {
            WavFile.Write(path, _stft.SampleRateHz, enhancement.Output);
            terminal.Note($"Saved {path}{(_worst.Advice is null ? "" : ", although the weights are not within the tolerance")}.");
        }
        else
        {
            terminal.Note($"There are no weights worth using, so {path} was left alone.");
        }
    }
}
