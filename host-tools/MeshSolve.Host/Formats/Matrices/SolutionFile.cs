using System.Globalization;
using System.Numerics;
using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Matrices;

/// <summary>Writes a solution as .mtx or .csv, by the file's extension.</summary>
internal static class SolutionFile
{
    /// <summary>Checks the extension, and all that <see cref="OutputFile.Check"/> does.</summary>
    public static void Check(string path, params IEnumerable<string?> inputs)
    {
        OutputFile.Check(path, inputs);
        _ = IsCsv(path);
    }

    /// <summary>Writes one solution. CSV also gets the <paramref name="extras"/>, as columns beside it.</summary>
    public static void Write(
        string path, Complex[] x, IReadOnlyList<string>? ids = null, IReadOnlyDictionary<string, double[]>? extras = null) =>
        Write(path, [x], [""], ids, extras);

    /// <summary>Writes a column for each solution, under its title.</summary>
    public static void Write(
        string path, Complex[][] solutions, string[] titles, IReadOnlyList<string>? ids,
        IReadOnlyDictionary<string, double[]>? extras = null)
    {
        if (!IsCsv(path))
        {
            MatrixMarketWriter.Write(path, solutions, ids?.Select((id, row) => $"row {row + 1}: {id}") ?? []);
            return;
        }

        bool isComplex = solutions.Any(x => x.Any(value => value.Imaginary != 0));
        List<(string Name, Func<int, double> At)> columns = [];
        foreach (var (x, title) in solutions.Zip(titles))
        {
            columns.Add((isComplex ? $"{title} real".Trim() : title is "" ? "value" : title, row => x[row].Real));
            columns.AddRange(isComplex ? [($"{title} imag".Trim(), row => x[row].Imaginary)] : []);
        }

        columns.AddRange(extras?.Select(extra => (extra.Key, (Func<int, double>)(row => extra.Value[row]))) ?? []);
        OutputFile.WriteText(path, writer =>
        {
            writer.WriteLine(SpreadsheetText.Header([ids is null ? "row" : "id", .. columns.Select(column => column.Name)]));
            for (int row = 0; row < solutions[0].Length; row++)
            {
                writer.WriteLine(Line(ids?[row] ?? $"{row + 1}", columns.Select(column => column.At(row))));
            }
        });
    }

    /// <summary>A line of CSV: a label, and numbers with the digits that read back the same. NaN is left blank.</summary>
    public static string Line(string label, IEnumerable<double> values) => string.Join(
        ',',
        [SpreadsheetText.Cell(label), .. values.Select(value => double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture))]);

    public static bool IsCsv(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".csv" => true,
        ".mtx" => false,
        _ => throw new InvalidInputException($"{path}: The extension chooses the format of a solution. End the name in .mtx or .csv."),
    };
}
