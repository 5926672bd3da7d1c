using System.Numerics;
using MeshSolve.Formats.Tables;
using MeshSolve.Planning;
using MeshSolve.Problems;
using static System.FormattableString;

namespace MeshSolve.Applications.Sensors;

/// <summary>
/// A problem with one real reading for each sensor of a network, or NaN for none. Such a sensor still relays, and gets an answer.
/// </summary>
internal abstract class SensorProblem : Problem, IPlansItself, IDivisible
{
    public const double LargestReading = 1e100;

    private const int SensorsNamed = 8;

    /// <exception cref="InvalidInputException">A reading is absurdly large, or a part of the network has none.</exception>
    protected SensorProblem(SensorNetwork network, IEnumerable<double> readings)
    {
        Network = network;
        Values = [.. readings];
        ArgumentOutOfRangeException.ThrowIfNotEqual(Values.Length, network.Ids.Count, nameof(readings));
        if (Array.FindIndex(Values, reading => Math.Abs(reading) > LargestReading) is >= 0 and var row)
        {
            throw new InvalidInputException(Invariant(
                $"The reading of sensor {TextFile.Quote(network.Ids[row])} is {Values[row]}, beyond the limit of ±1e100."));
        }

        Missing = [.. Enumerable.Range(0, Values.Length).Where(row => double.IsNaN(Values[row]))];
        Readings = Array.ConvertAll(Values, value => (Complex)(double.IsNaN(value) ? 0 : value));
        RequireReadingInEveryPart();
    }

    /// <summary>The ids, links and positions.</summary>
    public SensorNetwork Network { get; }

    /// <summary>The readings as they were given.</summary>
    public double[] Values { get; }

    /// <summary>The rows without a reading.</summary>
    public IReadOnlyList<int> Missing { get; }

    public override SparseMatrix Couplings => Network.Graph;

    public override Complex[] Readings { get; }

    public override string RowNoun => "sensor";

    public override IReadOnlyList<string> Ids => Network.Ids;

    public override bool HasReading(int row) => !double.IsNaN(Values[row]);

    public override IEnumerable<string> WarningsOn(Complex[] readings)
    {
        var (rows, low, high) = FarReadings.Find(WithGaps(readings));
        if (rows.Length > 0)
        {
            string named = string.Join(
                ", ", rows.Take(SensorsNamed).Select(row => Invariant($"{Network.Ids[row]} ({readings[row].Real:G6})")));
            string more = rows.Length > SensorsNamed ? $" and {rows.Length - SensorsNamed} more" : "";
            yield return $"{(rows.Length == 1 ? $"Sensor {named} reads" : $"Sensors {named}{more} read")} far outside the others' "
                + Invariant($"{low:G6} to {high:G6}. If a value is a fault code, list it in --missing.");
        }
    }

    /// <summary>Other readings for the same sensors, with NaN where a sensor has none.</summary>
    public double[] WithGaps(IEnumerable<Complex> readings) =>
        [.. readings.Select((value, row) => HasReading(row) ? value.Real : double.NaN)];

    public Plan Choose(SolveOptions options, Site site, CancellationToken cancellation)
    {
        foreach (SensorInput sensor in site.Sensors)
        {
            OptionRules.Require(
                HasReading(sensor.Row),
                $"The reading of {NameOf(sensor.Row)} is missing, but it has an analog input. Give it any value to start from.");
        }

        return PlanFor(options, site, cancellation);
    }

    public Problem Restrict(int[] rows, IEnumerable<(int A, int B)> links) =>
        Over(new SensorNetwork([.. rows.Select(row => Ids[row])], links), rows.Select(row => Values[row]));

    /// <summary>The same question about other sensors.</summary>
    protected abstract Problem Over(SensorNetwork network, IEnumerable<double> readings);

    protected abstract Plan PlanFor(SolveOptions options, Site site, CancellationToken cancellation);

    protected static double[] RealParts(Complex[] values) => Array.ConvertAll(values, value => value.Real);

    private void RequireReadingInEveryPart()
    {
        OptionRules.Require(Missing.Count < Values.Length, $"No sensor has a reading.");
        int[] partOf = Network.Parts.OfRow;
        if (Missing.CountBy(row => partOf[row]).Where(gaps => gaps.Value == Network.Parts.Sizes[gaps.Key]).ToArray() is [var blind, ..])
        {
            throw new InvalidInputException(
                $"Sensor {TextFile.Quote(Network.Ids[Array.IndexOf(partOf, blind.Key)])} has no reading, and no path to a sensor that has "
                + $"one. The network is not connected. {Network.DescribeParts()}");
        }
    }
}
