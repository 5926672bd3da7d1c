using System.Globalization;

namespace MeshSolve.Experiments;

/// <summary>What an experiment found, as plain data for the terminal, JSON and reports.</summary>
/// <param name="Name">The experiment's name on the command line.</param>
/// <param name="Paper">Where it comes from.</param>
/// <param name="Title">Its place in the paper, and its subject.</param>
/// <param name="Notes">The set-up, how it departs from the paper, and what the methods ran on.</param>
/// <param name="Tables">The measurements.</param>
/// <param name="Figures">The measurements as curves.</param>
/// <param name="Claims">What the paper says, beside what was measured.</param>
internal sealed record ExperimentResult(
    string Name,
    Paper Paper,
    string Title,
    IReadOnlyList<string> Notes,
    IReadOnlyList<ResultTable> Tables,
    IReadOnlyList<Figure> Figures,
    IReadOnlyList<Claim> Claims);

/// <param name="Statement">The paper's claim in this project's words, exact enough to check.</param>
/// <param name="Measured">The figures that decide it.</param>
/// <param name="Held">Whether they bear it out.</param>
internal sealed record Claim(string Statement, string Measured, bool Held)
{
    /// <summary>A claim that holds only if every case passes.</summary>
    public static Claim ForAll<T>(string statement, IReadOnlyCollection<T> cases, string noun, Func<T, bool> passes, string detail = "")
    {
        int passed = cases.Count(passes);
        string measured = $"true for {passed} of {cases.Count} {noun}{(detail.Length > 0 ? "; " : "")}{detail}";
        return new Claim(statement, measured, passed > 0 && passed == cases.Count);
    }
}

/// <summary>Rows of cells under headers. A cell is a string, an int or a double.</summary>
internal sealed record ResultTable(string Caption, IReadOnlyList<string> Headers, IReadOnlyList<object[]> Rows)
{
    public static string Show(object cell) => cell switch
    {
        int count => count.ToString("N0", CultureInfo.InvariantCulture),
        double value and not 0 and > -1e-3 and < 1e-3 => value.ToString("0.0e0", CultureInfo.InvariantCulture),
        double value => value.ToString("0.####", CultureInfo.InvariantCulture),
        _ => (string)cell,
    };

    /// <summary>With '>' before those of columns that hold numbers, which aligns them right.</summary>
    public string[] AlignedHeaders() =>
        [.. Headers.Select((header, column) => Rows.All(row => row[column] is string) ? header : $">{header}")];
}

internal sealed record Figure(string Caption, Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    public static Figure OfErrors(string caption, IEnumerable<Series> series) =>
        new(caption, new Axis("Round"), new Axis("Error", IsLog: true), [.. series]);

    public static Figure OfRounds(string caption, string quantity, IEnumerable<Series> series) =>
        new(caption, new Axis(quantity), new Axis("Rounds", IsLog: true), [.. series]);
}

internal sealed record Axis(string Label, bool IsLog = false);

/// <summary>One curve. Its points are finite, and it may have none.</summary>
internal sealed record Series(string Label, IReadOnlyList<Point> Points)
{
    public const int MaxPoints = 200;

    /// <summary>Leaves out what cannot be drawn, and thins a long curve evenly.</summary>
    public static Series Of(string label, IEnumerable<Point> points)
    {
        Point[] drawable = [.. points.Where(point => double.IsFinite(point.Y) && point.Y > 0)];
        int stride = 1 + (drawable.Length / MaxPoints);
        return new Series(label, [.. drawable.Where((_, index) => index % stride == 0 || index == drawable.Length - 1)]);
    }
}

internal readonly record struct Point(double X, double Y);
