using MeshSolve.Problems;

namespace MeshSolve.Planning;

/// <summary>The rows that the user has put on boards, checked against the rows and the boards that there are.</summary>
internal sealed class Pins
{
    private const int NamesShown = 5;

    /// <param name="names">The rows.</param>
    /// <param name="boards">The boards to choose from. A row whose board --without names is free.</param>
    /// <param name="options">Their --placement wins over a board column.</param>
    /// <exception cref="InvalidInputException">There is no such row or board, or a row is placed twice.</exception>
    public Pins(RowNames names, IReadOnlyList<int> boards, SolveOptions options)
    {
        HashSet<int> known = [.. boards, .. options.Without];
        string NoSuch(int row, int board) => $"There is no board {board} for {names[row]}. The boards are {Span(known)}."
            + (options.StaysOnBoards ? "" : " Raise --boards, or leave it out.");

        Dictionary<int, int> all = options.PlacementTable is { } table
            ? Resolve(table, names, (row, board) => known.Contains(board) ? null : NoSuch(row, board))
            : [];
        foreach (var (row, board) in options.Placement.Where(pin => !all.ContainsKey(pin.Key)))
        {
            all[row] = known.Contains(board) ? board : throw new InvalidInputException($"In the board column: {NoSuch(row, board)}");
        }

        BoardOfRow = all.Where(pin => !options.Without.Contains(pin.Value)).ToDictionary();
        Warnings = [.. all.Where(pin => options.Without.Contains(pin.Value)).GroupBy(pin => pin.Value, pin => pin.Key).Select(rows =>
            $"Board {rows.Key} is left out, so other boards take {string.Join(", ", rows.Take(NamesShown).Select(row => names[row]))}" +
            (rows.Count() > NamesShown ? $" and {rows.Count() - NamesShown} more." : "."))];
        int used = BoardOfRow.Values.Distinct().Count();
        OptionRules.Require(!(used > options.Boards), $"Rows are placed on {used} boards, so --boards cannot be {options.Boards}.");
    }

    /// <summary>For some rows, counted from 0, their board.</summary>
    public IReadOnlyDictionary<int, int> BoardOfRow { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// The boards of a mesh that is made to order. They are those that --boards counts, or else any that rows are placed on and the first
    /// <paramref name="count"/>.
    /// </summary>
    public static int[] BoardsToOrder(SolveOptions options, int count) => options.Boards is int asked
        ? [.. Enumerable.Range(0, asked)]
        : [.. Enumerable.Range(0, count).Union(options.Placement.Values).Union(options.PlacementTable?.Rows.Select(row => row.Board) ?? [])];

    private static string Span(HashSet<int> boards) =>
        boards.Max() - boards.Min() + 1 == boards.Count ? $"{boards.Min()} to {boards.Max()}" : string.Join(", ", boards.Order());

    private static Dictionary<int, int> Resolve(PlacementTable table, RowNames names, Func<int, int, string?> faultOf)
    {
        OptionRules.Require(
            table.Rows is not [{ Name: null }, ..] || table.Rows.Count == names.Count,
            $"{table.Path}: This lists {table.Rows.Count} boards for {names.Count} {names.Noun}s. Give one each, or add a column of ids.");
        var placed = new Dictionary<int, PlacedRow>();
        foreach (var (index, entry) in table.Rows.Index())
        {
            try
            {
                int row = entry.Name is null ? index : names.Find(entry.Name);
                string? fault = placed.TryAdd(row, entry) || placed[row].Board == entry.Board
                    ? faultOf(row, entry.Board)
                    : $"Line {placed[row].Line} has put {names[row]} on board {placed[row].Board} already. Give it one board.";
                OptionRules.Require(fault is null, $"{fault}");
            }
            catch (InvalidInputException error)
            {
                throw new InvalidInputException($"{table.Path}, line {entry.Line}: {error.Message}", error);
            }
        }

        return placed.ToDictionary(pin => pin.Key, pin => pin.Value.Board);
    }
}
