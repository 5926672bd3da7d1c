using System.CommandLine;
using System.Net;
using MeshSolve.Cli.Live;
using MeshSolve.Examples;
using MeshSolve.Reports.Dashboard;
using MeshSolve.Testbeds.Live;
using MeshSolve.Testbeds.Setup;
using static System.FormattableString;

namespace MeshSolve.Cli.Commands.Testbeds;

/// <summary>What up, smooth, record and dashboard would do in four terminals, on the bundled testbed.</summary>
internal sealed class DemoCommand : TestbedCommand
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.5);

    private readonly Option<int?> _port = DashboardCommand.PortFlag();

    public DemoCommand()
        : base("demo", "Run, record and show a testbed of drifting sensors, with no hardware, until Ctrl-C.", "greenhouse")
    {
        this.AddAll(_port);
    }

    public override int Run(Invocation run)
    {
        int? port = DashboardCommand.PortOf(run, _port);
        TestbedFolder folder = ExampleTestbed.In(FolderOf(run));
        string answers = Path.Join(folder.Root, "answers.csv");
        var journal = new Journal(run.Terminal);
        using var switchboard = new Switchboard(folder, folder.Config.Boards.Keys, journal, onJob: (_, _) => { });
        using var recording = new Recording(answers, journal.Warn);
        using var server = new DashboardServer(new DashboardState(folder.Name, run.Cancellation), IPAddress.Loopback, port, [], journal);

        string[] smooth =
        [
            "smooth", Path.Join(folder.Root, ExampleTestbed.ReadingsName), "--range", Invariant($"{ExampleTestbed.RangeMetres}"),
            "--alpha", Invariant($"{ExampleTestbed.Alpha}"), "--survive", Invariant($"{ExampleTestbed.SurviveSeconds}"),
            "--testbed", folder.Root,
        ];
        run.Terminal.WriteLine($"The boards are up. Giving them a job: meshsolve {string.Join(' ', smooth)}");
        if (App.Run(smooth, run.Terminal, run.Cancellation) is not ExitCode.Done and int failure)
        {
            return failure;
        }

        run.Terminal.WriteLine();
        run.Terminal.WriteFacts(
        [
            ("Dashboard", server.Url),
            ("Recording", answers),
            ("Try", "2 and Enter, to lose a board; then 6, to split the rest; then 2 6, to bring both back"),
        ]);
        run.Terminal.WriteLine();
        run.Terminal.WriteLine(Switchboard.Help);
        switchboard.Listen();
        using var feed = new LiveFeed(folder.Root, run.Cancellation);
        feed.Follow(Interval, news =>
        {
            recording.Hear(news);
            server.Hear(news);
        });
        recording.Finish();
        return ExitCode.Done;
    }
}
