using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds;

/// <summary>Places a problem on a testbed's boards, and binds its rows to their sensors. It needs no network.</summary>
internal sealed class TestbedPlanner(TestbedConfig config, Problem problem, IReadOnlyCollection<int> without)
{
    private readonly RowNames _names = new(problem);
    private readonly List<string> _warnings = [];
    private readonly List<SensorInput> _sensors = [];
    private Dictionary<int, int> _pins = [];

    /// <exception cref="InvalidInputException">The options or the sensors do not go with this problem or these boards.</exception>
    public Site Place(SolveOptions options, CancellationToken cancellation)
    {
        int[] boards = config.BoardsWithout(without);
        OptionRules.Require(
            !(options.Boards > boards.Length),
            $"--boards is {options.Boards}, but the testbed has {boards.Length} to use.");
        var placed = new Pins(_names, boards, options);
        _warnings.AddRange(placed.Warnings);
        _pins = placed.BoardOfRow.ToDictionary();
        if (!problem.TakesReadings && config.Sensors.Count > 0)
        {
            _warnings.Add("The boards hold sums of measurements, so the testbed's analog inputs are not used.");
        }

        foreach (SensorEntry sensor in problem.TakesReadings ? config.Sensors : [])
        {
            Bind(sensor);
        }

        Layout layout = Placement.Split(problem.Couplings, boards, options.Boards ?? boards.Length, _pins, cancellation);
        foreach (SensorInput sensor in _sensors.Where(sensor => !_pins.ContainsKey(sensor.Row) && layout.Boards.Count > 1))
        {
            _warnings.Add(
                $"The input of {_names[sensor.Row]} names no \"board\", so it is read on board " +
                $"{layout.Boards[layout.PlaceOfRow[sensor.Row]]}, where the row fell. Name the board that has the wire.");
        }

        return new Site(layout) { Sensors = _sensors, Warnings = _warnings };
    }

    private void Bind(SensorEntry sensor)
    {
        int row = RowOf(sensor);
        if (_sensors.Exists(bound => bound.Row == row))
        {
            throw sensor.Row.Error($"There are two inputs for {_names[row]}. Remove one.");
        }

        if (sensor.Board is int board)
        {
            if (without.Contains(board))
            {
                _warnings.Add($"Board {board} is left out, so {_names[row]} keeps the reading in the file.");
                return;
            }

            if (!_pins.TryAdd(row, board) && _pins[row] != board)
            {
                throw sensor.Row.Error($"The input of {_names[row]} is wired to board {board}, but it is placed on board {_pins[row]}.");
            }
        }

        _sensors.Add(new SensorInput(row, sensor.Channel, sensor.Gain, sensor.Offset, sensor.PeriodMs, sensor.Limits));
    }

    private int RowOf(SensorEntry sensor)
    {
        string name = sensor.Row.Text;
        try
        {
            return _names.Find(name);
        }
        catch (InvalidInputException error)
        {
            throw sensor.Row.Error(error.Message);
        }
    }
}
