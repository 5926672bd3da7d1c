using System.Numerics;
using System.Security.Cryptography;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Solving;
using MeshSolve.Testbeds.Records;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds;

/// <summary>Gives a testbed's boards a job, changes it, collects its answer and ends it. Each of these may be in another process.</summary>
internal sealed class Testbed : IMesh
{
    /// <summary>For questions that are worth asking, but not worth waiting for a dead board.</summary>
    private const int GlanceMs = 1_000;

    private readonly TestbedLink _link;
    private readonly BoardClient _client;
    private readonly CancellationToken _cancellation;

    /// <exception cref="InvalidInputException">The folder is no testbed, or its files are at fault.</exception>
    public Testbed(string root, CancellationToken cancellation = default)
    {
        Folder = new TestbedFolder(root);
        _link = new TestbedLink(Folder, cancellation);
        _client = _link.Client;
        _cancellation = cancellation;
    }

    public TestbedFolder Folder { get; }

    public Survey Survey => new(Folder, _link);

    public IEnumerable<string> Warnings => Folder.Warnings;

    private StateFolder State => Folder.State;

    public Site Place(Problem problem, SolveOptions options)
    {
        Site site = new TestbedPlanner(Folder.Config, problem, options.Without).Place(options, _cancellation);
        return site with { Limits = LimitsOf(site.Layout.Boards, options) };
    }

    public IReadOnlyDictionary<int, BoardLimits> LimitsOf(IEnumerable<int> boards, SolveOptions options) => _client
        .Statuses(boards.Where(Folder.Config.Boards.ContainsKey), GlanceMs)
        .ToDictionary(board => board.Key, board => new BoardLimits(board.Value.BudgetBytes));

    public Harvest Run(Deployment deployment, SolveOptions options)
    {
        var patience = Patience.For(options);
        deployment = Provision(deployment, patience, options.Without);
        Harvest harvest = new Collector(_client, deployment, patience, options.Progress).Collect();
        return harvest with { Warnings = [.. SensedInstead(deployment, harvest), .. SensorFaults(deployment)] };
    }

    /// <summary>Returns the deployment under its new job id, once every board has stored it.</summary>
    /// <exception cref="InvalidInputException">Some board cannot hold its job. Neither the boards nor the folder have changed.</exception>
    /// <exception cref="BoardsUnreachableException">Some board is silent, or fails to take its job.</exception>
    public Deployment Provision(Deployment deployment, Patience patience, IReadOnlyCollection<int> without)
    {
        IReadOnlyList<int> boards = deployment.Layout.Boards;
        OptionRules.Require(
            boards.All(Folder.Config.Boards.ContainsKey),
            $"The job needs boards {boards[0]} to {boards[^1]}, and the testbed has only {string.Join(", ", Folder.Config.Boards.Keys)}.");
        deployment = deployment with { JobId = BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))) | 1 };

        // Older records stay until every board has the new job, so that whichever job the boards are left with can be collected.
        using IDisposable held = State.Lock();
        new Provisioner(_client, patience).Provision(deployment, beforeUpload: () => State.AddJob(deployment));
        State.KeepOnly(deployment.JobId);

        // A spare board would call for its old job's neighbours for ever.
        Dictionary<int, BoardStatus> spares = _client.Statuses(Folder.Config.Boards.Keys.Except(boards).Except(without), GlanceMs);
        _client.Ask(spares.Where(spare => spare.Value.JobId != 0).Select(spare => new Request(spare.Key, Verb.Stop)), GlanceMs);
        return deployment;
    }

    /// <summary>Waits for the answer to the job that the boards hold, and verifies it.</summary>
    /// <exception cref="InvalidInputException">The folder has no job.</exception>
    public SolveResult Collect(SolveOptions options)
    {
        var patience = Patience.For(options);
        var (deployment, warnings) = JobOnBoards(patience);
        SolveResult result = MeshRun.Collect(_client, deployment, patience, options.Progress);

        // Boards that are still at work may have yet to take up a reading that they do hold.
        IEnumerable<SetReading> lost = result.Status is SolveStatus.Unreachable or SolveStatus.MaxRounds ? []
            : State.ReadSetReadings().Where(set => set.Job == deployment.JobId && result.Readings[set.Row] != set.Value);
        IEnumerable<string> faults = result.Status == SolveStatus.Unreachable ? [] : SensorFaults(deployment);
        return Warn(result, [.. Folder.Warnings, .. warnings, .. lost.Select(set => set.LossWarning), .. faults]);
    }

    /// <summary>Changes one entry of b on the board that holds it.</summary>
    /// <exception cref="InvalidInputException">There is no job or no such row, or the row cannot take this value.</exception>
    /// <exception cref="BoardsUnreachableException">The board is silent, or does not hold the job.</exception>
    public SetReading Set(string rowName, Complex value, Patience patience)
    {
        Deployment deployment = JobOnBoards(patience, isSurveyed: State.Jobs.Count > 1).Deployment;
        var names = new RowNames(deployment.Problem);
        int row = names.Find(rowName);
        int board = deployment.Layout.Boards[deployment.Layout.PlaceOfRow[row]], index = deployment.Layout.IndexInBoard[row];
        bool isComplex = deployment.Problem.IsComplex;
        double scale = deployment.Problem.Scale[row];
        OptionRules.Require(isComplex || value.Imaginary == 0, $"The job is real, so {names[row]} cannot take a complex value.");
        OptionRules.Require(Complex.IsFinite(value * scale * scale), $"The value is too large for {names[row]}.");
        OptionRules.Require(
            deployment.Sensors.All(sensor => sensor.Row != row),
            $"Board {board} reads {names[row]} from an analog input. To set it, take it out of \"sensors\" and provision again.");

        // The query brings the ticket, without which the board would count the command as a replay.
        using IDisposable held = State.Lock();
        _client.Demand([new Request(board, Verb.Status)], patience.ReplyMs);
        var set = new Request(
            board, Verb.Set, body => body.Int64(deployment.JobId).Int32(index).Double(value.Real).Double(value.Imaginary));
        if (_client.Demand([set], patience.ReplyMs)[board].Outcome != Outcome.Done)
        {
            throw new BoardsUnreachableException(
                [board], $"Board {board} does not hold this folder's job, so nothing was set. Provision again.");
        }

        double[] parts = isComplex ? [value.Real, value.Imaginary] : [value.Real];
        var reading = new SetReading(deployment.JobId, row, names[row], board, index * parts.Length, parts);
        State.Remember(reading);
        return reading;
    }

    /// <summary>Ends the job and erases it from the boards' flash. Returns the boards.</summary>
    /// <exception cref="BoardsUnreachableException">Some board is silent or could not erase its job. The others have stopped.</exception>
    public int[] Stop(Patience patience, IReadOnlyCollection<int> without)
    {
        int[] boards = Folder.Config.BoardsWithout(without);
        using IDisposable held = State.Lock();

        // Stopping only boards that have no part in the job leaves it to be collected.
        bool sparesJob = without.Count > 0 && State.Jobs is [var job, ..]
            && !State.ReadJob(job, _cancellation).Layout.Boards.Intersect(boards).Any();
        long patienceMs = patience.ReplyMs;
        var stops = _client.Statuses(boards, patienceMs).Keys.Select(board => new Request(board, Verb.Stop));
        Dictionary<int, Reply> replies = _client.Ask(stops, patience.ReplyMs);
        if (boards.Except(replies.Keys).ToArray() is [_, ..] silent)
        {
            string others = replies.Count > 0 ? " The other boards have stopped." : "";
            throw new BoardsUnreachableException(silent, _client.Unreachable(silent, patienceMs).Message + others);
        }

        if (boards.Where(board => replies[board].Outcome != Outcome.Done).ToArray() is [_, ..] failed)
        {
            throw new BoardsUnreachableException(
                failed, $"The job goes on, since {BoardsUnreachableException.Name(failed)} could not write to flash.");
        }

        if (!sparesJob)
        {
            State.KeepOnly(null);
        }

        return boards;
    }

    public void Dispose() => _link.Dispose();

    private static SolveResult Warn(SolveResult result, IEnumerable<string> warnings) =>
        result with { Warnings = [.. result.Warnings, .. warnings] };

    /// <summary>The user has just named a file of readings, and would otherwise take the answer to be for those.</summary>
    private static IEnumerable<string> SensedInstead(Deployment deployment, Harvest harvest)
    {
        if (deployment.Sensors is [var first, ..] sensors)
        {
            string name = new RowNames(deployment.Problem)[first.Row];
            string more = sensors.Count > 1 ? $", and {sensors.Count - 1} more that 'meshsolve testbed collect' lists" : "";
            yield return FormattableString.Invariant(
                $"The answer is for the readings of the boards' analog inputs: {harvest.Readings[first.Row].Real:G6} for {name}{more}.");
        }
    }

    /// <summary>An answer is verified against the readings that were used, so nothing else would show that one of them is stale.</summary>
    private IEnumerable<string> SensorFaults(Deployment deployment)
    {
        Layout layout = deployment.Layout;
        IEnumerable<int> wired = deployment.Sensors.Select(sensor => layout.Boards[layout.PlaceOfRow[sensor.Row]]).Distinct();
        return Survey.SensorFaults(_client.Statuses(wired, GlanceMs));
    }

    /// <summary>
    /// The newest of the folder's jobs that some board holds. After a provisioning was cut short, that may not be the last.
    /// </summary>
    private (Deployment Deployment, string[] Warnings) JobOnBoards(Patience patience, bool isSurveyed = true)
    {
        IReadOnlyList<long> jobs = State.Jobs;
        OptionRules.Require(jobs.Count > 0, $"{Folder.Root}: This testbed has no job. Give it one with 'meshsolve testbed provision'.");
        Deployment newest = State.ReadJob(jobs[0], _cancellation);
        long[] held = isSurveyed ? HeldJobs(jobs.Count > 1 ? Folder.Config.Boards.Keys : newest.Layout.Boards, patience) : [];
        long job = jobs.FirstOrDefault(held.Contains, jobs[0]);
        Deployment deployment = job == jobs[0] ? newest : State.ReadJob(job, _cancellation);
        return deployment.Layout.Boards.Except(Folder.Config.Boards.Keys).ToArray() is [_, ..] removed
            ? throw new InvalidInputException(
                $"{Folder.ConfigPath}: The job is also on {BoardsUnreachableException.Name(removed)}, " +
                "which \"boards\" no longer lists. Provision again.")
            : (deployment, job == jobs[0] ? [] : ["The last provisioning was cut short, so this is the job from before it."]);
    }

    /// <summary>An upload that no command is feeding any longer is abandoned, which brings back the job in flash.</summary>
    private long[] HeldJobs(IEnumerable<int> candidates, Patience patience)
    {
        int[] boards = [.. candidates.Where(Folder.Config.Boards.ContainsKey)];
        long patienceMs = Math.Min(GlanceMs, patience.SilenceMs / 4);
        Dictionary<int, BoardStatus> statuses = _client.Statuses(boards, patienceMs);
        if (statuses.Values.Any(status => status.State == BoardState.Uploading))
        {
            using IDisposable held = State.Lock();
            var uploading = _client.Statuses(statuses.Keys, patienceMs).Where(board => board.Value.State == BoardState.Uploading);
            new Provisioner(_client, patience).Abandon(uploading.Select(board => board.Key), GlanceMs);
            statuses = _client.Statuses(statuses.Keys, GlanceMs);
        }

        return [.. statuses.Values.Select(status => status.JobId)];
    }
}
