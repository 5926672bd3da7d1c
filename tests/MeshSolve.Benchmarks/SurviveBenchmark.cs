using MeshSolve.Applications.Sensors;
using MeshSolve.Tests.Support;

namespace MeshSolve.Benchmarks;

/// <summary>Jobs with --survive on <see cref="Ordeal.Testbed"/>. Times are virtual, and every answer is checked.</summary>
internal static class SurviveBenchmark
{
    private const int Seeds = 200;
    private const int WindowMs = 10_000;

    public static void Run()
    {
        Markdown.Header("Job", "--survive", "Mishap", "s from the mishap to the answer: median, 95%", "s from its end: median, 95%");
        Recovery("average", null, 30, "A board loses power", (job, board) => job.Kill(board));
        Recovery("average", null, 5, "A board loses power", (job, board) => job.Kill(board));
        Recovery("average", null, 5, "Three boards lose power", (job, board) => job.Kill(Following(board, 3)));
        Recovery("average", null, 5, "A board loses its radio", (job, board) => job.Isolate(board));
        Recovery("average", null, 5, "A split in halves", (job, board) => job.Isolate(Following(board, 4)));
        Recovery("smooth, α = 2", new(2), 5, "A board loses power", (job, board) => job.Kill(board));
        Recovery("smooth, α = 2, both scales 1", new(2, 1, 1), 5, "A board loses power", (job, board) => job.Kill(board));

        Markdown.Header("Steady readings, --survive 30", "Datagrams on the busiest link in 10 s, mean", "Spans of 10 s with more than 3");
        Quiet("All boards there");
        Quiet("One board dead", 3);
    }

    public static void RunWeek()
    {
        Markdown.Header("Job", "Mishaps", "Answers checked", "Wrong", "Bytes that the boards hold: first hour", "Most in any later hour");
        Week("average", null, readEveryMs: 60_000);
        Week("smooth, α = 2", new(2), readEveryMs: 600_000);
    }

    private static int[] Following(int board, int count) => [.. Enumerable.Range(board, count).Select(id => id % Ordeal.Boards)];

    private static void Recovery(string name, SmoothingObjective? objective, int seconds, string mishap, Action<SurvivingJob, int> strike)
    {
        List<long> without = [], back = [];
        for (int seed = 1; seed <= Seeds; seed++)
        {
            var random = new Random(seed);
            using SurvivingJob job = Ordeal.Testbed(seconds, seed, objective);
            job.RunUntilRight();
            job.Mesh.RunFor(random.Next(20_000, 40_000));
            strike(job, seed % Ordeal.Boards);
            without.Add(job.RunUntilRight());
            job.Mesh.RunFor(random.Next(20_000, 40_000));
            job.Cuts.Clear();
            job.Boot([.. job.Deployment.Layout.Boards.Except(job.Living)]);
            back.Add(job.RunUntilRight());
        }

        static string Show(List<long> ms) =>
            $"{ms.Order().ElementAt(Seeds / 2) / 1e3:0.0}, {ms.Order().ElementAt(Seeds * 95 / 100) / 1e3:0.0}";
        Markdown.Row(name, $"{seconds}", mishap, Show(without), Show(back));
    }

    /// <summary>Both directions count together, and a broadcast counts for every link that it crosses.</summary>
    private static void Quiet(string name, params int[] dead)
    {
        const int Windows = 8_640;
        using SurvivingJob job = Ordeal.Testbed(30, seed: 1);
        job.Kill(dead);
        job.RunUntilRight();
        job.Mesh.RunFor(WindowMs);
        var boardAt = job.Mesh.Boards.ToDictionary(board => board.Address, board => board.Id);
        var counts = job.Deployment.Layout.Links.Entries().Where(link => link.Row < link.Column)
            .ToDictionary(link => (link.Row, link.Column), _ => new int[Windows + 1]);
        long startMs = job.Mesh.NowMs;
        job.Mesh.Delivered += (_, from, to) =>
        {
            var (a, b) = (boardAt[from], boardAt[to]);
            counts.GetValueOrDefault((Math.Min(a, b), Math.Max(a, b)))?[(job.Mesh.NowMs - startMs) / WindowMs] += 1;
        };
        job.Mesh.RunFor((long)Windows * WindowMs);

        // What is lost on the way was sent all the same.
        double busiest = counts.Values.Max(link => link.Sum()) / (double)Windows / (1 - job.Mesh.Faults.Loss);
        double crowded = counts.Values.SelectMany(link => link).Average(datagrams => datagrams > 3 ? 1 : 0);
        Markdown.Row(name, $"{busiest:0.00}", $"{crowded:0.0%}");
    }

    private static void Week(string name, SmoothingObjective? objective, int readEveryMs)
    {
        const int Hours = 7 * 24;
        var random = new Random(1);
        using SurvivingJob job = Ordeal.Testbed(30, seed: 1, objective, readEveryMs);
        long[] bytes = new long[Hours];
        for (int hour = 0; hour < Hours; hour++)
        {
            Ordeal.Hour(job, random);
            bytes[hour] = job.Mesh.Boards.Sum(board => DeviceHeap.Weigh(job.Mesh, board.Id));
        }

        // A wrong answer would have thrown.
        Markdown.Row(name, $"{6 * Hours}", $"{job.Answers}", "0", $"{bytes[0]}", $"{bytes.Skip(1).Max()}");
    }
}
