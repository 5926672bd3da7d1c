using MeshSolve.Applications.Beamforming;
using MeshSolve.Formats.Sensors;
using MeshSolve.Reports.Drawing;
using MeshSolve.Reports.Panels;

namespace MeshSolve.Reports.Pages;

/// <summary>The page of beamform.</summary>
internal static class BeamformPage
{
    private const int MostCurves = 7;
    private const double RangeDb = 60;

    public static Html Of(BeamformResult result, CancellationToken cancellation)
    {
        // Every board talks to every other, so along a row of microphones the links would hide one another.
        var boards = Map.Circle(result.Scene.Array.Count);
        return Blocks.Panels(
        [
            .. result.Enhancement is { } enhancement ? Spectrograms(result.Scene, enhancement, cancellation) : [],
            Errors(result, cancellation),
            Room(result.Scene),
            .. TrafficPanels.Of("Traffic per link, over all batches", result.Results, boards),
        ]);
    }

    private static Html[] Spectrograms(Scene scene, Enhancement enhancement, CancellationToken cancellation)
    {
        Spectrogram before = new(scene.Stft, enhancement.Input, cancellation), after = new(scene.Stft, enhancement.Output, cancellation);
        var scale = new ColourScale("Power (dB)", -RangeDb, 0);
        double peakDb = Math.Max(before.PeakDb, after.PeakDb);
        Html Panel(string caption, Spectrogram spectrogram, string note) => Blocks.Panel(
            caption,
            Html.Join(spectrogram.Draw(scale, peakDb), scale.Key),
            note,
            spectrogram.IsSampled ? "The sound is long, so each column averages a sample of its frames." : null);

        string reference = scene.Array.Microphones[scene.Array.Reference].Name;
        return
        [
            Panel($"Before: microphone {reference}", before, "0 dB is the loudest spot in either picture."),
            Panel("After: the enhanced speech", after, "Filtered with the boards' weights, and drawn on the same scale."),
        ];
    }

    private static Html Errors(BeamformResult result, CancellationToken cancellation)
    {
        SolveResult worst = result.Worst;
        int count = result.Results.Count, stride = count <= MostCurves ? 1 : ((count - 1) / (MostCurves - 1)) + 1;
        (string, SolveResult)[] runs =
        [
            .. result.Results.Index()
                .Where(batch => batch.Index % stride == 0 || ReferenceEquals(batch.Item, worst))
                .Select(batch => ($"batch {batch.Index + 1} ({batch.Item.Method})", batch.Item)),
        ];
        string? note = runs.Length < count ? $"{runs.Length} of {Numerals.Whole(count)} batches are drawn." : null;
        return ErrorPanel.Of(runs, cancellation, note);
    }

    private static Html Room(Scene scene)
    {
        const string Caption = "The microphones, from above";
        const double Radius = 5;
        (string Label, string Name, Position At, string Fill)[] things =
        [
            .. scene.Array.Microphones.Select((microphone, board) =>
                (microphone.Name, $"microphone {microphone.Name}: board {board}", microphone.Position, Palette.Blue)),
            ("", "talker", scene.Talker, Palette.Green),
            .. scene.NoiseSources.Select(source => ("", "noise source", source, Palette.Faint)),
        ];
        if (Map.Of(things.Select(thing => thing.At)) is not { } map)
        {
            return Blocks.Panel(Caption, Html.Empty, "Seen from above, the microphones and the talker are all on one spot.");
        }

        Html drawing = map.Draw(
            Caption,
            map.Dots(thing => things[thing].Fill, thing => things[thing].Name, Radius),
            map.Rings([scene.Array.Reference], Radius),
            map.Labels(things.Take(scene.Array.Count).Select(thing => thing.Label), Radius + 3));
        Html legend = Legend.Of(
            Legend.Dot(Palette.Blue, "microphone"),
            Legend.Dot("none", "reference", Palette.Vermilion),
            Legend.Dot(Palette.Green, "talker"),
            scene.NoiseSources.Count > 0 ? Legend.Dot(Palette.Faint, "noise source") : null);
        return Blocks.Panel(Caption, Html.Join(drawing, legend), "Their boards are numbered from 0, in the order of the channels.");
    }
}
