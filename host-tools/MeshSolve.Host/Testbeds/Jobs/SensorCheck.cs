using MeshSolve.Core.Node;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Planning;

namespace MeshSolve.Testbeds.Jobs;

/// <summary>
/// Names the sensors that are at fault. An answer is verified against the readings that were used, so nothing else would show that one of
/// them is stale.
/// </summary>
internal sealed class SensorCheck
{
    private const string Kept = "It keeps the last good reading, which after a boot is the file's.";

    /// <summary>Asks only the boards that have counted a fault.</summary>
    public SensorCheck(BoardClient client, IReadOnlyDictionary<int, BoardStatus> statuses, JobFinder finder)
    {
        foreach (var (board, status) in statuses.Where(board => board.Value.SensorFaults > 0).OrderBy(board => board.Key))
        {
            string times = status.SensorFaults == 1 ? "once" : $"{status.SensorFaults} times";
            string[]? faults = status.Level > BoardStatus.FirstLevel && finder.TryRead(status.JobId) is { } job
                ? Ask(client, job, board)
                : null;
            Faults.AddRange(faults ?? []);
            Warnings.AddRange(faults switch
            {
                null => [$"Board {board} has failed to read an analog input {times}. {Kept} Check the input and its \"channel\"."],
                [] => [$"Board {board} has had a sensor fault {times}, and ignored what it read then. Its inputs are good now."],
                _ => faults,
            });
        }
    }

    /// <summary>One sentence or more for each sensor that is at fault now.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>The same, and the boards whose faults are past or unknown.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Null if the board does not answer.</summary>
    private static string[]? Ask(BoardClient client, Deployment job, int board)
    {
        List<string?> faults = [];
        foreach (SensorInput[] page in job.Sensors.Where(sensor => job.BoardOf(sensor.Row) == board).Chunk(HostDesk.ResultsPerReply))
        {
            var request = new Request(board, Verb.Results, body => body.Byte((int)ResultSection.Sensors).Int32(faults.Count));
            if (client.Ask([request], Patience.GlanceMs).GetValueOrDefault(board) is not { Outcome: Outcome.Done } reply)
            {
                return null;
            }

            // The salt and the step come first.
            ByteReader body = reply.Open();
            body.Int64();
            faults.AddRange(page.Select(sensor => FaultOf(sensor, body.Double(), board, job.Problem.NameOf(sensor.Row))));
        }

        return [.. faults.OfType<string>()];
    }

    private static string? FaultOf(SensorInput sensor, double reading, int board, string name)
    {
        string Beyond(string side, double? limit) => FormattableString.Invariant(
            $"Board {board} has a sensor fault: {name} reads {reading:G6}, {side} of {limit}. {Kept} Check the sensor and its wire.");

        return !double.IsFinite(reading)
            ? $"Board {board} has failed to read an analog input: channel {sensor.Channel}, for {name}. {Kept} Check its \"channel\"."
            : reading < sensor.Limits.Min ? Beyond("below its \"min\"", sensor.Limits.Min)
            : reading > sensor.Limits.Max ? Beyond("above its \"max\"", sensor.Limits.Max)
            : null;
    }
}
