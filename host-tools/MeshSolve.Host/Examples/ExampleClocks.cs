using MathNet.Numerics.Distributions;
using MeshSolve.Formats;
using static System.FormattableString;

namespace MeshSolve.Examples;

/// <summary>
/// The offsets of twelve clocks, in milliseconds. One has a GPS receiver, and neighbours on a grid measure their differences by radio.
/// One of those exchanges was held up.
/// </summary>
internal static class ExampleClocks
{
    public const string Delayed = "c7-c6";

    private const int Count = 12, Width = 4;
    private const double GpsSigmaMs = 0.001, RadioSigmaMs = 0.05, DelayMs = 0.6, SpreadMs = 40;

    /// <summary>The truth.</summary>
    public static IReadOnlyList<double> OffsetsMs { get; } = [.. Normal.Samples(new Random(1), 0, SpreadMs).Take(Count)];

    /// <summary>Each measures one clock less another, or less true time.</summary>
    private static IEnumerable<(string Id, int Clock, int? Less)> Measurements =>
    [
        ("gps", 0, null),
        .. from one in Enumerable.Range(0, Count)
           from two in Enumerable.Range(one + 1, Count - one - 1)
           where Math.Abs((two % Width) - (one % Width)) <= 1 && (two / Width) - (one / Width) <= 1
           select ($"c{two + 1}-c{one + 1}", two, (int?)one),
    ];

    public static void WriteModel(string path) => OutputFile.WriteText(path, writer =>
    {
        int[] clocks = [.. Enumerable.Range(0, Count)];
        writer.WriteLine($"id,{string.Join(',', clocks.Select(clock => $"c{clock + 1}"))}");
        foreach (var (id, measured, less) in Measurements)
        {
            writer.WriteLine($"{id},{string.Join(',', clocks.Select(clock => clock == measured ? "1" : clock == less ? "-1" : "0"))}");
        }
    });

    public static void WriteMeasurements(string path) => OutputFile.WriteText(path, writer =>
    {
        var random = new Random(2);
        writer.WriteLine("id,value,sigma");
        foreach (var (id, clock, less) in Measurements)
        {
            var (truth, sigma) = less is int other ? (OffsetsMs[clock] - OffsetsMs[other], RadioSigmaMs) : (OffsetsMs[clock], GpsSigmaMs);
            writer.WriteLine(Invariant($"{id},{Normal.Sample(random, truth, sigma) + (id == Delayed ? DelayMs : 0):0.000},{sigma}"));
        }
    });
}
