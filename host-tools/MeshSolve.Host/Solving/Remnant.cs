using System.Numerics;
using MeshSolve.Networks;
using MeshSolve.Numerics;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Solving;

/// <summary>The user's own problem, less the rows of absent boards and the edges of lost links. Each part of it stands alone.</summary>
internal sealed class Remnant
{
    private readonly Problem _problem;
    private readonly Attendance _attendance;
    private readonly List<(int[] Rows, Problem Problem)> _answerable = [];

    public Remnant(Deployment deployment, Attendance attendance)
    {
        (_problem, _attendance) = (deployment.Problem, attendance);
        HashSet<int> absent = [.. attendance.Absent];
        HashSet<(int, int)> lost = [.. attendance.LostLinks];
        bool AreLinked(int a, int b) => !absent.Contains(a) && !absent.Contains(b) && !lost.Contains((Math.Min(a, b), Math.Max(a, b)));

        SparseMatrix graph = _problem.Couplings.Where((row, column) => AreLinked(deployment.BoardOf(row), deployment.BoardOf(column)));
        int[] partOfRow = GraphFacts.Components(graph).OfRow;
        Parts =
        [
            .. Enumerable.Range(0, _problem.Size).Where(row => !absent.Contains(deployment.BoardOf(row)))
                .GroupBy(row => partOfRow[row]).Select(part => part.ToArray()).OrderByDescending(part => part.Length),
        ];
        foreach (int[] rows in Parts.Where(rows => rows.Any(_problem.HasReading)))
        {
            var links = rows.Index().SelectMany(row => graph.ColumnsOf(row.Item).ToArray()
                .Where(other => other > row.Item).Select(other => (row.Index, Array.BinarySearch(rows, other))));
            _answerable.Add((rows, ((IDivisible)_problem).Restrict(rows, links)));
        }
    }

    /// <summary>The rows of each connected part, the largest part first.</summary>
    public IReadOnlyList<int[]> Parts { get; }

    /// <summary>What the user must know of this answer.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            int left = Parts.Sum(part => part.Length), unanswered = left - _answerable.Sum(part => part.Rows.Length);
            int[] before = GraphFacts.Components(_problem.Couplings).OfRow;
            if (_attendance.Absent.Count > 0)
            {
                yield return $"This answer is without {BoardsUnreachableException.Name(_attendance.Absent)}, " +
                    $"which leaves out {Plural.Of(_problem.Size - left, "sensor")}.";
            }

            if (_attendance.LostLinks is [_, ..] lost)
            {
                yield return $"Some boards cannot hear each other, so the links between their sensors are left out: " +
                    $"{Listed(lost.Select(link => $"{link.A} and {link.B}"))}.";
            }

            if (Parts.DistinctBy(part => before[part[0]]).Count() < Parts.Count)
            {
                yield return $"The survivors have split into {Parts.Count} parts, each with its own answer: " +
                    $"{Listed(Parts.Select(Describe))}.";
            }

            if (unanswered > 0)
            {
                yield return $"There is no answer for {Plural.Of(unanswered, "sensor")} with no reading, and no path to one that has.";
            }
        }
    }

    public Measurement Measure(Complex[] estimates, Complex[] readings)
    {
        Complex[] x = [.. Enumerable.Repeat<Complex>(double.NaN, _problem.Size)], solution = [.. x];
        double residual = 0;
        foreach (var (rows, part) in _answerable)
        {
            Complex[] b = Pick(readings, rows), right = part.Reference(b);
            residual = Math.Max(residual, part.Residual(Pick(estimates, rows), b));
            foreach (var (index, row) in rows.Index())
            {
                (x[row], solution[row]) = (estimates[row], right[index]);
            }
        }

        int[] answered = [.. _answerable.SelectMany(part => part.Rows)];
        return new Measurement(x, solution, ErrorNorm.Of(Pick(x, answered), Pick(solution, answered)), residual);
    }

    private static Complex[] Pick(Complex[] values, int[] rows) => Array.ConvertAll(rows, row => values[row]);

    private static string Listed(IEnumerable<string> items)
    {
        const int Shown = 6;
        string[] all = [.. items];
        return string.Join("; ", all.Take(Shown)) + (all.Length > Shown ? $"; and {all.Length - Shown} more" : "");
    }

    private string Describe(int[] part) => _problem.NameOf(part[0]) + (part.Length == 1 ? " alone" : $" and {part.Length - 1} more");
}
