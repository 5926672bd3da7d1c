using System.Globalization;

namespace MeshSolve.Benchmarks;

/// <summary>The whole <c>meshsolve average</c> process on long logs, whose lines each have a time of their own.</summary>
internal static class LogBenchmark
{
    public static void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("meshsolve-log-");
        try
        {
            Markdown.Header("Lines", "Sensors", "File MB", "Status", "Seconds", "× first", "Peak MB", "× first");
            Usage? first = null;
            foreach (var (lines, side) in new[] { (1_000_000, 10), (10_000_000, 10), (10_000_000, 100) })
            {
                string log = Path.Combine(folder.FullName, "log.csv");
                Write(log, lines, side);
                var (result, usage) = Usage.Of("average", log, "--range", "1", "--on", "sim");
                first ??= usage;
                Markdown.Row(
                [
                    $"{lines:N0}", $"{side * side:N0}", $"{new FileInfo(log).Length / 1e6:N0}", $"{result.GetProperty("status")}",
                    .. usage.Beside(first),
                ]);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Write(string path, int lines, int side)
    {
        var (random, start) = (new Random(1), new DateTime(2026, 1, 1));
        using var writer = new StreamWriter(path);
        writer.WriteLine("time,sensor,x,y,value");
        for (int line = 0; line < lines; line++)
        {
            var (x, y) = (random.Next(side), random.Next(side));
            writer.WriteLine(string.Create(
                CultureInfo.InvariantCulture, $"{start.AddSeconds(line):s}Z,s{(side * y) + x},{x},{y},{20 + random.NextDouble():0.00}"));
        }
    }
}
