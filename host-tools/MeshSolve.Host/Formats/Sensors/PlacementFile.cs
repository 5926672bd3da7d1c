using MeshSolve.Core;
using MeshSolve.Formats.Tables;
using MeshSolve.Problems;

namespace MeshSolve.Formats.Sensors;

/// <summary>Reads a table of rows and their boards, or a bare list with the board of each row, as METIS writes it.</summary>
internal static class PlacementFile
{
    private static readonly string[] Board = ["board", "boardid", "boards", "part", "partition"];
    private static readonly string[] Name = ["id", "row", "unknown", .. ColumnNames.Id.Except(Board), "channel"];

    public static PlacementTable Read(string path, ReadOptions options) => TextFile.Read(path, options, InputLimits.Rows, file =>
    {
        var table = new NamedTable(file, cells => !cells.Any(NumberReader.IsNumber) && NamedTable.Has(cells, Board));
        var (name, board) = table.Rows.Count > 0 ? Columns(table) : throw file.Error("The file is empty: it places no rows.");
        int BoardIn(Row row) => NumberReader.WholeNumber(row[board]) is >= 0 and <= Limits.MaxBoardId and var id
            ? (int)id
            : throw table.Error(row, $"{TextFile.Quote(row[board])} is no board's id, which is a number from 0 to {Limits.MaxBoardId}." +
                (table.Header is null && row == table.Rows[0] ? " If this line is a header, call the column board." : ""));

        // A row with a name and no board is left to the partitioner.
        return new PlacementTable(path, [.. table.Rows
            .Where(row => name is null || row[board] != "")
            .Select(row => new PlacedRow(name is int column ? table.Id(row, column) : null, BoardIn(row), row.Line))]);
    });

    private static (int? Name, int Board) Columns(NamedTable table) => (table.Find(Board), table.Width) switch
    {
        (_, 1) => (null, 0),
        (var board, 2) => (1 - (board ?? 1), board ?? 1),
        (int board, _) when Name.Select(name => table.Find([name])).FirstOrDefault(column => column is not null) is int name =>
            (name, board),
        _ => throw table.Error(table.Header ?? table.Rows[0], "Name the columns row and board, or id and board."),
    };
}
