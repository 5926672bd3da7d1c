using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Matrices;

/// <summary>Reads a matrix as Matrix Market, a dense table, triplets or NumPy's arrays. The content decides, never the name.</summary>
internal static class MatrixFile
{
    /// <summary>The most rows that a square dense matrix as narrow as triplets can have: four and a header.</summary>
    private const int MostRowsInDoubt = 5;

    public static SparseMatrix Read(string path, ReadOptions options) => ReadSquare(path, options).Padded;

    /// <summary>Named rows come in the order of the columns.</summary>
    public static InputMatrix ReadSquare(string path, ReadOptions options) => InputFile.Read(path, file =>
    {
        InputMatrix matrix = Read(file, options, rows: null);
        return matrix.Rows == matrix.Columns
            ? Completed(file, InColumnOrder(file, matrix, options), options)
            : throw file.Error($"The matrix is {Triangles.NotSquare(matrix.Rows, matrix.Columns)}");
    });

    /// <summary>Reads a matrix of any shape. The <paramref name="rows"/> to expect settle what the file leaves open.</summary>
    public static InputMatrix ReadAnyShape(string path, ReadOptions options, int rows) =>
        InputFile.Read(path, file => Read(file, options, rows));

    /// <summary>Without <paramref name="rows"/>, the matrix is expected to be square.</summary>
    private static InputMatrix Read(InputFile input, ReadOptions options, int? rows) =>
        NumPyFile.ReadMatrix(input, options) ?? TextFile.Read(input, options, InputLimits.Entries, file =>
            MatrixMarketReader.Open(file) is { } market && !(market.IsCoordinate && options.Format == MatrixLayout.Triplets)
                ? market.ReadMatrix(mustBeSquare: rows is null)
                : ReadTable(new Table(file), rows));

    private static InputMatrix ReadTable(Table table, int? rows) =>
        NamedTriplets.Read(table, mustBeSquare: rows is null) ?? ReadGrid(new Grid(table), rows);

    private static InputMatrix ReadGrid(Grid grid, int? rows)
    {
        InputMatrix Dense() => rows is int expected ? DenseReader.Read(grid, expected) : DenseReader.ReadSquare(grid);
        InputMatrix Triplets() => TripletReader.Read(grid, mustBeSquare: rows is null);
        if (grid.Options.Format is { } format)
        {
            return format == MatrixLayout.Dense ? Dense() : Triplets();
        }

        if (TripletReader.IsDeclared(grid) || !TripletReader.Fits(grid))
        {
            return TripletReader.IsDeclared(grid) ? Triplets() : Dense();
        }

        if (rows is null && grid.Sample.Count > MostRowsInDoubt)
        {
            return Triplets();
        }

        // Lines of three numbers fit both layouts. The one that gives a matrix that could be used is the one meant.
        var (dense, triplets) = (Attempt(Dense), Attempt(Triplets));
        bool IsUsable(InputMatrix? matrix) => matrix is not null && (rows is null ? LooksSolvable(matrix.Padded) : matrix.Rows == rows);
        return (IsUsable(dense), IsUsable(triplets)) switch
        {
            (true, true) => throw grid.Table.Error(grid.Sample[0],
                "This may be a dense matrix, or triplets of row, column and value. Pass --format dense or --format triplets."),
            (true, false) => dense!,
            (false, true) => triplets!,
            _ when rows is not null => Triplets(),
            _ => dense ?? (StartsLikeTriplets(grid) ? Triplets() : Dense()),
        };
    }

    /// <summary>A size line and a first entry both start with the same number twice.</summary>
    private static bool StartsLikeTriplets(Grid grid) => grid.Sample[0][0] == grid.Sample[0][1];

    private static InputMatrix? Attempt(Func<InputMatrix> read)
    {
        try
        {
            return read();
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private static bool LooksSolvable(SparseMatrix matrix) => matrix.Size > 0
        && Enumerable.Range(0, matrix.Size).All(row => matrix[row, row].Real * Math.Sign(matrix[0, 0].Real) > 0)
        && (Triangles.AreMirrored(matrix) || Triangles.OnlyOne(matrix));

    /// <summary>A sheet that was sorted by its index column no longer has its rows in the order of its columns.</summary>
    private static InputMatrix InColumnOrder(InputFile file, InputMatrix matrix, ReadOptions options)
    {
        if (matrix is not { RowNames: { } rows, ColumnNames: { } columns } || rows.SequenceEqual(columns))
        {
            return matrix;
        }

        var labels = new RowLabels(columns);
        if (labels.Match(rows) is not { } places)
        {
            // Rows may have names of their own, or count from 1 under columns that count from 0.
            return RowLabels.AreNames(rows) && rows.Index().Any(row => labels.Find(row.Item) is int place && place != row.Index)
                ? throw file.Error("The rows are not in the order of the columns, and cannot be matched to them by name: no column is " +
                    $"called {TextFile.Quote(rows.FirstOrDefault(name => labels.Find(name) is null) ?? rows[0])}. Name both alike.")
                : matrix;
        }

        if (places.Index().All(place => place.Item == place.Index))
        {
            return matrix;
        }

        options.Note($"{file.Path}: The rows are not in the order of the columns, and were matched to them by name.");
        return matrix with
        {
            Padded = SparseMatrix.FromEntries(matrix.Rows, matrix.Entries().Select(entry => entry with { Row = places[entry.Row] })),
            RowNames = columns,
            FileOrder = [.. places.Index().OrderBy(place => place.Item).Select(place => place.Index)],
        };
    }

    private static InputMatrix Completed(InputFile file, InputMatrix matrix, ReadOptions options)
    {
        if (!Triangles.OnlyOne(matrix.Padded))
        {
            return matrix;
        }

        var (row, column, _) = matrix.Entries().First(entry => entry.Row != entry.Column);
        return options.Mirror ? matrix with { Padded = Triangles.Mirror(matrix.Padded) } : throw file.Error(
            $"The matrix is not symmetric: it has an entry in row {row + 1}, column {column + 1}, and none at all " +
            $"{(row > column ? "above" : "below")} the diagonal. If the file holds one triangle of a symmetric matrix, pass --mirror.");
    }
}
