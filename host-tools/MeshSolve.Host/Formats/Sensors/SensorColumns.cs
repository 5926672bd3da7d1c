using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Sensors;

/// <summary>What each column of a table of readings is for. No column has two uses, and an option outranks a name.</summary>
internal sealed class SensorColumns
{
    public const string IdAdvice = "Pass --id-column NAME to say which column names the sensors.";
    public const string ValueAdvice = "Pass --value-column NAME to say which column holds the readings.";

    /// <summary>So many different numbers in a column called id show that it counts rows, and not sensors.</summary>
    private const int RowsToTellACounter = 100_000;

    private readonly NamedTable _table;
    private readonly string? _quantity;

    public SensorColumns(NamedTable table)
    {
        _table = table;
        ReadOptions options = table.File.Options;
        Id = Chosen(options.IdColumn, "--id-column");
        Time = Chosen(options.TimeColumn, "--time-column");
        Value = Chosen(options.ValueColumn, "--value-column", mayBeQuantity: true);
        bool isValueChosen = Value is not null;
        Time ??= table.Claim(LogClock.Find(table));
        Position = PositionColumns.Find(table);
        Id ??= table.Claim(FindId());
        if (Id is null)
        {
            RequireWideLog();
            return;
        }

        Value ??= table.Claim(table.Find(ColumnNames.Value, ValueAdvice) ?? table.Find(ColumnNames.OtherValue, ValueAdvice))
            ?? table.Claim(OnlyNumbers()) ?? throw table.Lacks("value", ValueAdvice);
        Board = table.Claim(FindBoard());
        Unit = table.Claim(table.FindAll(ColumnNames.Units).Cast<int?>().FirstOrDefault());
        Quantities = table.FindAll(ColumnNames.Quantity);
        if (options.ValueColumn is { } name && (!isValueChosen || table.Sample.Any(row => Measures(row, name))))
        {
            _quantity = Quantities.Length > 0 ? name : throw table.Lacks(TextFile.Quote(name), ValueAdvice);
        }

        Quantities = _quantity is null && isValueChosen ? [] : Quantities;
        RivalIds = options.IdColumn is null ? table.FindAll([.. ColumnNames.SensorId, "host", "tags", "location", "room"]) : [];
        Time ??= options.IdColumn is null ? null : table.Claim(FindCounter());
    }

    /// <summary>Null in a wide log, which has a column for each sensor.</summary>
    public int? Id { get; }

    public int? Value { get; }

    public int? Time { get; }

    public PositionColumns? Position { get; }

    public int? Board { get; }

    public int? Unit { get; }

    /// <summary>Columns in which two rows of one sensor would differ only if they measured different things.</summary>
    public int[] Quantities { get; } = [];

    /// <summary>Columns in which they would differ if the id did not tell the sensors apart.</summary>
    public int[] RivalIds { get; } = [];

    /// <summary>Whether a row holds the quantity that --value-column asks for, in a table that has several.</summary>
    public bool IsWanted(Row row) => _quantity is null || Measures(row, _quantity);

    /// <summary>The row's board; null if it gives none.</summary>
    public int? BoardOf(Row row) => Board is not int column || row[column] == "" ? null
        : NumberReader.WholeNumber(row[column]) is >= 0 and <= int.MaxValue and long board ? (int)board
        : throw _table.Error(row, $"The board {TextFile.Quote(row[column])} is not a board's number. Leave it blank if any will do.");

    public InvalidInputException NothingWanted() => _table.File.Error(_quantity is null
        ? "The file is empty: it holds no readings."
        : $"No column is called {TextFile.Quote(_quantity)}, and no row has that in {_table.Name(Quantities[0])}. {ValueAdvice}");

    private bool Measures(Row row, string name) =>
        Array.Exists(Quantities, column => row[column].Equals(name, StringComparison.OrdinalIgnoreCase));

    private int? Chosen(string? name, string option, bool mayBeQuantity = false)
    {
        if (name is null)
        {
            return null;
        }

        string[] header = _table.Header!.Cells;
        int[] Matching(Func<string, bool> test) => [.. Enumerable.Range(0, header.Length).Where(column => test(header[column]))];
        int[] exact = Matching(cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));
        return (exact.Length > 0 ? exact : Matching(cell => cell.Names(ColumnNames.Key(name)))) switch
        {
            [] when mayBeQuantity && NamedTable.Has(header, ColumnNames.Quantity) => null,
            [] => throw _table.Lacks(TextFile.Quote(name), $"Give {option} one of these."),
            [var only] when _table.Free.Contains(only) => _table.Claim(only),
            [var only] => throw _table.File.Error($"Two options name the column {_table.Name(only)}, and it can have one use only."),
            var several => throw _table.Error(
                _table.Header, $"Both {_table.Name(several[0])} and {_table.Name(several[1])} fit {option}. Give the name in full."),
        };
    }

    private int? FindId()
    {
        int[] named = _table.FindAll(ColumnNames.SensorId);
        if (_table.Find(["id"], IdAdvice) is int id && !(Time is not null && named.Length == 0 && IsWideWithCounter(id)))
        {
            return named is [var other, ..] && CountsRows(id, other) ? InPlaceOf(id, other) : id;
        }

        // InfluxDB's "name" is that of the measurement, so in a log it comes last.
        int[] candidates = [.. named, .. _table.FindAll(Time is null
            ? [.. ColumnNames.Id[1..], .. ColumnNames.OtherId]
            : [.. ColumnNames.OtherId, .. ColumnNames.Id[1..]]).Except(named).Where(_ => Time is null || HasValueColumn())];
        if (candidates is [var best, _, ..])
        {
            _table.File.Note($"The sensors are named by the column {_table.Name(best)}. --id-column chooses another.");
        }

        return candidates is [var first, ..] ? first : _table.Header![0] == "" && Time != 0 && HasValueColumn() ? 0 : null;
    }

    /// <summary>The one column of numbers that has no other use, whatever it is called.</summary>
    private int? OnlyNumbers()
    {
        string[] otherUses = [.. ColumnNames.Counter, .. ColumnNames.Id, .. ColumnNames.Height, .. LogClock.Parts, ""];
        if (_table.Free.Except(_table.FindAll(otherUses))
            .Where(column => _table.Sample.Any(row => MissingValues.IsQuantity(row[column]))).ToArray() is not [var only])
        {
            return null;
        }

        _table.File.Note($"The readings are taken from {_table.Name(only)}, the only column of numbers that is left.");
        return only;
    }

    private bool HasValueColumn() =>
        _table.File.Options.ValueColumn is not null || _table.FindAll([.. ColumnNames.Value, .. ColumnNames.OtherValue]).Length > 0;

    private bool IsWideWithCounter(int id) => !HasValueColumn() && HoldsDistinctNumbers(id);

    private bool HoldsDistinctNumbers(int column)
    {
        var seen = new HashSet<long>();
        return Rows().All(row => NumberReader.WholeNumber(row[column]) is long number && seen.Add(number));
    }

    private IEnumerable<Row> Rows() => _table.Stream(skip: _ => { }).Take(RowsToTellACounter);

    /// <summary>A database numbers its rows in "id". The other column may also be one that several sensors share, like a model.</summary>
    private bool CountsRows(int id, int other)
    {
        if (!HoldsDistinctNumbers(id))
        {
            return false;
        }

        var firsts = new Dictionary<string, Row>();
        var (hasRepeats, staysPut) = (false, false);
        foreach (Row row in Rows().Where(row => !firsts.TryAdd(row[other], row)))
        {
            (hasRepeats, staysPut) = (true, staysPut || Position?.AreSame(row, firsts[row[other]]) == true);
        }

        return Position is not null ? staysPut
            : hasRepeats && (ColumnNames.Key(_table.Header![other]) is [.., 'i', 'd'] || (Time is not null && firsts.Count > 1));
    }

    private int InPlaceOf(int id, int other)
    {
        if (Time is null)
        {
            throw _table.Error(_table.Header!, $"Both {_table.Name(id)} and {_table.Name(other)} could be the id column: the first " +
                $"may only number the rows of a log. {IdAdvice}");
        }

        _table.File.Note($"The sensors are named by {_table.Name(other)}, since {_table.Name(id)} only numbers the rows.");
        return other;
    }

    private int? FindBoard()
    {
        int? board = _table.Find(ColumnNames.Board);
        if (board is int column && !_table.Sample.Any(row => NumberReader.WholeNumber(row[column]) is not null))
        {
            _table.File.Note($"The column {_table.Name(column)} holds no board numbers, so it places nothing.");
            return null;
        }

        return board;
    }

    /// <summary>Without times, the numbers of the rows tell which reading is the latest.</summary>
    private int? FindCounter() => _table.FindAll(ColumnNames.Counter)
        .Where(column => _table.Sample.All(row => NumberReader.WholeNumber(row[column]) is not null)).Cast<int?>().FirstOrDefault();

    /// <summary>Columns called temperature and humidity are one sensor's quantities, or those of sensors that have no id here.</summary>
    private void RequireWideLog()
    {
        if (Time is null || HasValueColumn())
        {
            throw _table.Lacks("id", $"Name the column of the sensors id. {IdAdvice}");
        }
    }
}
