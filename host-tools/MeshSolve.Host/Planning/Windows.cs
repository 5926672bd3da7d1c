using MeshSolve.Core;
using MeshSolve.Numerics;

namespace MeshSolve.Planning;

/// <summary>Sizes the window that boards judge their progress by: the rounds for half a decade of error.</summary>
internal static class Windows
{
    public const int Shortest = 2;

    /// <summary>A method that blows up should be noticed soon.</summary>
    private const int WhenDiverging = 10;

    /// <summary>A dry run that got no further than this says little about the final rate.</summary>
    private const double TellingError = 0.03;

    /// <summary>A gauge is good to 6%, and takes a complex value's parts one by one.</summary>
    private const double GaugeSlack = 1.6;

    /// <summary>For an error that shrinks by the factor e every 1 / <paramref name="rate"/> rounds.</summary>
    public static int ForRate(double rate) => ForDecade(Math.Log(10) / rate);

    /// <summary>Chebyshev's error shrinks by (√κ − 1) / (√κ + 1) each round; this is minus the logarithm of that.</summary>
    public static double ChebyshevRate(double low, double high) => 2 * Math.Atanh(Math.Sqrt(low / high));

    public static double ChebyshevRate(Spectrum spectrum) => ChebyshevRate(spectrum.Low, spectrum.High);

    /// <summary>From the slower of the dry run's last decade and its average one, or from a known rate if it got nowhere.</summary>
    public static int ForTrial(Trial trial, Func<double> slowestRate)
    {
        if (trial.HasDiverged)
        {
            return WhenDiverging;
        }

        // Three times the least error is clear of any floor.
        double reached = trial.RoundsToTolerance is null ? 3 * trial.LeastError : trial.Tolerance;
        if ((trial.RoundsToTolerance is null && reached > TellingError) || trial.RoundsTo(reached) is not int rounds)
        {
            return ForRate(slowestRate());
        }

        double lastDecade = rounds - (trial.RoundsTo(10 * reached) ?? 0);
        return ForDecade(Math.Max(lastDecade, rounds / Math.Max(1, -Math.Log10(reached))));
    }

    /// <summary>
    /// Widens a window until the dry run's error, while above the tolerance, always changes by enough to keep the boards going. It stands
    /// still, for one, until the first news reaches a row whose small diagonal magnifies it.
    /// </summary>
    public static int PastPlateaus(Trial trial, int window, int multiple = 1)
    {
        double Error(int round) => trial.Errors[round - 1];
        bool Misleads(int end) => Error(end) > trial.Tolerance
            && 2 * Math.Abs(Error(end) - Error(end - window)) <= GaugeSlack * trial.Tolerance * (1 + Error(end));

        int rounds = trial.RoundsToTolerance ?? 0;
        while (Enumerable.Range(2, Math.Max((rounds / window) - 1, 0)).Any(windows => Misleads(windows * window)))
        {
            window += multiple * (1 + (window / multiple / 4));
        }

        return window;
    }

    /// <summary>
    /// The same without a dry run, where an error can grow by <paramref name="spread"/> on its way to another row. Boards stop two windows
    /// after the errors that they see are small enough, so in two windows all errors must shrink by that much.
    /// </summary>
    public static int ForSpread(int window, double spread) =>
        (int)Math.Min(Math.Ceiling(window * Math.Max(1, Math.Log(spread, 3) / 2)), Limits.MaxRounds);

    public static int RoundsTo(double tolerance, int window) => (int)Math.Min(2.0 * window * -Math.Log10(tolerance), int.MaxValue);

    /// <summary>About when the boards would stop.</summary>
    public static long RoundsToStop(Plan plan) => (plan.ExpectedRounds ?? int.MaxValue) + (3L * plan.WindowRounds);

    private static int ForDecade(double rounds) => (int)Math.Clamp(Math.Ceiling(rounds / 2), Shortest, Limits.MaxRounds);
}
