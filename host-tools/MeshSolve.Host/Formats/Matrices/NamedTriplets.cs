using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Matrices;

/// <summary>Reads triplets whose rows and columns have names, as a stacked data frame or a database gives them.</summary>
internal static class NamedTriplets
{
    /// <summary>Null if the table is none. Rows and columns stand in the order in which they are first named.</summary>
    public static InputMatrix? Read(Table table, bool mustBeSquare)
    {
        bool Has(Row row, string[] names) => NamedTable.Has(row.Cells, names);
        if (table.Sample is not [{ Width: 3 } header, var first, ..] || table.File.Options.Format == MatrixLayout.Dense
            || !Has(header, ColumnNames.Row) || !Has(header, ColumnNames.Column) || first.Cells.Count(NumberReader.IsWord) != 2)
        {
            return null;
        }

        int rowAt = Array.FindIndex(header.Cells, cell => cell.Names(ColumnNames.Row));
        int columnAt = Array.FindIndex(header.Cells, cell => cell.Names(ColumnNames.Column));
        var rows = new Dictionary<string, int>();
        var columns = mustBeSquare ? rows : [];
        int IndexOf(Dictionary<string, int> places, Row line, int at) =>
            line.Width != 3 || line[at] == "" ? throw table.Error(line, "A row's name, a column's name and a value are needed here.")
            : places.TryGetValue(line[at], out int place) ? place
            : places.Count < InputLimits.Rows ? places[line[at]] = places.Count
            : throw table.Error(line, $"There are more names than the limit of {InputLimits.Rows:N0}.");

        var entries = table.Rows().Skip(1).Select(line =>
            (IndexOf(rows, line, rowAt), IndexOf(columns, line, columnAt), table.Numbers.Read(line, 3 - rowAt - columnAt))).ToList();
        return new InputMatrix(rows.Count, columns.Count, SparseMatrix.FromEntries(Math.Max(rows.Count, columns.Count), entries))
        {
            RowNames = [.. rows.OrderBy(name => name.Value).Select(name => name.Key)],
            ColumnNames = [.. columns.OrderBy(name => name.Value).Select(name => name.Key)],
        };
    }
}
