using System.CommandLine;
using MeshSolve.Cli.Output;
using MeshSolve.Problems;
using MeshSolve.Testbeds;
using Spectre.Console;

namespace MeshSolve.Cli.Commands.Testbeds;

internal sealed class WatchCommand : TestbedCommand
{
    private readonly Option<double?> _interval = SecondsFlag("--interval", "The pause between two looks.", 1);
    private readonly Option<int?> _count = Flag.Integer("--count", "N", "End after this many looks. [default: until Ctrl-C]");
    private readonly Option<double?> _timeout = TimeoutFlag(2);
    private readonly Option<bool> _json = Flag.Switch("--json", "Print one JSON object on a line for each look.");

    public WatchCommand()
        : base("watch", "Show what each board is doing, again and again.", "lab", "lab --count 60 --interval 10 --json")
    {
        this.AddAll(_interval, _count, _timeout, _json);
    }

    public override int Run(Invocation run)
    {
        OptionRules.Require(run.Get(_count) is null or >= 1, $"--count must be at least 1.");
        using Testbed testbed = Open(run);
        bool isJson = run.Get(_json);
        if (run.Terminal.IsFancy && !isJson)
        {
            return run.Terminal.Screen.Live(Text.Empty)
                .Start(screen => Watch(run, testbed, report => screen.UpdateTarget(Picture(report))));
        }

        return Watch(run, testbed, report =>
        {
            if (!isJson)
            {
                run.Terminal.WriteLine($"At {DateTime.Now:HH:mm:ss}");
            }

            SurveyOutput.Write(run.Terminal, report, isJson);
        });
    }

    private static Rows Picture(SurveyReport report) => new(
    [
        Terminal.TextOf($"At {DateTime.Now:HH:mm:ss}. Ctrl-C ends this."),
        SurveyOutput.TableOf(report),
        .. report.Warnings.Select(warning => Terminal.TextOf(warning, Color.Yellow)),
        .. report.Failures.Select(failure => Terminal.TextOf(failure.Message, Color.Red)),
    ]);

    /// <summary>Returns the exit code of the last look, or 0 after Ctrl-C, which is the usual way out.</summary>
    private int Watch(Invocation run, Testbed testbed, Action<SurveyReport> show)
    {
        TimeSpan interval = Duration(run, _interval);
        long patienceMs = PatienceOf(run, _timeout).SilenceMs;
        try
        {
            for (long looks = 1; ; looks++)
            {
                SurveyReport report = testbed.Survey.Take(patienceMs);
                show(report);
                if (looks == run.Get(_count))
                {
                    return SurveyOutput.ExitCodeOf(report);
                }

                Task.Delay(interval, run.Cancellation).GetAwaiter().GetResult();
            }
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Done;
        }
    }
}
