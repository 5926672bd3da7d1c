using System.Numerics;
using MeshSolve.Core.Jobs;

namespace MeshSolve.Planning;

/// <summary>Cuts a deployment into one job for each board.</summary>
internal sealed class JobBuilder(Deployment deployment)
{
    private readonly IBlockCutter _cutter = deployment.Plan.Cutter ?? new EdgeCutter(deployment);
    private readonly Layout _layout = deployment.Layout;
    private readonly Plan _plan = deployment.Plan;
    private readonly bool _isComplex = deployment.Problem.IsComplex;
    private readonly double _unit = deployment.Problem.Unit;

    /// <summary>The boards that survive may be left in one line.</summary>
    private readonly int _diameter = deployment.Survives ? deployment.Layout.Boards.Count - 1 : deployment.Layout.Diameter;

    /// <param name="place">The board's place in the layout.</param>
    /// <param name="addressOf">The address of a board, by id.</param>
    public Job Build(int place, Func<int, long>? addressOf = null)
    {
        int[] rows = _layout.Rows[place];
        var (block, neighbours) = _cutter.Cut(place);
        foreach (Neighbour neighbour in neighbours)
        {
            neighbour.Address = addressOf?.Invoke(neighbour.Board) ?? 0;
        }

        return new Job
        {
            Id = deployment.JobId,
            Board = _layout.Boards[place],
            MethodId = _plan.Method.Id,
            AsyncPeriodMs = deployment.Schedule == Schedule.Async ? deployment.AsyncPeriodMs : 0,
            InnerRounds = _plan.Outer?.InnerRounds ?? 0,
            OuterDamping = _plan.Outer?.S ?? 0,
            Tolerance = deployment.HasFixedRounds ? 0 : deployment.Tolerance * _plan.ToleranceShare,
            MaxRounds = deployment.MaxRounds,
            WindowRounds = _plan.WindowRounds,
            Diameter = _diameter,
            Unit = _unit,
            Block = block,
            Scale = Array.ConvertAll(rows, row => deployment.Problem.Scale[row]),
            Readings = ReadingsOf(rows),
            Neighbours = neighbours,
            Sensors = [.. deployment.Sensors.Where(sensor => _layout.PlaceOfRow[sensor.Row] == place).Select(Bind)],
            Survival = deployment.Survives ? new Survival { SilenceMs = deployment.SurvivalMs, LinkEntry = _plan.LinkEntry } : null,
        };
    }

    private SensorBinding Bind(SensorInput sensor) => new()
    {
        Row = _layout.IndexInBoard[sensor.Row],
        Channel = sensor.Channel,
        Gain = sensor.Gain,
        Offset = sensor.Offset,
        PeriodMs = sensor.PeriodMs,
        Deadband = sensor.Limits.Deadband,
        Min = sensor.Limits.Min ?? double.MinValue,
        Max = sensor.Limits.Max ?? double.MaxValue,
    };

    private double[] ReadingsOf(int[] rows)
    {
        Complex[] readings = deployment.Problem.Readings;
        return _isComplex
            ? [.. rows.SelectMany(row => new[] { readings[row].Real, readings[row].Imaginary })]
            : Array.ConvertAll(rows, row => readings[row].Real);
    }
}
