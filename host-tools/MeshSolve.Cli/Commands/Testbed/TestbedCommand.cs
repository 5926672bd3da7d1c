using System.CommandLine;
using MeshSolve.Networks;
using MeshSolve.Problems;
using MeshSolve.Testbeds;

namespace MeshSolve.Cli.Commands.Testbeds;

/// <summary>A verb of <c>meshsolve testbed</c>. Its first argument is the testbed's folder.</summary>
internal abstract class TestbedCommand : CliCommand
{
    private const double MaxSeconds = 1_000_000;

    private readonly Argument<string> _folder = Flag.Required("DIR", "The testbed's folder.");

    protected TestbedCommand(string name, string description, params string[] examples)
        : base(name, description, [.. examples.Select(example => $"testbed {name} {example}")])
    {
        Arguments.Add(_folder);
    }

    public static Command Group() => new("testbed", "Set up real boards, give them a job and collect their answer.")
    {
        new DemoCommand(),
        new InitCommand(),
        new UpCommand(),
        new FlashCommand(),
        new DiscoverCommand(),
        new DoctorCommand(),
        new ProvisionCommand(),
        new StatusCommand(),
        new WatchCommand(),
        new SetCommand(),
        new CollectCommand(),
        new RecordCommand(),
        new DashboardCommand(),
        new StopCommand(),
        new LogsCommand(),
    };

    protected static Option<bool> JsonFlag() => Flag.Switch("--json", "Print one JSON object, and nothing else on standard output.");

    /// <summary>A time in seconds, for <see cref="Duration"/>.</summary>
    protected static Option<double?> SecondsFlag(string name, string description, double defaultSeconds)
    {
        Option<double?> option = Flag.Number(name, "SECONDS", description);
        option.DefaultValueFactory = _ => defaultSeconds;
        return option;
    }

    protected static Option<double?> TimeoutFlag(double defaultSeconds) =>
        SecondsFlag("--timeout", "Wait no longer for a silent board.", defaultSeconds);

    protected static TimeSpan Duration(Invocation run, Option<double?> option)
    {
        double seconds = run.Get(option).GetValueOrDefault();
        OptionRules.Require(seconds > 0, $"{option.Name} must be above zero.");
        return TimeSpan.FromSeconds(Math.Clamp(seconds, 0.01, MaxSeconds));
    }

    protected static Patience PatienceOf(Invocation run, Option<double?> timeout) =>
        Patience.For(new SolveOptions { Timeout = Duration(run, timeout) });

    protected string FolderOf(Invocation run) => run.Get(_folder);

    protected Testbed Open(Invocation run) => new(FolderOf(run), run.Cancellation);
}
