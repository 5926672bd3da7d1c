using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace MeshSolve.Formats.Tables;

/// <summary>Unpacks the sheets of an .xlsx workbook as CSV, a line for each row. A formula gives its saved value.</summary>
internal static class Workbook
{
    public static bool Recognises(InputFile file) => Archive.Holds(file, name => name.EndsWith("workbook.xml", StringComparison.Ordinal));

    /// <summary>Reads the one sheet that holds what is wanted. Others may hold notes or charts, and fail to read.</summary>
    public static T Read<T>(InputFile file, ReadOptions options, Func<InputFile, ReadOptions, T> read)
    {
        var sheets = Sheets(file, options);
        var (readable, errors) = (new List<(string Name, T Content, List<Action> Remarks)>(), new List<InvalidInputException>());
        foreach (var (name, csv) in sheets)
        {
            try
            {
                List<Action> remarks = [];
                Action<string> Later(Action<string> tell) => message => remarks.Add(() => tell(message));
                using var sheet = InputFile.Of($"{file.Path}, sheet {TextFile.Quote(name)}", csv);
                readable.Add((name, read(sheet, options with { Note = Later(options.Note), Warn = Later(options.Warn) }), remarks));
            }
            catch (InvalidInputException error)
            {
                errors.Add(error);
            }
        }

        string all = TextFile.QuoteAll(sheets.Select(sheet => sheet.Name));
        if (readable is not [var only])
        {
            throw readable.Count > 1 ? file.Error($"More than one of the sheets {all} can be read. Pass --sheet NAME for each file.")
                : sheets.Count > 1 ? new InvalidInputException($"{errors[0].Message} --sheet NAME chooses among {all}.", errors[0])
                : errors[0];
        }

        if (sheets.Count > 1)
        {
            options.Note($"{file.Path}: Of the sheets {all}, only {TextFile.Quote(only.Name)} can be read. --sheet NAME chooses another.");
        }

        only.Remarks.ForEach(tell => tell());
        return only.Content;
    }

    /// <summary>The sheet that --sheet names, or else every one that is visible and not empty.</summary>
    private static List<(string Name, MemoryStream Csv)> Sheets(InputFile file, ReadOptions options)
    {
        Archive.Check(file, InputLimits.WorkbookBytes);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var (sheets, names) = (new List<(string Name, MemoryStream Csv)>(), new List<string>());
        try
        {
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(file.Rewind(), new ExcelReaderConfiguration { LeaveOpen = true });
            long cells = 0;
            for (bool more = reader.ResultsCount > 0; more; more = reader.NextResult())
            {
                names.Add(reader.Name ?? "");
                if (options.Sheet?.Equals(reader.Name, StringComparison.OrdinalIgnoreCase) ?? reader.VisibleState == "visible")
                {
                    cells += (long)reader.RowCount * Math.Max(reader.FieldCount, 1);
                    sheets.Add(cells <= InputLimits.Entries
                        ? (names[^1], AsCsv(file, reader, options, InputLimits.WorkbookBytes - sheets.Sum(sheet => sheet.Csv.Length)))
                        : throw file.Error($"The sheets span more cells than the limit of {InputLimits.Entries:N0}."));
                }
            }
        }
        catch (Exception error) when (error is not (InvalidInputException or OutOfMemoryException))
        {
            // The library lets through whatever a damaged part makes its parsers throw.
            throw new InvalidInputException($"{file.Path}: The workbook is damaged. Save it again, or save the sheet as CSV.", error);
        }

        sheets.RemoveAll(sheet => sheet.Csv.Length == 0);
        return sheets.Count > 0 ? sheets : throw file.Error(options.Sheet is { } wanted
            ? $"There is no sheet {TextFile.Quote(wanted)} with content. The workbook has {TextFile.QuoteAll(names)}."
            : "The workbook is empty.");
    }

    private static MemoryStream AsCsv(InputFile file, IExcelDataReader reader, ReadOptions options, long maxBytes)
    {
        var csv = new MemoryStream();
        using var writer = new StreamWriter(csv, new UTF8Encoding(false), leaveOpen: true);
        int owedLines = 0;
        for (; reader.Read(); owedLines++)
        {
            for (int column = 0, written = 0; column < reader.FieldCount; column++)
            {
                if (Cell(reader, column, options) is { Length: > 0 } text)
                {
                    writer.Write($"{new string('\n', owedLines)}{new string(',', column - written)}{text}");
                    (owedLines, written) = (0, column);
                }

                if (csv.Length > maxBytes)
                {
                    throw file.TooLarge("unpacks to more than", InputLimits.WorkbookBytes);
                }
            }
        }

        return csv;
    }

    private static string Cell(IExcelDataReader reader, int column, ReadOptions options) => Quoted(reader.GetValue(column) switch
    {
        null => "",
        double number => number.ToString(CultureInfo.InvariantCulture).Replace('.', options.Decimal == DecimalMark.Comma ? ',' : '.'),

        // A time of day is stored as that time on Excel's day zero.
        DateTime time => time.ToString(time.Year < 1900 ? "HH:mm:ss.FFF" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        TimeSpan elapsed => elapsed.TotalSeconds.ToString(CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" "),
    });

    private static string Quoted(string text) => text.AsSpan().ContainsAny(',', '"') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
}
