using System.Text.RegularExpressions;
using MeshSolve.Networks;

namespace MeshSolve.Testbeds.Live;

/// <param name="Time">In UTC.</param>
/// <param name="Text">A sentence or two.</param>
/// <param name="IsBad">Someone may have to act.</param>
internal sealed record Notice(DateTime Time, string Text, bool IsBad);

/// <summary>Picks out of the news what a person should hear of: each change, and each complaint once for as long as it lasts.</summary>
internal sealed partial class Chronicle
{
    private static readonly TimeSpan ForgetAfter = TimeSpan.FromMinutes(10);

    /// <summary>When each kind of complaint was last made. Those that differ only in their figures are of one kind.</summary>
    private readonly Dictionary<string, DateTime> _heard = [];

    private HashSet<int> _silent = [];
    private Answer? _last;
    private Trouble? _trouble;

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

    private static string KindOf(string text) => Figures().Replace(text, "");

    /// <summary>Counts and readings, but not the numbers that name a board or a row.</summary>
    [GeneratedRegex(@"(?<![\w.]|oard |sensor |row )-?\d[\d.,eE+-]*( times)?|\bonce\b")]
    private static partial Regex Figures();

    private IEnumerable<(string, bool)> OfJob(NewJob job)
    {
        _last = null;
        var (layout, rows) = (job.Deployment.Layout, job.Deployment.Problem.Size);
        yield return (
            $"Job {JobNames.Of(job.Deployment.JobId)} has {Plural.Of(rows, "row")} on {Plural.Of(layout.Boards.Count, "board")}.", false);
    }

    /// <summary>The user has heard the plan's warnings when the job was provisioned.</summary>
    private (string, bool)[] OfAnswer(Answer answer)
    {
        SolveResult result = answer.Result;
        bool hasChanged = _last?.HasSameMeshAs(answer) == false;
        Forget(hasChanged ? _last!.Result.Warnings.Except(result.Warnings) : []);
        _last = answer;
        (string, bool)[] complaints = Complaints(result.Warnings.Except(result.Deployment.Plan.Warnings), answer.Time);
        return hasChanged && result.Attendance.IsFull ? [("Every board is counted again.", false), .. complaints] : complaints;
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
        _trouble = trouble;
        return Complaints([trouble.Message], trouble.Time);
    }

    private (string, bool)[] OfRecovery()
    {
        Forget(_trouble is null ? [] : [_trouble.Message]);
        return [("The boards have a verified answer again.", false)];
    }

    private void Forget(IEnumerable<string> texts) => texts.ToList().ForEach(text => _heard.Remove(KindOf(text)));

    private (string, bool)[] Complaints(IEnumerable<string> texts, DateTime time)
    {
        _heard.Keys.Where(kind => time - _heard[kind] >= ForgetAfter).ToList().ForEach(kind => _heard.Remove(kind));
        (string, bool)[] fresh = [.. texts.Where(text => !_heard.ContainsKey(KindOf(text))).Select(text => (text, true))];
        texts.ToList().ForEach(text => _heard[KindOf(text)] = time);
        return fresh;
    }
}
