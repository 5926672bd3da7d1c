namespace MeshSolve.Problems;

/// <summary>What a --placement file says, before there is a problem whose rows it names.</summary>
internal sealed record PlacementTable(string Path, IReadOnlyList<PlacedRow> Rows);

/// <param name="Name">The row's id or number. Null in a bare list of boards, which has a line for each row in order.</param>
/// <param name="Board">The id of its board.</param>
/// <param name="Line">Where the file says so.</param>
internal sealed record PlacedRow(string? Name, int Board, int Line);
