using System.Numerics;
using MeshSolve.Core.Methods;
using MeshSolve.Numerics;
using MeshSolve.Planning;
using MeshSolve.Planning.Trees;
using MeshSolve.Problems;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Applications.Sensors;

/// <summary>Every sensor is to end with the mean of all readings.</summary>
/// <remarks>
/// Boards take the mean over all rows, in which a missing reading is a zero. The scale, applied on the way in and out, makes up for those.
/// </remarks>
internal sealed class AverageProblem : SensorProblem
{
    /// <summary>A mean below this share of the largest reading is mostly rounding, as in 0.1 + 0.2 − 0.3, and counts as zero.</summary>
    private const double NegligibleMean = 1e-11;

    private const double VisitsPerTrial = 6e7;

    /// <exception cref="InvalidInputException">The network is not connected, or a reading is out of range.</exception>
    public AverageProblem(SensorNetwork network, IEnumerable<double> readings)
        : base(network, readings)
    {
        if (network.Parts.Count > 1)
        {
            throw new InvalidInputException($"The network is not connected, so no sensor can learn the mean. {network.DescribeParts()}");
        }

        Scale = [.. Enumerable.Repeat(Math.Sqrt((double)Size / (Size - Missing.Count)), Size)];
    }

    public override double[] Scale { get; }

    public override string ReferenceName => "the mean of the readings";

    /// <summary>The verified mean of all that answered. Null if there is none, or survivors have split and have one each.</summary>
    public static double? MeanIn(SolveResult result) =>
        (result.Parts is [] ? [0] : result.Parts.Select(part => part[0])).Select(row => MeanAt(result, row)).OfType<double>().ToArray()
            is [var mean] ? mean : null;

    /// <summary>What one sensor holds. Averaging the estimates would give the mean even if the boards had done nothing.</summary>
    public static double? MeanAt(SolveResult result, int row) =>
        result.Status == SolveStatus.Converged && !Complex.IsNaN(result.X[row]) ? result.X[row].Real : null;

    public override Complex[] Reference(Complex[] readings)
    {
        double mean = Mean(WithGaps(readings));
        return [.. Enumerable.Repeat<Complex>(Math.Abs(mean) > NegligibleMean * ErrorNorm.Denominator(readings) ? mean : 0, Size)];
    }

    /// <summary>The equations are L x = 0 and mean(x) = mean(y).</summary>
    public override double Residual(Complex[] x, Complex[] readings)
    {
        double disagreement = Couplings.Multiply(x).Select((others, row) => (others + (Couplings.Degree(row) * x[row])).Magnitude).Max();
        return Math.Max(disagreement, Math.Abs(Mean(RealParts(x)) - Mean(WithGaps(readings))))
            / ErrorNorm.Denominator(readings);
    }

    protected override Problem Over(SensorNetwork network, IEnumerable<double> readings) => new AverageProblem(network, readings);

    protected override Plan PlanFor(SolveOptions options, Site site, CancellationToken cancellation) => options.Survive is not null
        ? new SurvivalPlanner(options, site, cancellation).ForMean(this)
        : new TreePlanner(this, options, site, cancellation).ForMean(() => Iterative(options, cancellation));

    private Plan Iterative(SolveOptions options, CancellationToken cancellation)
    {
        Check(options);
        var spectrum = Spectrum.OfLaplacian(Couplings, cancellation);
        double rate = Windows.ChebyshevRate(spectrum);
        var plan = new Plan(ExactMean.Kind(), spectrum.Low, spectrum.High) { WindowRounds = Windows.ForRate(rate) };

        // The error starts at the size of the readings, and is measured against their mean.
        double shrink = options.Tolerance * Math.Min(1, ErrorNorm.Denominator(Solution) / ErrorNorm.Denominator(Readings));
        int bound = (int)Math.Min(Math.Ceiling(Math.Log(2 / shrink) / rate) + 2, int.MaxValue / 4);
        Trial? trial = bound <= DryRun.RoundsFor(this, VisitsPerTrial)
            ? DryRun.Try(this, plan, options.Tolerance, 3 * bound, cancellation)
            : null;
        int rounds = trial?.RoundsToTolerance ?? bound;
        return plan with
        {
            Trial = trial,
            ExpectedRounds = rounds,
            Reason = $"{plan.Label}: chebyshev on the links' Laplacian, which keeps the sum of the readings",
        };
    }

    /// <summary>Of the values that are not NaN. Summed with compensation, since readings may nearly cancel.</summary>
    private static double Mean(double[] values)
    {
        values = Array.FindAll(values, value => !double.IsNaN(value));
        CompensatedSum sum = default;
        foreach (double value in values)
        {
            sum.AddProduct(1, value);
        }

        return sum.Value.Real / values.Length;
    }

    private static void Check(SolveOptions options)
    {
        const string Alternative =
            "For the papers' averaging, which nears the mean as α grows and takes every method, use smooth --alpha A.";
        MethodKind? named = MethodNames.Parse(options.Method);
        Require(
            named is null || options.Names("chebyshev") || options.Names("mean"),
            $"{named?.Name} cannot give the exact mean: leave --method out. {Alternative}");
        Require(options.Schedule == Schedule.Lockstep, $"The exact mean works in lockstep only. {Alternative}");
        Require(
            (options.S ?? options.Eta ?? options.Low ?? options.High) is null && !options.DoubleLoop && !options.Variances,
            $"The exact mean takes none of --s, --eta, --low, --high, --double-loop and --variances. {Alternative}");
    }
}
