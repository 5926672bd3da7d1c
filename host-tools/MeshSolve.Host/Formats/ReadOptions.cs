namespace MeshSolve.Formats;

/// <summary>What the user says where a file can be read in two ways. Whatever is left out is worked out from the file.</summary>
internal sealed record ReadOptions
{
    public static ReadOptions Default { get; } = new();

    /// <summary>--format: how a matrix is laid out.</summary>
    public MatrixLayout? Format { get; init; }

    /// <summary>--decimal.</summary>
    public DecimalMark? Decimal { get; init; }

    /// <summary>--header: whether a first row that could be data is a header (for triplets, a size line).</summary>
    public bool? Header { get; init; }

    /// <summary>--mirror: a file with one triangle stands for the symmetric or Hermitian matrix.</summary>
    public bool Mirror { get; init; }

    /// <summary>--encoding: the code page of a file without a byte-order mark.</summary>
    public string? Encoding { get; init; }

    /// <summary>--value-column: the column that holds the readings.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>--id-column: the column that names the sensors.</summary>
    public string? IdColumn { get; init; }

    /// <summary>--time-column: the column that holds the times of a log.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>--columns: the names of the columns of readings that have no header.</summary>
    public string[]? Columns { get; init; }

    /// <summary>--at: the time by which a log's readings count, written like the log's own.</summary>
    public string? At { get; init; }

    /// <summary>--every: the step of a log's replay.</summary>
    public TimeSpan? Every { get; init; }

    /// <summary>The times themselves matter, and not just their order.</summary>
    public bool NeedsTimes => At is not null || Every is not null;

    /// <summary>--dates: whether 01/02/2026 is in February or in January.</summary>
    public DateOrder? Dates { get; init; }

    /// <summary>--missing: the values and words that stand for no reading.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>--sheet: the sheet of a workbook, or the array of an .npz file. Several are for one file after another.</summary>
    public string[] Sheets { get; init; } = [];

    public string? Sheet => Sheets.FirstOrDefault();

    /// <summary>Hears what was assumed about a file.</summary>
    public Action<string> Note { get; init; } = _ => { };

    /// <summary>Hears of what may well be a mistake in it.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>The options for the command's next file.</summary>
    public ReadOptions Next() => Sheets.Length > 1 ? this with { Sheets = Sheets[1..] } : this;
}

internal enum MatrixLayout
{
    Dense,
    Triplets,
}

internal enum DateOrder
{
    Dmy,
    Mdy,
}

internal enum DecimalMark
{
    Point,
    Comma,
}
