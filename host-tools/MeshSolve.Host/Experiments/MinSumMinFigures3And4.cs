using MeshSolve.Core.Methods;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Experiments;

/// <summary>The same experiment on the paper's two graphs.</summary>
internal sealed class MinSumMinFigures3And4(int figure, string graph, Func<LinearProblem> build)
    : Experiment($"minsummin-figure{figure}", Paper.MinSumMin, $"Figure {figure}: min-sum-min against the double loop")
{
    public static Experiment Figure3 => new MinSumMinFigures3And4(3, "Graph (a) with r = 0.45", () => PaperProblems.GraphA(0.45));

    public static Experiment Figure4 => new MinSumMinFigures3And4(4, "Graph (b) with r = −0.52", () => PaperProblems.GraphB(-0.52));

    protected override Findings Measure(Lab lab)
    {
        LinearProblem problem = build();
        Outcome minSum = lab.Dry(problem, new Plan(MinSum.Kind()));
        var runs = (
            from s in Enumerable.Range(1, 9).Select(tenths => tenths / 10.0)
            where s > Guarantee.DoubleLoopThreshold(problem)
            let loops = new DoubleLoops(lab, problem, s)
            let minSumMin = lab.Dry(problem, new Plan(MinSumMin.Kind(), s))
            select new Contest(s, minSumMin, loops.UntilStill(MinSum.Kind()), loops.OnNode(MinSum.Kind()))).ToArray();
        int converged = runs.Count(run => run.Method.HasConverged);
        return new Findings(
            [
                $"{graph}, so ρ(|R|) = {problem.WalkRadius.Estimate:0.####}. s takes the tenths that make the inner system walk-summable.",
                "The host runs the outer loop around the node's min-sum and, as in the paper, ends a turn once a round moves x by 1e-5 " +
                $"or less on average. Turns keep their messages, which favours the double loop. {DoubleLoops.OnNodeNote}",
                MinSumMinFigure2.CountingNote,
                Lab.DryRunNote,
            ],
            [new("Rounds to 1e-5", Contest.Headers("Min-sum-min"), [.. runs.Select(run => run.Cells)])],
            [Contest.FigureOf($"Rounds to 1e-5: {graph}", "Min-sum-min", runs)],
            [
                new(
                    "Min-sum fails here, and min-sum-min converges for some s.",
                    $"min-sum: {minSum}; min-sum-min converged for {converged} of {runs.Length} values",
                    !minSum.HasConverged && converged > 0),
                Contest.ClaimOf(
                    "Where min-sum-min converges, it is much faster than the double loop: at most half the rounds.",
                    runs, "values of s", run => run.Method.Halves(run.DoubleLoop)),
            ]);
    }
}
