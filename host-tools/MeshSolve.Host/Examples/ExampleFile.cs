using System.Numerics;
using MeshSolve.Applications.Sensors;
using MeshSolve.Formats.Matrices;
using MeshSolve.Formats.Sound;
using MeshSolve.Problems;

namespace MeshSolve.Examples;

/// <summary>An input that the project generates, the same every time. host-tools/examples holds a copy of each text file.</summary>
/// <param name="Name">The file's name.</param>
/// <param name="Description">What it holds.</param>
/// <param name="Write">Writes it to a path.</param>
internal sealed record ExampleFile(string Name, string Description, Action<string> Write)
{
    private const int GridSide = 10;

    public static IReadOnlyList<ExampleFile> All { get; } =
    [
        Matrix("grid.mtx", "A 10 x 10 sensor grid, I + 5 L. It is walk-summable, so every method solves it.", Grid),
        new("grid-rhs.mtx", "Readings for grid.mtx.", path => MatrixMarketWriter.Write(path, GridReadings(), "Readings between 0 and 2.")),
        Matrix("cycle.mtx", "Four rows, positive definite but not walk-summable. Min-sum fails on it.", Cycle),
        new("sensors.csv", "48 thermometers across a step of 6 degrees. Sensor s18 is broken.", ExampleField.WriteReadings),
        new("links.csv", "Links between the neighbours in sensors.csv.", ExampleField.WriteLinks),
        new("clocks-model.csv", "For estimate: which of 12 clocks each measurement in clocks.csv compares.", ExampleClocks.WriteModel),
        new("clocks.csv", $"Their differences in ms. The exchange {ExampleClocks.Delayed} was held up.", ExampleClocks.WriteMeasurements),
        Sound("voice.wav", "A synthetic voice, for beamform --simulate.", () => ExampleSounds.Voice()),
        Sound("recording.wav", "That voice in noise at six microphones, after 1.5 s of noise alone.", () => ExampleSounds.Recording()),
        new("microphones.csv", "The positions of the microphones and the talker in recording.wav.", ExampleSounds.WritePositions),
    ];

    private static ExampleFile Sound(string name, string description, Func<WavAudio> sound) =>
        new(name, description, path => WavFile.Write(path, ExampleSounds.SampleRateHz, sound().Channels));

    private static ExampleFile Matrix(string name, string description, Func<SparseMatrix> matrix) =>
        new(name, description, path => MatrixMarketWriter.Write(path, matrix(), description));

    private static SparseMatrix Grid() =>
        ProblemGenerator.Averaging(GridSide * GridSide, ProblemGenerator.GridLinks(GridSide, GridSide), alpha: 5);

    private static Complex[] GridReadings() =>
        [.. ProblemGenerator.Readings(GridSide * GridSide, new Random(1)).Select(reading => Math.Round(reading.Real, 3))];

    private static SparseMatrix Cycle() =>
        SparseMatrix.FromRows([1, -0.45, 0.45, 0.45], [-0.45, 1, 0.45, 0], [0.45, 0.45, 1, 0.45], [0.45, 0, 0.45, 1]);
}
