using MeshSolve.Networks;

namespace MeshSolve.Testbeds.Live;

/// <param name="Time">In UTC.</param>
/// <param name="Text">A sentence or two.</param>
/// <param name="IsBad">Someone may have to act.</param>
internal sealed record Notice(DateTime Time, string Text, bool IsBad);

/// <summary>Picks out of the news what a person should hear of: each change once, and each lasting complaint now and then.</summary>
internal sealed class Chronicle
{
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromMinutes(10);

    /// <summary>When each kind of complaint was last told. Those that differ only in their numbers are of one kind.</summary>
    private readonly Dictionary<string, DateTime> _told = [];

    private readonly HashSet<string> _standing = [];
    private HashSet<int> _silent = [];
    private bool _hasToldTrouble;

    public IReadOnlyList<Notice> Hear(News news)
    {
        IEnumerable<(string Text, bool IsBad)> sentences = news switch
        {
            NewJob job => OfJob(job),
            Answer answer => OfAnswer(answer),
            Health health => OfHealth(health),
            Trouble trouble => OfTrouble(trouble),
            _ => OfRecovery(),
        };
        return [.. sentences.Select(sentence => new Notice(news.Time, sentence.Text, sentence.IsBad))];
    }

    private static string KindOf(string text) => string.Concat(text.Where(char.IsLetter));

    private IEnumerable<(string, bool)> OfJob(NewJob job)
    {
        _standing.Clear();
        _standing.UnionWith(job.Deployment.Plan.Warnings);
        var (layout, rows) = (job.Deployment.Layout, job.Deployment.Problem.Size);
        yield return (
            $"Job {JobNames.Of(job.Deployment.JobId)} has {Plural.Of(rows, "row")} on {Plural.Of(layout.Boards.Count, "board")}.", false);
    }

    private IEnumerable<(string, bool)> OfAnswer(Answer answer)
    {
        return Complaints(answer.Result.Warnings.Except(_standing), answer.Time);
    }

    private IEnumerable<(string, bool)> OfHealth(Health health)
    {
        HashSet<int> before = _silent;
        _silent = [.. health.Boards.Where(board => board.IsSilent).Select(board => board.Id)];
        IEnumerable<(string, bool)> Say(string change, int[] boards, bool isBad) =>
            boards.Length == 0 ? [] : [($"{change} {BoardsUnreachableException.Name(boards)}.", isBad)];

        return
        [
            .. Say("Lost touch with", [.. _silent.Except(before)], isBad: true),
            .. Say("In touch again with", [.. health.Boards.Select(board => board.Id).Intersect(before).Except(_silent)], isBad: false),
            .. Complaints(health.Warnings, health.Time),
        ];
    }

    private (string, bool)[] OfTrouble(Trouble trouble)
    {
        (string, bool)[] complaints = Complaints([trouble.Message], trouble.Time);
        _hasToldTrouble |= complaints.Length > 0;
        return complaints;
    }

    private IEnumerable<(string, bool)> OfRecovery()
    {
        if (_hasToldTrouble)
        {
            _hasToldTrouble = false;
            yield return ("The boards have a verified answer again.", false);
        }
    }

    private (string, bool)[] Complaints(IEnumerable<string> texts, DateTime time)
    {
        foreach (string kind in _told.Keys.Where(kind => time - _told[kind] >= RepeatAfter).ToList())
        {
            _told.Remove(kind);
        }

        string[] fresh = [.. texts.Where(text => !_told.ContainsKey(KindOf(text)))];
        Array.ForEach(fresh, text => _told[KindOf(text)] = time);
        return [.. fresh.Select(text => (text, true))];
    }
}
