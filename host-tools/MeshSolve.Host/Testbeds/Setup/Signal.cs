using System.Globalization;

namespace MeshSolve.Testbeds.Setup;

/// <summary>
/// What the file of an analog input holds, on a board that is a process: counts such as <c>2000</c>, or counts that drift, such as
/// <c>2000 swing 300 period 60 delay 15</c>. That is a sine of the wall clock, with times in seconds.
/// </summary>
internal readonly record struct Signal(double Counts, double Swing = 0, double PeriodSeconds = 1, double DelaySeconds = 0)
{
    /// <summary>Text that is no signal gives NaN counts, like a broken input.</summary>
    public static Signal Parse(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) switch
    {
        [var counts] => new(Number(counts)),
        [var counts, "swing", var swing, "period", var period] => new(Number(counts), Number(swing), Number(period)),
        [var counts, "swing", var swing, "period", var period, "delay", var delay] =>
            new(Number(counts), Number(swing), Number(period), Number(delay)),
        _ => new(double.NaN),
    };

    /// <summary>A drift is in whole counts, as a converter's are.</summary>
    public double At(DateTime time) =>
        Counts + Math.Round(Swing * Math.Sin(Math.Tau * ((time - DateTime.UnixEpoch).TotalSeconds - DelaySeconds) / PeriodSeconds));

    public override string ToString() =>
        FormattableString.Invariant($"{Counts:0} swing {Swing:0} period {PeriodSeconds:0.#} delay {DelaySeconds:0.#}");

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
