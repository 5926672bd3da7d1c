using System.Numerics;
using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Matrices;

/// <summary>Measurements z = H x + noise, in the order of the model's rows.</summary>
/// <param name="Model">H.</param>
/// <param name="Values">z, with NaN where a measurement is missing.</param>
/// <param name="Variances">Those of the noise, if the file gives them: above zero, or NaN beside a missing value.</param>
/// <param name="Ids">The measurements' names, from either file.</param>
internal sealed record Measurements(InputMatrix Model, Complex[] Values, double[]? Variances, string[]? Ids);

/// <summary>Reads a model, and its measurements as a vector or as a table with value and either variance or sigma.</summary>
internal static class MeasurementsFile
{
    private static readonly string[] Value = [.. ColumnNames.Value, "z", "measured", "observation", "observed"];
    private static readonly string[] Variance = ["variance", "variances", "var", "sigma2", "σ2"];
    private static readonly string[] Sigma = ["sigma", "σ", "std", "stddev", "stdev", "sd", "standarddeviation", "stderr"];
    private static readonly string[] Id = [.. ColumnNames.Id, "row", "index"];

    public static Measurements Read(string modelPath, string path, ReadOptions options)
    {
        var (values, variances, labels) = ReadTable(path, options.Next()) ?? ReadVector(path, options.Next());
        InputMatrix model = MatrixFile.ReadAnyShape(modelPath, options, values.Length);
        if (model.Rows != values.Length)
        {
            throw new InvalidInputException(
                $"{path}: There are {Plural.Of(values.Length, "measurement")}, "
                + $"and the model {modelPath} has {Plural.Of(model.Rows, "row")}."
                + (model.Columns == values.Length ? " A model has a row for each measurement: this one may be transposed."
                    : values.Length == model.Rows + 1 && variances is null ? " If the first line is a header, pass --header yes."
                    : ""));
        }

        // The columns of a model name its unknowns, and never its measurements.
        int[]? order = RowMatching.Order(path, labels, model with { ColumnNames = null }, options);
        string[]? ids = new[] { model.RowNames, labels is null ? null : RowMatching.Sorted(labels, order) }
            .FirstOrDefault(names => names is not null && RowLabels.AreNames(names));
        return new Measurements(
            model, RowMatching.Sorted(values, order), variances is null ? null : RowMatching.Sorted(variances, order), ids);
    }

    private static Columns ReadVector(string path, ReadOptions options)
    {
        InputVectors vectors = VectorFile.ReadLabelled(path, options, rows: null, names: null, isSingle: true);
        return new Columns(vectors.Columns[0], null, vectors.Labels);
    }

    /// <summary>Null if the file is no table with a value column.</summary>
    private static Columns? ReadTable(string path, ReadOptions options) => InputFile.Read(path, input => NumPyFile.Recognises(input)
        ? null
        : TextFile.Read(input, options, InputLimits.Rows, file =>
        {
            string[] valueNames = options.ValueColumn is { } name ? [ColumnNames.Key(name)] : Value;
            bool IsHeader(string[] cells) => !cells.Any(NumberReader.IsNumber)
                && (NamedTable.Has(cells, valueNames) || NamedTable.Has(cells, Variance) || NamedTable.Has(cells, Sigma));
            return MatrixMarketReader.Open(file) is null && new NamedTable(file, IsHeader) is { Header: { } header } table
                ? ReadTable(table, header, valueNames, new MissingValues(options))
                : null;
        }));

    private static Columns ReadTable(NamedTable table, Row header, string[] valueNames, MissingValues missing)
    {
        int value = table.Find(valueNames) ?? throw table.Error(header, "There is no value column. Name the measurements' column value.");
        var (variance, sigma) = (table.Find(Variance), table.Find(Sigma));
        if (variance is not null && sigma is not null)
        {
            throw table.Error(header, "There is a variance column and a sigma column. Keep one of them.");
        }

        if (table.Rows.Count == 0)
        {
            throw table.Error(header, "The file is empty: it holds no measurements.");
        }

        int? id = header[0] == "" ? 0
            : Id.Select(name => table.Find([name])).FirstOrDefault(column => column is not null && column != value);
        Complex[] values = [.. table.Rows.Select(row => missing.Read(table, row, value))];
        if ((variance ?? sigma) is not int spread)
        {
            if (table.Width > (id is null ? 1 : 2))
            {
                table.File.Note("No column is called variance or sigma, so the other columns are ignored.");
            }

            return new Columns(values, null, Labels());
        }

        double VarianceOf(Row row, int at) => Complex.IsNaN(values[at]) ? double.NaN
            : table.Number(row, spread, sigma is null ? "variance" : "sigma") is > 0 and var given
                && (sigma is null ? given : given * given) is var square && double.IsNormal(square) ? square
            : throw table.Error(row, $"The {header[spread]} {TextFile.Quote(row[spread])} is out of range: it must be above zero, " +
                "with a variance between 1e-307 and 1e308. Give an exact measurement a small one.");
        return new Columns(values, [.. table.Rows.Select(VarianceOf)], Labels());

        string[]? Labels() => id is int column ? [.. table.Rows.Select(row => SpreadsheetText.Unescape(row[column]))] : null;
    }

    private sealed record Columns(Complex[] Values, double[]? Variances, string[]? Labels);
}
