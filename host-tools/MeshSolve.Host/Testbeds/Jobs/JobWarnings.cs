using System.Numerics;
using MeshSolve.Core;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Testbeds.Records;

namespace MeshSolve.Testbeds.Jobs;

/// <summary>The wording of what the user should know of a job on a testbed, though it ends no command.</summary>
internal static class JobWarnings
{
    public const string CutShort = "The last provisioning was cut short, so this is the job from before it.";

    /// <summary>The user has just named a file of readings, and would otherwise take the answer to be for those.</summary>
    public static IEnumerable<string> SensedInstead(Deployment deployment, Harvest harvest)
    {
        if (deployment.Sensors is [var first, ..] sensors)
        {
            string name = deployment.Problem.NameOf(first.Row);
            string more = sensors.Count > 1 ? $", and {sensors.Count - 1} more that 'meshsolve testbed collect' lists" : "";
            yield return FormattableString.Invariant(
                $"The answer is for the readings of the boards' analog inputs: {harvest.Readings[first.Row].Real:G6} for {name}{more}.");
        }
    }

    /// <summary>
    /// Readings that were set before the collection and not since, and that the board no longer has. While it has not started afresh,
    /// a value other than the provisioned one is no loss: it is being set right now.
    /// </summary>
    public static IEnumerable<string> LostReadings(Deployment deployment, Harvest harvest, SetReading[] before, SetReading[] after) =>
        from set in before.IntersectBy(after.Select(set => (set.Row, set.Value)), set => (set.Row, set.Value))
        let used = harvest.Readings[set.Row]
        where !Complex.IsNaN(used) && used != set.Value
            && (used == deployment.Problem.Readings[set.Row] || harvest.Statuses.All(status => status.Salt != set.Salt))
        select set.LossWarning;

    public static IEnumerable<string> SetElsewhere(Deployment deployment, Harvest harvest, int[] rows) => rows.Length == 0
        ? []
        : [$"The answer is for readings that were not set from this folder: {Differences(deployment, harvest, rows)}."];

    public static IEnumerable<string> SetMeanwhile(Deployment deployment, Harvest harvest) =>
        deployment.ChangedRows(harvest.Readings).ToArray() is [_, ..] rows
            ? [$"The answer is for readings that were set during the solve: {Differences(deployment, harvest, rows)}."]
            : [];

    public static IEnumerable<string> Crowded(Layout layout)
    {
        var neighbours = layout.Boards.Index().ToDictionary(board => board.Item, board => layout.Links.Degree(board.Index));
        if (layout.Boards.Where(board => neighbours[board] > Limits.ComfortableNeighbours).ToArray() is [_, ..] crowded)
        {
            yield return $"There are more than {Limits.ComfortableNeighbours} neighbours to " +
                $"{BoardsUnreachableException.Name(crowded, board => $" ({neighbours[board]})")}. An ESP32 cannot keep so many in its " +
                "ARP table, which slows every round. Use fewer boards if the job allows.";
        }
    }

    /// <summary>Such as "board 2 has 7 for row 5, not 1, and 3 more differ".</summary>
    public static string Differences(Deployment deployment, Harvest harvest, int[] rows)
    {
        int row = rows[0];
        return $"board {deployment.BoardOf(row)} has {SetReading.Show(harvest.Readings[row])} for {deployment.Problem.NameOf(row)}, " +
            $"not {SetReading.Show(deployment.Problem.Readings[row])}{(rows.Length > 1 ? $", and {rows.Length - 1} more differ" : "")}";
    }
}
