using System.Globalization;
using MeshSolve.Applications.Sensors;
using MeshSolve.Formats;
using MeshSolve.Problems;

namespace MeshSolve.Testbeds;

/// <summary>How users name rows: by their number from 1, as in Matrix Market, or by their sensor's id.</summary>
internal sealed class RowNames(Problem problem)
{
    private readonly IReadOnlyList<string> _ids = (problem as SensorProblem)?.Network.Ids ?? [];

    /// <summary>What heads each row's column: the sensor's id, or else the row's number.</summary>
    public IReadOnlyList<string> Ids => field ??= _ids.Count > 0 ? _ids : [.. Enumerable.Range(1, problem.Size).Select(row => $"{row}")];

    /// <summary>Such as "row 5" or "sensor kitchen".</summary>
    public string this[int row] => _ids.Count > 0 ? $"sensor {_ids[row]}" : $"row {row + 1}";

    /// <summary>
    /// The row, from 0. Where some ids are numbers a number is only ever an id, since a wrong guess would change another sensor.
    /// </summary>
    /// <exception cref="InvalidInputException">There is no such row.</exception>
    public int Find(string name)
    {
        name = name.Trim();
        if (_ids.Index().FirstOrDefault(id => id.Item == name) is { Item: not null } named)
        {
            return named.Index;
        }

        if (Number(name) is int number && number >= 1 && number <= problem.Size && !_ids.Any(id => Number(id) is not null))
        {
            return number - 1;
        }

        throw new InvalidInputException(_ids.Count > 0
            ? $"The job has no sensor {TextFile.Quote(name)}.{Spelling.Suggest(name, _ids)}"
            : $"The job has no row {TextFile.Quote(name)}. Its rows count from 1 to {problem.Size}.");
    }

    private static int? Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : null;
}
