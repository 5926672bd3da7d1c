using System.Numerics;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;

namespace MeshSolve.Planning;

/// <summary>Cuts a deployment into one job for each board.</summary>
/// <remarks>
/// A <em>message</em> is named by the entry of the couplings that sends it, or by its row for a per-row method. Both ends of a link list
/// its messages in rising order, so a frame needs no indices. A row's edges keep the matrix's order on every layout, and so do its sums.
/// </remarks>
internal sealed class JobBuilder(Deployment deployment)
{
    private readonly SparseMatrix _graph = deployment.Problem.Couplings;
    private readonly Layout _layout = deployment.Layout;
    private readonly Plan _plan = deployment.Plan;
    private readonly bool _isPerRow = deployment.Plan.Method.Has(MethodTraits.PerRow);
    private readonly bool _isComplex = deployment.Problem.IsComplex;
    private readonly double _unit = deployment.Problem.Unit;

    /// <param name="place">The board's place in the layout.</param>
    /// <param name="addressOf">The address of a board, by id.</param>
    public Job Build(int place, Func<int, long>? addressOf = null)
    {
        int[] rows = _layout.Rows[place];
        int[] rowStart = new int[rows.Length + 1];
        for (int i = 0; i < rows.Length; i++)
        {
            rowStart[i + 1] = rowStart[i] + _graph.Degree(rows[i]);
        }

        var block =
            new Block { IsComplex = _isComplex, RowStart = rowStart, Source = new int[rowStart[^1]], Parameters = _plan.Parameters };
        FillEdges(block, rows);
        return new Job
        {
            Id = deployment.JobId,
            Board = _layout.Boards[place],
            MethodId = _plan.Method.Id,
            AsyncPeriodMs = deployment.Schedule == Schedule.Async ? deployment.AsyncPeriodMs : 0,
            InnerRounds = _plan.Outer?.InnerRounds ?? 0,
            OuterDamping = _plan.Outer?.S ?? 0,
            Tolerance = deployment.HasFixedRounds ? 0 : deployment.Tolerance,
            MaxRounds = deployment.MaxRounds,
            WindowRounds = _plan.WindowRounds,
            Diameter = _layout.Diameter,
            Unit = _unit,
            Block = block,
            Scale = Array.ConvertAll(rows, row => deployment.Problem.Scale[row]),
            Readings = ReadingsOf(rows),
            Neighbours = Connect(block, place, addressOf),
            Sensors = [.. deployment.Sensors.Where(sensor => _layout.PlaceOfRow[sensor.Row] == place).Select(Bind)],
        };
    }

    private SensorBinding Bind(SensorInput sensor) => new()
    {
        Row = _layout.IndexInBoard[sensor.Row],
        Channel = sensor.Channel,
        Gain = sensor.Gain,
        Offset = sensor.Offset,
        PeriodMs = sensor.PeriodMs,
    };

    private double[] ReadingsOf(int[] rows)
    {
        Complex[] readings = deployment.Problem.Readings;
        return _isComplex
            ? [.. rows.SelectMany(row => new[] { readings[row].Real, readings[row].Imaginary })]
            : Array.ConvertAll(rows, row => readings[row].Real);
    }

    private void FillEdges(Block block, int[] rows)
    {
        double keep = 1 - (_plan.Outer?.S ?? 0);
        double[] weights = new double[block.Edges * block.Components];
        block.EdgeConstants = new float[_plan.EdgeConstants is null ? 0 : block.Edges];
        for (int i = 0, edge = 0; i < rows.Length; i++)
        {
            for (int entry = _graph.RowStart[rows[i]]; entry < _graph.RowStart[rows[i] + 1]; entry++, edge++)
            {
                weights[edge * block.Components] = keep * _graph.Real[entry];
                if (_graph.Imaginary is { } imaginary)
                {
                    weights[(2 * edge) + 1] = keep * imaginary[entry];
                }

                if (_plan.EdgeConstants is { } constants)
                {
                    block.EdgeConstants[edge] = constants[entry];
                }
            }
        }

        if (_plan.Method.Has(MethodTraits.Exact))
        {
            block.ExactWeights = weights;
        }
        else
        {
            block.Weights = Array.ConvertAll(weights, weight => (float)weight);
        }
    }

    /// <summary>Points each edge at the slot that it reads, and lists what crosses each link.</summary>
    private Neighbour[] Connect(Block block, int place, Func<int, long>? addressOf)
    {
        int[] rows = _layout.Rows[place];
        var crossings = new List<(int Place, int Message, int Edge, int OwnSlot)>();
        for (int i = 0, edge = 0; i < rows.Length; i++)
        {
            foreach (int other in _graph.ColumnsOf(rows[i]))
            {
                int message = _isPerRow ? other : _graph.IndexOf(other, rows[i]);
                if (_layout.PlaceOfRow[other] != place)
                {
                    crossings.Add((_layout.PlaceOfRow[other], message, edge, _isPerRow ? i : edge));
                }
                else
                {
                    int index = _layout.IndexInBoard[other];
                    block.Source[edge] = _isPerRow ? index : block.RowStart[index] + message - _graph.RowStart[other];
                }

                edge++;
            }
        }

        var neighbours = new List<Neighbour>();
        int nextSlot = _isPerRow ? block.Rows : block.Edges;
        foreach (var link in crossings.GroupBy(crossing => crossing.Place).OrderBy(link => link.Key))
        {
            int[] incoming = [.. link.Select(crossing => crossing.Message).Distinct().Order()];
            foreach (var crossing in link)
            {
                block.Source[crossing.Edge] = nextSlot + Array.BinarySearch(incoming, crossing.Message);
            }

            nextSlot += incoming.Length;
            int board = _layout.Boards[link.Key];
            neighbours.Add(new Neighbour
            {
                Board = board,
                Address = addressOf?.Invoke(board) ?? 0,
                IncomingSlots = incoming.Length,
                OutgoingSlots = [.. link.Select(crossing => crossing.OwnSlot).Distinct()],
            });
        }

        return [.. neighbours];
    }
}
