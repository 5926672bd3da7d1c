using MeshSolve.Core;
using MeshSolve.Core.Wire;
using MeshSolve.Planning;
using static System.FormattableString;

namespace MeshSolve.Networks;

/// <summary>
/// The view of a job that survives. The boards say whom they carry on without, so an answer needs only those that it counts: the ones that
/// answer the host, and all that these have not given up.
/// </summary>
internal sealed class SurvivorView(BoardClient client, Deployment deployment, Patience patience) : MeshView(client, deployment)
{
    /// <summary>A board that waits to be taken in gets this long, before the others' answer is collected without it.</summary>
    private const int GraceMs = Limits.ProbationMs + Patience.GlanceMs;

    /// <summary>What survivors may need, beyond the silence that they wait out, to notice it and to tell the host.</summary>
    private const int NoticeMs = 10_000;

    private readonly Dictionary<int, int[]> _neighbours = deployment.Layout.Boards.Index().ToDictionary(
        board => board.Item,
        board => Array.ConvertAll(deployment.Layout.Links.ColumnsOf(board.Index).ToArray(), place => deployment.Layout.Boards[place]));

    private long? _firstAnswerMs;

    /// <summary>Those that answer and hold the job, or have not been silent for long enough to say otherwise.</summary>
    public override IEnumerable<int> Expected =>
        Layout.Boards.Where(board => Client.SilenceMsOf(board) < Limits.MaxTransitMs && HoldsJob(board));

    public override IReadOnlyCollection<int>? Finishers()
    {
        HashSet<int> expected = [.. Expected];
        if (!expected.All(Statuses.ContainsKey))
        {
            return null;
        }

        HashSet<int> finishers = [.. expected.Where(board => !IsNewcomer(Statuses[board]) && !IsKeptOut(board, expected))];
        bool HasStoppedWith(BoardStatus status, int other) =>
            finishers.Contains(other) && (Statuses[other].Epoch, Statuses[other].Step) == (status.Epoch, status.Step);
        bool IsDone(int board) => Statuses[board].HasStopped
            && Counted(board).All(other => HasStoppedWith(Statuses[board], other) && Counted(other).Contains(board));

        bool areDone = finishers.Count > 0 && finishers.All(IsDone);
        _firstAnswerMs ??= areDone ? Client.NowMs : null;
        bool waitsForOthers = finishers.Count < expected.Count && Client.NowMs - _firstAnswerMs < GraceMs && !patience.IsOver;
        return areDone && !waitsForOthers ? finishers : null;
    }

    /// <summary>The others carry on without a board that has lost the job, so only a mesh with no holder at all is at fault.</summary>
    public override void RequireJob()
    {
        if (!Statuses.Keys.Any(HoldsJob) && !Expected.Any())
        {
            base.RequireJob();
        }
    }

    public override void RequireHealth(long silenceMs, bool isLastCall)
    {
        int[] present = [.. Expected.Where(Statuses.ContainsKey)];
        if (present.Length == 0)
        {
            // The dead have long been silent. That is no fault while a survivor may only have missed a few questions.
            if (isLastCall || Layout.Boards.All(board => UnheardMsOf(board) >= silenceMs || !HoldsJob(board)))
            {
                base.RequireHealth(silenceMs, isLastCall);
            }

            return;
        }

        // A board that is still linking may have booted lately, and then has a silence of its own to wait out.
        int[] linked = [.. present.Where(board => Statuses[board].State != BoardState.Linking)];
        long survivalMs = Deployment.SurvivalMs, limitMs = isLastCall ? 0 : Math.Max(silenceMs, survivalMs + NoticeMs);
        int[] unheard =
            [.. (isLastCall ? present : linked).SelectMany(Counted).Except(present).Where(board => UnheardMsOf(board) >= limitMs).Order()];
        if (unheard.Length > 0)
        {
            long silentMs = unheard.Min(UnheardMsOf);
            string why = silentMs >= survivalMs + NoticeMs && linked.SelectMany(Counted).Intersect(unheard).Any()
                ? "The other boards do hear what this computer does not, so their answer counts readings that it cannot fetch to verify."
                : Invariant($"The others carry on without a board once it has been silent for {survivalMs / 1000.0} s: raise --timeout.");
            throw new BoardsUnreachableException(unheard, $"{Client.Unreachable(unheard, silentMs).Message} {why}");
        }

        // A link that works one way only is given up by one end, and after the same time again by the other.
        if (!isLastCall && present.All(board => StillMsOf(board) >= AllowingForLoss(limitMs) + survivalMs || Statuses[board].HasStopped)
            && present.Where(board => !Statuses[board].HasStopped).ToArray() is [_, ..] stuck)
        {
            throw Standstill.Explain(Client, Statuses, stuck);
        }
    }

    /// <summary>It is still calling on its neighbours, and has given up none. A board that keeps rebooting never gets further.</summary>
    private static bool IsNewcomer(BoardStatus status) => status is { State: BoardState.Linking, AbsentNeighbours: [] };

    /// <summary>
    /// It is alone because it flaps, and so is no part of its own. Over a radio that comes and goes, both ends blame each other: then it
    /// is the one without company.
    /// </summary>
    private bool IsKeptOut(int board, HashSet<int> expected)
    {
        bool IsAlone(int one) => !Counted(one).Any();
        bool Blames(int one, int other) => Statuses[one].FlappingNeighbours.Contains(other);
        return IsAlone(board)
            && _neighbours[board].Intersect(expected).Any(other => Blames(other, board) && !(IsAlone(other) && Blames(board, other)));
    }

    /// <summary>For all that the host has heard.</summary>
    private bool HoldsJob(int board) => !Statuses.TryGetValue(board, out BoardStatus? status) || status.JobId == Deployment.JobId;

    private IEnumerable<int> Counted(int board) => _neighbours[board].Except(Statuses[board].AbsentNeighbours);
}
