using System.Numerics;
using MeshSolve.Formats;
using MeshSolve.Formats.Matrices;
using MeshSolve.Formats.Tables;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Applications.Estimation;

/// <summary>z = H x + noise, as the user gave it.</summary>
/// <param name="Unknowns">The length of x.</param>
/// <param name="Measurements">The rows of H, with their values.</param>
internal sealed record MeasurementModel(int Unknowns, Equation[] Measurements)
{
    private const int NamesShown = 12;

    public string[]? UnknownIds { get; init; }

    public string[]? MeasurementIds { get; init; }

    /// <summary>False if every variance is 1 for want of a better.</summary>
    public bool HasVariances { get; init; } = true;

    /// <summary>The unknowns that are held at 0.</summary>
    public int[] Grounded { get; init; } = [];

    public static MeasurementModel Of(Measurements file)
    {
        var terms = file.Model.Entries().ToLookup(entry => entry.Row, entry => (entry.Column, entry.Value));
        return new(file.Model.Columns, [.. file.Values.Select((value, row) => Equation.Of(terms[row], value, file.Variances?[row] ?? 1))])
        {
            UnknownIds = file.Model.ColumnNames is { } names && RowLabels.AreNames(names) ? names : null,
            MeasurementIds = file.Ids,
            HasVariances = file.Variances is not null,
        };
    }

    /// <summary>From the library's arguments. Measurements and unknowns count from 0, in messages too.</summary>
    /// <exception cref="InvalidInputException">They do not go together.</exception>
    public static MeasurementModel Indexed(
        (int Measurement, int Unknown, double Coefficient)[] entries, IReadOnlyList<double> values, IReadOnlyList<double>? variances)
    {
        static string[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(index => $"{index}")];
        Require((variances ?? values).Count == values.Count, $"There are {values.Count} values, but {variances?.Count} variances.");
        foreach (var (row, column, _) in entries)
        {
            Require(row >= 0 && row < values.Count, $"The model has a measurement {row}, but there are {values.Count} values.");
            Require(column is >= 0 and < InputLimits.Rows, $"Unknowns count from 0 to {InputLimits.Rows - 1}, and cannot be {column}.");
        }

        var terms = entries.ToLookup(entry => entry.Measurement, entry => (entry.Unknown, (Complex)entry.Coefficient));
        int unknowns = entries.Select(entry => entry.Unknown + 1).DefaultIfEmpty().Max();
        return new(unknowns, [.. values.Select((value, row) => Equation.Of(terms[row], value, variances?[row] ?? 1))])
        {
            UnknownIds = Numbers(unknowns),
            MeasurementIds = Numbers(values.Count),
            HasVariances = variances is not null,
        };
    }

    /// <summary>
    /// What is solved: each measurement in its place, and then an equation for each grounded unknown. A missing measurement has no terms,
    /// and none has a grounded unknown.
    /// </summary>
    /// <exception cref="InvalidInputException">A number is out of range.</exception>
    public Equation[] Equations()
    {
        Require(Unknowns > 0, $"The model has no unknowns.");
        Require(Measurements.Any(row => !row.IsMissing), $"No measurement has a value.");
        return [.. Measurements.Select(Checked), .. Grounded.Select(column => new Equation([column], [1], 0, 1))];
    }

    public string MeasurementName(int row) => MeasurementNames([row]);

    public string MeasurementNames(IReadOnlyList<int> rows) => Names("measurement", MeasurementIds, rows);

    public string UnknownNames(IReadOnlyList<int> columns) => Names("unknown", UnknownIds, columns);

    /// <summary>Such as "unknowns 3, 4 and 9".</summary>
    private static string Names(string noun, string[]? ids, IReadOnlyList<int> indices)
    {
        string[] names = [.. indices.Take(NamesShown).Select(index => ids?[index] ?? $"{index + 1}")];
        return indices.Count == 1 ? $"{noun} {names[0]}"
            : indices.Count > NamesShown ? $"{noun}s {string.Join(", ", names)} and {indices.Count - NamesShown} more"
            : $"{noun}s {string.Join(", ", names[..^1])} and {names[^1]}";
    }

    private Equation Checked(Equation row, int index)
    {
        string? fault = row.IsMissing ? null
            : !Complex.IsFinite(row.Value) || !Array.TrueForAll(row.Coefficients, Complex.IsFinite) ? "has a number that is not finite"
            : !(row.Variance > 0 && double.IsNormal(row.Variance)) ? "needs a finite variance above zero; give an exact one a small one"
            : null;
        return fault is not null ? throw new InvalidInputException($"The {MeasurementName(index)} {fault}.")
            : row.IsMissing ? new Equation([], [], 0, 1)
            : Grounded.Length == 0 ? row
            : Equation.Of(row.Columns.Zip(row.Coefficients).Where(term => !Grounded.Contains(term.First)), row.Value, row.Variance);
    }
}
