using MeshSolve.Formats.Tables;
using MeshSolve.Problems;

namespace MeshSolve.Planning;

/// <summary>How users name rows: by their number from 1, as in Matrix Market, or by their id.</summary>
/// <param name="noun">What a row stands for, such as "sensor".</param>
/// <param name="count">How many there are.</param>
/// <param name="ids">Their ids, if they have any.</param>
internal sealed class RowNames(string noun, int count, IReadOnlyList<string>? ids)
{
    // Only Find needs these, and a recorder names the rows of every answer.
    private readonly Lazy<RowLabels> _labels = new(() => new RowLabels(ids ?? []));
    private readonly Lazy<bool> _takesNumbers = new(() => ids?.All(id => NumberReader.WholeNumber(id) is null) ?? true);

    public RowNames(Problem problem)
        : this(problem.RowNoun, problem.Size, problem.Ids)
    {
    }

    public string Noun => noun;

    public int Count => count;

    /// <summary>What heads each row's column: its id, or else its number.</summary>
    public IReadOnlyList<string> Ids => field ??= ids ?? [.. Enumerable.Range(1, count).Select(row => $"{row}")];

    /// <summary>Such as "row 5" or "sensor kitchen".</summary>
    public string this[int row] => $"{noun} {ids?[row] ?? $"{row + 1}"}";

    /// <summary>
    /// The row, from 0. Where some ids are numbers a number is only ever an id, since a wrong guess would change another sensor.
    /// </summary>
    /// <exception cref="InvalidInputException">There is no such row.</exception>
    public int Find(string name)
    {
        name = name.Trim();
        return _labels.Value.Find(name)
            ?? (_takesNumbers.Value && NumberReader.WholeNumber(name) is >= 1 and var number && number <= count
                ? (int)number - 1
                : throw new InvalidInputException($"The job has no {noun} {TextFile.Quote(name)}." +
                    (ids is null ? $" Its {noun}s count from 1 to {count}." : Spelling.Suggest(name, ids))));
    }
}
