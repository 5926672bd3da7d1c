using System.CommandLine;
using MeshSolve.Cli.Live;
using MeshSolve.Cli.Output;
using MeshSolve.Testbeds.Live;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Cli.Commands.Testbeds;

internal sealed class RecordCommand : TestbedCommand
{
    /// <summary>How long the broker may take for the last answers: after --count, and after Ctrl-C.</summary>
    private static readonly (TimeSpan Done, TimeSpan Interrupted) LastPatience = (TimeSpan.FromSeconds(10), TimeSpan.FromSeconds(2));

    private readonly Option<string?> _out = Flag.Text("--out", "FILE", "Add a line to this .csv file for each answer.");
    private readonly Option<bool> _json = Flag.Switch("--json", "Print one JSON object on a line for each answer.");
    private readonly Option<string?> _mqtt = Flag.Text(
        "--mqtt", "URL", "Publish answers and health to mqtt[s]://[USER@]HOST[:PORT][/TOPIC]. The password is in secrets.json.");
    private readonly Option<string?> _authority = Flag.Text("--mqtt-ca", "FILE", "Trust these PEM certificates, and not the system's.");
    private readonly Option<int?> _count = Flag.Integer("--count", "N", "End after this many answers. [default: until Ctrl-C]");
    private readonly Option<double?> _interval = IntervalFlag(0.2);
    private readonly Option<double?> _timeout =
        Flag.Number("--timeout", "SECONDS", "End with an error if no new answer comes for this long. [default: wait for ever]");

    public RecordCommand()
        : base(
            "record",
            "Write down the present answer and each new one, verified, for as long as the testbed runs.",
            "lab --out answers.csv",
            "lab --json --count 10",
            "lab --out answers.csv --interval 60 --mqtt mqtts://lab@broker.example.org")
    {
        this.AddAll(_out, _json, _mqtt, _authority, _count, _interval, _timeout);
    }

    public static Option<double?> IntervalFlag(double defaultSeconds) =>
        SecondsFlag("--interval", "Look for a new answer at most this often.", defaultSeconds);

    public override int Run(Invocation run)
    {
        Require((run.Get(_out) ?? run.Get(_mqtt)) is not null || run.Get(_json), $"Say where the answers go: --out, --json or --mqtt.");
        Require(run.Get(_count) is null or >= 1, $"--count must be at least 1.");
        Require(run.Get(_authority) is null || run.Get(_mqtt) is not null, $"--mqtt-ca goes with --mqtt.");
        TimeSpan interval = Duration(run, _interval);
        TimeSpan timeout = run.Get(_timeout) is null ? Timeout.InfiniteTimeSpan : Duration(run, _timeout);

        using var end = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        using var feed = new LiveFeed(FolderOf(run), end.Token);
        Broker? broker = run.Get(_mqtt) is { } url ? new Broker(url, run.Get(_authority), feed.Folder) : null;
        var journal = new Journal(run.Terminal);
        using Recording? recording = run.Get(_out) is { } path ? new Recording(path, journal.Warn) : null;
        feed.Folder.RequireJobs();
        using MqttPublisher? publisher = broker is null ? null : new MqttPublisher(broker, journal, run.Cancellation);

        var chronicle = new Chronicle();
        long answers = 0;
        Trouble? trouble = null;
        bool isDone = false;
        end.CancelAfter(timeout);
        feed.Follow(interval, news =>
        {
            journal.Tell(chronicle.Hear(news));
            recording?.Hear(news);
            publisher?.Hear(news);
            trouble = news is Recovery ? null : news as Trouble ?? trouble;
            if (news is Answer answer)
            {
                Print(run, answer);
                end.CancelAfter(timeout);
                answers++;
            }

            isDone = answers == run.Get(_count) || (run.Get(_json) && StandardStreams.IsOutputClosed);
            if (isDone)
            {
                end.Cancel();
            }
        });

        bool isInterrupted = run.Cancellation.IsCancellationRequested;
        long unpublished = publisher?.Finish(isInterrupted ? LastPatience.Interrupted : LastPatience.Done) ?? 0;
        recording?.Finish();
        journal.Note($"Recorded {Words.Count(answers, "answer")}.");
        if (!isDone && !isInterrupted)
        {
            run.Terminal.Fail($"No new answer came within --timeout. {trouble?.Message}".TrimEnd());
            return ExitCode.Of(trouble?.Status ?? SolveStatus.Unreachable);
        }

        if (unpublished > 0)
        {
            run.Terminal.Fail($"{Words.Count(unpublished, "answer")} did not reach the broker at {broker!.Name}.");
            return ExitCode.Unreachable;
        }

        return ExitCode.Done;
    }

    private void Print(Invocation run, Answer answer)
    {
        try
        {
            if (run.Get(_json))
            {
                run.Terminal.WriteJson(LiveJson.Of(answer));
            }
        }
        catch (IOException error)
        {
            throw new InvalidInputException($"Standard output cannot be written. {error.Message}", error);
        }
    }
}
