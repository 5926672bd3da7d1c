using System.Numerics;
using MeshSolve.Planning;

namespace MeshSolve.Networks;

internal static class DeployedRows
{
    public static int BoardOf(this Deployment deployment, int row) => deployment.Layout.Boards[deployment.Layout.PlaceOfRow[row]];

    /// <summary>The rows without a sensor whose reading on the boards is known, and is not the problem's own.</summary>
    public static IEnumerable<int> ChangedRows(this Deployment deployment, IReadOnlyList<Complex> readings)
    {
        Complex[] own = deployment.Problem.Readings;
        return Enumerable.Range(0, readings.Count).Where(row => readings[row] != own[row] && !Complex.IsNaN(readings[row]))
            .Except(deployment.Sensors.Select(sensor => sensor.Row));
    }
}
