using System.Globalization;
using System.Numerics;
using System.Text.Json;
using MeshSolve.Reports;

namespace MeshSolve.Cli.Output;

/// <summary>How values read in the terminal.</summary>
internal static class Words
{
    public const string None = "–";

    private const int ValuesShown = 6;

    /// <summary>As in JSON and on the command line: MaxRounds is "max-rounds".</summary>
    public static string Of(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static string Count(long? count) => count is long known ? Numerals.Whole(known) : None;

    public static string Count(long count, string noun) => Plural.Of(count, noun);

    /// <summary>An error or a tolerance.</summary>
    public static string Small(double value) =>
        value == 0 ? "0" : double.IsFinite(value) ? value.ToString("0.#e0", CultureInfo.InvariantCulture) : "not finite";

    public static string Number(Complex value) => value.Imaginary == 0
        ? Number(value.Real)
        : $"{Number(value.Real)}{(value.Imaginary < 0 ? '-' : '+')}{Number(Math.Abs(value.Imaginary))}i";

    public static string Number(double value) => double.IsNaN(value) ? None : value.ToString("g6", CultureInfo.InvariantCulture);

    public static string Preview<T>(IReadOnlyList<T> values, Func<T, string> show) =>
        string.Join(", ", values.Take(ValuesShown).Select(show))
        + (values.Count > ValuesShown ? $", … ({Count(values.Count)} in all)" : "");

    public static string Size(long bytes) => bytes switch
    {
        < 1_000 => $"{bytes} B",
        < 1_000_000 => FormattableString.Invariant($"{bytes / 1e3:0.#} kB"),
        _ => FormattableString.Invariant($"{bytes / 1e6:0.#} MB"),
    };
}
