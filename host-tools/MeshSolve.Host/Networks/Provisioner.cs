using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Core.Node.Keeping;
using MeshSolve.Core.Wire;
using MeshSolve.Planning;

namespace MeshSolve.Networks;

/// <summary>
/// Gives every board its job. No board commits before all have the whole of theirs, so a mix of two jobs can last only a moment.
/// </summary>
internal sealed class Provisioner(BoardClient client, Patience patience)
{
    /// <summary>A board that reboots in mid-upload has to be given its job again.</summary>
    private const int MaxAttempts = 20;

    /// <summary>Returns once every board has stored its job.</summary>
    /// <param name="deployment">What to give them.</param>
    /// <param name="beforeUpload">Runs once the job is known to fit, and before any board is changed.</param>
    /// <exception cref="InvalidInputException">Some board cannot hold its job. No board has been touched.</exception>
    /// <exception cref="BoardsUnreachableException">Some board is silent, or fails to take its job.</exception>
    public void Provision(Deployment deployment, Action? beforeUpload = null)
    {
        // The statuses also bring the boards' tickets and present addresses.
        IReadOnlyList<int> boards = deployment.Layout.Boards;
        Dictionary<int, BoardStatus> statuses = client.DemandStatuses(boards, patience.ReplyMs);
        HashSet<int> oldBoards = [.. boards.Where(board => statuses[board].Level == BoardStatus.FirstLevel)];
        var uploader = new Uploader(client, patience, deployment.JobId, BuildJobs(deployment, statuses), oldBoards);
        beforeUpload?.Invoke();
        int[] uncommitted = [.. boards], lost = uncommitted;
        for (int attempt = 0; lost.Length > 0; attempt++)
        {
            if (attempt == MaxAttempts)
            {
                throw new BoardsUnreachableException(
                    lost,
                    $"The upload to {BoardsUnreachableException.Name(lost)} keeps being lost. " +
                    "Is it rebooting, or is another host at work?");
            }

            lost = uploader.Send(lost);
            if (lost.Length == 0)
            {
                lost = uploader.Commit(uncommitted);
                lost = uncommitted = lost.Length == 0 && oldBoards.Count > 0 ? WithOtherReadings(deployment) : lost;
            }
        }
    }

    private static byte[] BytesThatFit(Job job, BoardStatus status)
    {
        if (status.Level == BoardStatus.FirstLevel && (!JobFormat.IsPlain(job) || job.MethodId > MethodCatalog.LastOfFirstRelease))
        {
            // The planner has allowed for the rest, unless the board was silent then.
            string why = JobFormat.HasLimits(job.Sensors)
                ? "knows no \"deadband\", \"min\" or \"max\". Update it, or take those out of its sensors in testbed.json"
                : "cannot run this job. Update it, or run the command again now that it answers";
            throw new InvalidInputException($"Board {job.Board} runs firmware 0.1.0, which {why}. No board has been changed.");
        }

        string share = $"its {Plural.Of(job.Block.Rows, "row")} and {Plural.Of(job.Block.Edges, "edge")}";
        if (status.BudgetBytes != Core.HeapBudget.Unlimited && BoardMemory.Of(job) is var neededBytes && neededBytes > status.BudgetBytes)
        {
            throw new InvalidInputException(
                $"The job does not fit board {job.Board}: {share} need {neededBytes} bytes of memory, and it has {status.BudgetBytes}. " +
                "Use more boards, or raise the budget of one that has more (a process, or one with PSRAM): \"memoryBytes\" in its " +
                "settings, or --memory without a testbed. No board has been changed.");
        }

        byte[] bytes = JobFormat.ToBytes(job);
        return status.MaxRecordBytes == 0 || bytes.Length + JobStore.OverheadBytes <= status.MaxRecordBytes
            ? bytes
            : throw new InvalidInputException(
                $"The job does not fit board {job.Board}: {share} need {bytes.Length + JobStore.OverheadBytes} bytes of flash, " +
                $"and it has room for {status.MaxRecordBytes}. Use more boards. No board has been changed.");
    }

    private Dictionary<int, byte[]> BuildJobs(Deployment deployment, Dictionary<int, BoardStatus> statuses)
    {
        var builder = new JobBuilder(deployment);
        return deployment.Layout.Boards.Index().ToDictionary(
            board => board.Item, board => BytesThatFit(builder.Build(board.Index, client.AddressOf), statuses[board.Item]));
    }

    /// <summary>
    /// A lost reply can hide another host's piece from the chain of tickets. In J that would fail verification, but in b it would not.
    /// </summary>
    private int[] WithOtherReadings(Deployment deployment) =>
    [
        .. deployment.ChangedRows(new Harvester(client, deployment, patience.ReplyMs).FetchReadings())
            .Select(deployment.BoardOf).Distinct(),
    ];
}
