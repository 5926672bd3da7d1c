using System.CommandLine;
using System.Net;
using MeshSolve.Cli.Live;
using MeshSolve.Problems;
using MeshSolve.Reports.Dashboard;
using MeshSolve.Testbeds.Live;

namespace MeshSolve.Cli.Commands.Testbeds;

internal sealed class DashboardCommand : TestbedCommand
{
    private readonly Option<int?> _port = PortFlag();
    private readonly Option<string?> _listen =
        Flag.Text("--listen", "IP", "Listen here; 0.0.0.0 shows the page to the whole network, with no login. [default: 127.0.0.1]");
    private readonly Option<string[]> _hosts =
        Flag.Texts("--host", "NAME", "Let browsers call this computer by this name too. May be repeated.");
    private readonly Option<double?> _interval = RecordCommand.IntervalFlag(0.5);

    public DashboardCommand()
        : base(
            "dashboard",
            "Serve a live page of the answer and the boards' health, until Ctrl-C.",
            "lab",
            "lab --listen 0.0.0.0 --host pi.local")
    {
        this.AddAll(_port, _listen, _hosts, _interval);
    }

    public static Option<int?> PortFlag() =>
        Flag.Integer("--port", "PORT", $"The page's port. [default: {DashboardServer.DefaultPort}, or any if that is taken]");

    public static int? PortOf(Invocation run, Option<int?> option)
    {
        OptionRules.Require(run.Get(option) is null or (>= 0 and <= IPEndPoint.MaxPort), $"--port must be from 0 to {IPEndPoint.MaxPort}.");
        return run.Get(option);
    }

    public override int Run(Invocation run)
    {
        IPAddress address = AddressOf(run.Get(_listen));
        string[] hosts = run.Get(_hosts) ?? [];
        OptionRules.Require(
            hosts.All(host => Uri.CheckHostName(host) != UriHostNameType.Unknown), $"--host takes a name such as pi.local, with no port.");
        TimeSpan interval = Duration(run, _interval);
        using var feed = new LiveFeed(FolderOf(run), run.Cancellation);
        var journal = new Journal(run.Terminal);
        using var server =
            new DashboardServer(new DashboardState(feed.Folder.Name, run.Cancellation), address, PortOf(run, _port), hosts, journal);
        run.Terminal.WriteLine($"The dashboard is at {server.Url} until Ctrl-C.");
        if (!IPAddress.IsLoopback(address))
        {
            journal.Warn($"Anyone who can reach port {server.EndPoint.Port} of this computer can see the answers.");
        }

        feed.Follow(interval, server.Hear);
        return ExitCode.Done;
    }

    /// <summary>.NET would take a bare number for an address, and drop the port from one in brackets.</summary>
    private static IPAddress AddressOf(string? text) => text is null or "localhost" ? IPAddress.Loopback
        : IPAddress.TryParse(text, out IPAddress? address) && text.Any(".:".Contains) && !text.Contains("]:", StringComparison.Ordinal)
            ? address
            : throw new InvalidInputException($"--listen takes an address such as 0.0.0.0, not '{text}'. A port goes in --port.");
}
