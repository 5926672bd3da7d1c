using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Planning;

namespace MeshSolve.Testbeds.Live;

/// <summary>
/// Tells each new verified answer of a testbed. While nothing moves, a look costs one status from each board; otherwise it does what
/// <c>collect</c> does.
/// </summary>
internal sealed class AnswerWatch(Func<DateTime> now, Action<News> tell)
{
    /// <summary>A provisioning or a reboot upsets the boards for a moment, which is not worth telling.</summary>
    private const int TroubleAfterMs = 2_000;

    private const int MinPollPatienceMs = 100;

    private readonly Dictionary<int, (Moment Moment, long HeardMs)> _boards = [];
    private long _startMs;
    private long _newestJob;
    private long _toldJob;
    private Answer? _last;
    private string? _trouble;
    private long? _failingSinceMs;

    /// <summary>Returns at once if nothing has moved, and otherwise when the boards have an answer or are found to have none.</summary>
    public void Look(Lookout lookout)
    {
        _startMs = lookout.Client.NowMs;
        if (!Try(lookout, () => HasMoved(lookout) || _failingSinceMs is not null))
        {
            return;
        }

        // The job is told first, since its answer may be long in coming.
        if (_toldJob != _newestJob)
        {
            Announce(Try(lookout, lookout.FindJob));
        }

        if (Try(lookout, lookout.Collect) is { } result)
        {
            Announce(result.Deployment);
            Judge(result, lookout.Client.NowMs);
        }
    }

    /// <summary>The boards' estimates for the same readings may differ in their last digits, and are still the same answer.</summary>
    private static bool IsSameAnswer(Answer one, Answer other) =>
        one.Result.Deployment.JobId == other.Result.Deployment.JobId && one.Readings.SequenceEqual(other.Readings)
        && one.HasSameMeshAs(other);

    /// <summary>Since the look before. The moments are noted before an answer is collected, so no later change can be missed.</summary>
    private bool HasMoved(Lookout lookout)
    {
        BoardClient client = lookout.Client;
        long newestJob = lookout.Folder.State.Jobs is [var job, ..] ? job : 0;
        bool hasMoved = newestJob == 0 || newestJob != _newestJob;
        _newestJob = newestJob;
        long patienceMs = Math.Clamp((long)(4 * client.RoundTripMs), MinPollPatienceMs, Patience.GlanceMs);
        foreach (var (board, status) in client.Statuses(lookout.Folder.Config.Boards.Keys, patienceMs))
        {
            var moment = new Moment(status.JobId, status.Salt, status.Epoch, status.Step, status.State);
            hasMoved |= !_boards.TryGetValue(board, out var before) || before.Moment != moment;
            _boards[board] = (moment, client.NowMs);
        }

        int[] silent = [.. _boards.Keys.Where(board => client.NowMs - _boards[board].HeardMs >= HealthWatch.SilentAfterMs)];
        Array.ForEach(silent, board => _boards.Remove(board));
        return hasMoved || silent.Length > 0;
    }

    private T? Try<T>(Lookout lookout, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is InvalidInputException or BoardsUnreachableException or IOException)
        {
            Fail(error.Message, lookout.Client.NowMs);
            return default;
        }
    }

    private void Judge(SolveResult result, long nowMs)
    {
        if (result.Status == SolveStatus.Unreachable)
        {
            Fail(result.Advice!, nowMs);
            return;
        }

        _failingSinceMs = null;
        if (result.Advice is { } shortfall)
        {
            Tell(new Trouble(now(), $"The boards' answer is not verified. {shortfall}", result.Status));
            return;
        }

        if (_trouble is not null)
        {
            _trouble = null;
            tell(new Recovery(now()));
        }

        var answer = new Answer(now(), result);
        if (_last is null || !IsSameAnswer(_last, answer))
        {
            tell(_last = answer);
        }
    }

    private void Announce(Deployment? deployment)
    {
        if (deployment is not null && deployment.JobId != _toldJob)
        {
            // The same trouble is news again under another job, and its end is news too.
            (_toldJob, _trouble) = (deployment.JobId, _trouble is null ? null : "");
            tell(new NewJob(now(), deployment));
        }
    }

    private void Fail(string message, long nowMs)
    {
        _failingSinceMs ??= _startMs;
        if (nowMs - _failingSinceMs >= TroubleAfterMs)
        {
            Tell(new Trouble(now(), message));
        }
    }

    private void Tell(Trouble trouble)
    {
        if (trouble.Message != _trouble)
        {
            _trouble = trouble.Message;
            tell(trouble);
        }
    }

    private readonly record struct Moment(long Job, int Salt, int Epoch, int Step, BoardState State);
}
