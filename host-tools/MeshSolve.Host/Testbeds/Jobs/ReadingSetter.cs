using System.Numerics;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Testbeds.Records;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds.Jobs;

/// <summary>Changes the readings of the job that a testbed's boards hold, and remembers that in its folder.</summary>
internal sealed class ReadingSetter(TestbedFolder folder, BoardClient client, JobFinder finder)
{
    /// <summary>Changes one entry of b on the board that holds it.</summary>
    /// <exception cref="InvalidInputException">There is no job or no such row, or the row cannot take this value.</exception>
    /// <exception cref="BoardsUnreachableException">The board is silent, or some board does not hold the job.</exception>
    public SetReading Set(string rowName, Complex value, Patience patience)
    {
        Deployment deployment = finder.Find(patience, waitsForUploads: false).Deployment;
        var names = new RowNames(deployment.Problem);
        int row = names.Find(rowName);
        int board = deployment.BoardOf(row), index = deployment.Layout.IndexInBoard[row];
        bool isComplex = deployment.Problem.IsComplex;
        double scale = deployment.Problem.Scale[row];
        OptionRules.Require(isComplex || value.Imaginary == 0, $"The job is real, so {names[row]} cannot take a complex value.");
        OptionRules.Require(Complex.IsFinite(value * scale * scale), $"The value is too large for {names[row]}.");
        OptionRules.Require(
            deployment.Problem.HasReading(row),
            $"The job has no reading for {names[row]}, and was planned without one. Put the value in the file, and run the command again.");
        OptionRules.Require(
            deployment.Sensors.All(sensor => sensor.Row != row),
            $"Board {board} reads {names[row]} from an analog input. To set it, take it out of \"sensors\" and provision again.");

        using IDisposable held = folder.State.Lock();
        BoardStatus status = RequireJob(deployment, board, patience);
        var set = new Request(
            board, Verb.Set, body => body.Int64(deployment.JobId).Int32(index).Double(value.Real).Double(value.Imaginary));
        Reply reply = client.Demand([set], patience.ReplyMs)[board];
        if (reply.Outcome != Outcome.Done)
        {
            throw new BoardsUnreachableException(
                [board], $"Board {board} does not hold this folder's job, so nothing was set. Provision again.");
        }

        double[] parts = isComplex ? [value.Real, value.Imaginary] : [value.Real];
        var reading = new SetReading(deployment.JobId, row, names[row], board, index * parts.Length, parts, status.Salt)
        {
            SavedInMs = reply.Open() is { Remaining: >= sizeof(int) } body ? body.Int32() : null,
        };
        folder.State.Remember(reading);
        return reading;
    }

    /// <summary>
    /// Unless the job survives, no answer can follow while any board lacks it. Asking also brings the ticket that the command needs.
    /// </summary>
    private BoardStatus RequireJob(Deployment deployment, int board, Patience patience)
    {
        IReadOnlyList<int> needed = deployment.Survives ? [board] : deployment.Layout.Boards;
        Dictionary<int, BoardStatus> statuses = client.Statuses(needed, Math.Min(Patience.GlanceMs, patience.ReplyMs));
        if (Strangers.Among(statuses, deployment.JobId) is { } strangers)
        {
            throw new BoardsUnreachableException(strangers.Boards, $"Nothing was set. {strangers.Message}");
        }

        return statuses.GetValueOrDefault(board) ?? client.Statuses([board], patience.ReplyMs).GetValueOrDefault(board)
            ?? throw client.Unreachable([board], patience.ReplyMs);
    }
}
