using System.Net;
using MeshSolve.Cli.Live;
using MeshSolve.Cli.Output;
using MeshSolve.Networks.Simulated;
using MeshSolve.Reports.Dashboard;
using MeshSolve.Testbeds.Live;
using MeshSolve.Testbeds.Setup;
using MeshSolve.Tests.Monitoring;

namespace MeshSolve.Benchmarks;

/// <summary>
/// The memory of record and dashboard together over 100,000 answers of the bundled testbed, on simulated boards that now and then lose
/// power. The answers are dated a minute apart, so the dashboard's week is full after the first tenth.
/// </summary>
internal static class WatchBenchmark
{
    private const int AnswersPerPage = 100, AnswersPerOutage = 500, AnswersPerHealth = 4, OutageMs = 8_000;

    private static readonly int[] Marks = [1_000, 12_500, 25_000, 50_000, 75_000, 100_000];

    /// <param name="args">The URL of a broker to publish to, if any.</param>
    public static void Run(string[] args)
    {
        using var greenhouse = new SimulatedGreenhouse(new Faults());
        TestbedFolder folder = greenhouse.Lookout.Folder;
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null);
        var journal = new Journal(terminal);
        string csv = Path.Join(folder.Root, "answers.csv");
        using var recording = new Recording(csv, Console.Error.WriteLine);
        using MqttPublisher? publisher = args is [var url] ? new MqttPublisher(new Broker(url, null, folder), journal, default) : null;
        using var server = new DashboardServer(new DashboardState(folder.Name), IPAddress.Loopback, port: 0, names: [], journal);
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        int answers = 0, partial = 0;
        void Hear(News news)
        {
            recording.Hear(news);
            publisher?.Hear(news);
            server.Hear(news);
            if (news is Answer answer)
            {
                terminal.WriteJson(LiveJson.Of(answer));
                (answers, partial) = (answers + 1, partial + Math.Sign(answer.Result.AbsentBoards.Count));
                Meddle(answers, greenhouse.Mesh, () => browser.GetStringAsync($"{server.Url}?window=week").Wait());
            }
        }

        DateTime start = DateTime.UtcNow.AddMinutes(-Marks[^1]);
        var answerWatch = new AnswerWatch(() => start.AddMinutes(answers), Hear);
        var healthWatch = new HealthWatch(() => start.AddMinutes(answers), Hear);
        Markdown.Header("Answers", "Without some board", "Live heap, kB", "Resident, MB");
        foreach (int mark in Marks)
        {
            for (; answers < mark; greenhouse.Mesh.RunFor(200))
            {
                answerWatch.Look(greenhouse.Lookout);
                if (answers % AnswersPerHealth == 0)
                {
                    healthWatch.Look(greenhouse.Lookout);
                }
            }

            Markdown.Row($"{answers:N0}", $"{partial:N0}", $"{GC.GetTotalMemory(true) / 1e3:N0}", $"{Environment.WorkingSet / 1e6:N0}");
        }

        recording.Finish();
        Console.WriteLine($"\nThe file has {File.ReadLines(csv).Count() - 1:N0} answers.");
        Console.WriteLine(publisher is null ? "" : $"{publisher.Finish(TimeSpan.FromMinutes(1)):N0} did not reach the broker.");
    }

    private static void Meddle(int answers, SimulatedMesh mesh, Action loadPage)
    {
        if (answers % AnswersPerPage == 0)
        {
            loadPage();
        }

        if (answers % AnswersPerOutage == AnswersPerOutage / 2)
        {
            SimulatedBoard board = mesh.Boards[answers / AnswersPerOutage % mesh.Boards.Count];
            board.PowerOff();
            mesh.At(mesh.NowMs + OutageMs, board.PowerOn);
        }
    }
}
