using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Sensors;

/// <summary>Reads pairs of sensor ids.</summary>
internal static class LinksFile
{
    /// <summary>Each link once, as indices into <paramref name="ids"/> with the lower first, in the order of the file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="ids">The sensors.</param>
    /// <param name="options">How to read.</param>
    /// <param name="admit">Gives an index to any other id. Without it, such an id is refused.</param>
    public static IReadOnlyList<(int A, int B)> Read(
        string path, IReadOnlyList<string> ids, ReadOptions options, Func<string, int>? admit = null) =>
        TextFile.Read(path, options with { Decimal = null }, InputLimits.Entries, file =>
        {
            Func<string, int?> indexOf = new RowLabels(ids).Find;

            // "a,b" is a link, not a header, where there are sensors a and b.
            var table = new NamedTable(file, cells => NamedTable.Has(cells, ColumnNames.From) && NamedTable.Has(cells, ColumnNames.To)
                && cells.All(cell => indexOf(cell) is null));
            if (table.Header is null && table.Rows is [var first, ..] && table.Width != 2)
            {
                throw table.Error(first, $"A link is two ids, but the rows have {table.Width} cells. Name the two columns from and to.");
            }

            if (table.Rows.Count == 0 && ids.Count > 1)
            {
                throw file.Error("The file is empty: it holds no links.");
            }

            bool MayBeHeader(Row row) => table.Header is null && row == table.Rows[0] && row.Cells.All(cell => indexOf(cell) is null);
            int Sensor(Row row, int column) => indexOf(table.Id(row, column))
                ?? (MayBeHeader(row) ? null : admit?.Invoke(table.Id(row, column)))
                ?? throw table.Error(row, $"The id {TextFile.Quote(row[column])} is unknown: no reading has it. " + (MayBeHeader(row)
                    ? "If this line is a header, pass --header yes."
                    : "Correct it, or give that sensor a row with a blank value."));

            var (from, to) = (table.Find(ColumnNames.From) ?? 0, table.Find(ColumnNames.To) ?? 1);
            var rows = table.Rows.Skip(table.Header is null && options.Header == true ? 1 : 0);
            return rows.Select(row => (Sensor(row, from), Sensor(row, to)) switch
            {
                var (a, b) when a != b => (Math.Min(a, b), Math.Max(a, b)),
                _ => throw table.Error(row, $"This links {TextFile.Quote(row[from])} to itself. Correct the row, or remove it."),
            }).Distinct().ToArray();
        });
}
