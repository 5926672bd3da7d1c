using MeshSolve.Formats.Tables;

namespace MeshSolve.Formats.Matrices;

/// <summary>Pairs the entries of a vector with the rows of its matrix: by name where both have names, and otherwise in order.</summary>
internal static class RowMatching
{
    /// <summary>For each row of the matrix, the entry that belongs to it; null if they stand in the same order.</summary>
    /// <exception cref="InvalidInputException">Both have names, and these do not pair up.</exception>
    public static int[]? Order(string path, string[]? labels, InputMatrix? matrix, ReadOptions options)
    {
        if (labels is null)
        {
            return InFileOrder(path, matrix, options);
        }

        // The columns of a square matrix name its rows too.
        string[]?[] candidates = [matrix?.RowNames, matrix?.Rows == matrix?.Columns ? matrix?.ColumnNames : null];
        var entries = new RowLabels(labels);
        if (candidates.OfType<string[]>().Select(entries.Match).FirstOrDefault(order => order is not null) is { } byName)
        {
            return Noted(byName, $"{path}: The values were matched to the matrix's rows by name.", options);
        }

        string[]? names = candidates.FirstOrDefault(names => names is not null && RowLabels.AreNames(names));
        int[] byNumber = [.. Enumerable.Range(0, labels.Length).OrderBy(at => NumberReader.WholeNumber(labels[at]))];
        if (NumberReader.CountUp(Sorted(labels, byNumber)))
        {
            Noted(byNumber, $"{path}: The row numbers are out of order, and the values were sorted by them.", options);
            return InFileOrder(path, matrix, options) is { } fileOrder ? Sorted(byNumber, fileOrder) : byNumber;
        }

        if (names is not null && (names == matrix!.RowNames || names.Any(name => entries.Find(name) is not null)))
        {
            string lacking = names.FirstOrDefault(name => entries.Find(name) is null) ?? names[0];
            throw new InvalidInputException(
                $"{path}: The names are not those of the matrix's rows: no single value is called {TextFile.Quote(lacking)}. " +
                "Name both alike, or remove the names to pair them in order.");
        }

        if (matrix is not null)
        {
            options.Note($"{path}: The matrix does not have these names, so the values are taken in the order of its rows.");
        }

        return InFileOrder(path, matrix, options);
    }

    public static T[] Sorted<T>(T[] values, int[]? order) => order is null ? values : Array.ConvertAll(order, at => values[at]);

    private static int[]? InFileOrder(string path, InputMatrix? matrix, ReadOptions options) => matrix?.FileOrder is { } order
        ? Noted(order, $"{path}: The values have no names, and are taken in the order that the matrix's rows have in its file.", options)
        : null;

    private static int[] Noted(int[] order, string note, ReadOptions options)
    {
        if (order.Index().Any(entry => entry.Item != entry.Index))
        {
            options.Note(note);
        }

        return order;
    }
}
