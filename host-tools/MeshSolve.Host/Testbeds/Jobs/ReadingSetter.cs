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
        int board = deployment.BoardOf(row);
        bool isComplex = deployment.Problem.IsComplex;
        double scale = deployment.Problem.Scale[row];
        OptionRules.Require(isComplex || value.Imaginary == 0, $"The job is real, so {names[row]} cannot take a complex value.");
        OptionRules.Require(Complex.IsFinite(value * scale * scale), $"The value is too large for {names[row]}.");
        OptionRules.Require(
            deployment.Problem.HasReading(row),
            $"The job has no reading for {names[row]}, and was planned without one. Put the value in the file, and run the command again.");
        string? obstacle = deployment.Problem.WhyUnchangeable(row);
        OptionRules.Require(obstacle is null, $"{obstacle} Change the file, and give the boards the job again.");
        OptionRules.Require(
            deployment.Sensors.All(sensor => sensor.Row != row),
            $"Board {board} reads {names[row]} from an analog input. To set it, take it out of \"sensors\" and provision again.");

        using IDisposable held = folder.State.Lock();
        var statuses = new Dictionary<int, BoardStatus> { [board] = RequireJob(deployment, board, patience) };
        return Send(deployment, new Dictionary<int, Complex> { [row] = value }, statuses, patience)[0];
    }

    /// <summary>Changes many entries of b, which are known to fit the job.</summary>
    /// <exception cref="BoardsUnreachableException">Some board is silent, or does not hold the job.</exception>
    public void SetAll(Deployment deployment, IReadOnlyDictionary<int, Complex> readings, Patience patience)
    {
        using IDisposable held = folder.State.Lock();
        int[] boards = [.. readings.Keys.Select(deployment.BoardOf).Distinct()];
        Send(deployment, readings, client.DemandStatuses(boards, patience.ReplyMs), patience);
    }

    private SetReading[] Send(
        Deployment deployment, IReadOnlyDictionary<int, Complex> readings, Dictionary<int, BoardStatus> statuses, Patience patience)
    {
        Problem problem = deployment.Problem;
        int components = problem.IsComplex ? 2 : 1;
        SetReading Record(int row, Reply reply) => new(
            deployment.JobId, row, problem.NameOf(row), deployment.BoardOf(row), deployment.Layout.IndexInBoard[row] * components,
            new[] { readings[row].Real, readings[row].Imaginary }[..components], statuses[deployment.BoardOf(row)].Salt)
        {
            SavedInMs = reply.Open() is { Remaining: >= sizeof(int) } body ? body.Int32() : null,
        };

        SetReading[] sent = [.. new ReadingSender(client, deployment).Send(readings, patience).Select(row => Record(row.Key, row.Value))];
        folder.State.Remember(sent);
        return sent;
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

        return statuses.GetValueOrDefault(board) ?? client.DemandStatuses([board], patience.ReplyMs)[board];
    }
}
