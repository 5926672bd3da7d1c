using MeshSolve.Core.Methods;
using MeshSolve.Planning;

namespace MeshSolve.Experiments;

internal sealed class GlicdDoubleLoop() : Experiment("glicd-double-loop", Paper.Glicd, "Section III: GLiCD against the double loop")
{
    private static readonly double[] SharesOfRange = [0.1, 0.4, 0.7];

    protected override Findings Measure(Lab lab)
    {
        var runs = (
            from draw in Enumerable.Range(1, 4)
            let problem = PaperProblems.NotWalkSummable(lab.Random)
            let lowest = Guarantee.DoubleLoopThreshold(problem)
            from s in SharesOfRange.Select(share => lowest + (share * (1 - lowest)))
            let loops = new DoubleLoops(lab, problem, s, GlicdConvergence.Tolerance)
            let glicd = lab.Dry(problem, new Plan(Glicd.Kind(), s), GlicdConvergence.Tolerance)
            select (Draw: draw, Contest: new Contest(s, glicd, loops.SolvingEachTurn(Licd.Kind()), loops.OnNode(Licd.Kind())))).ToArray();
        object[][] rows = [.. runs.Select(run => (object[])[run.Draw, .. run.Contest.Cells])];
        return new Findings(
            [
                $"{GlicdConvergence.SetUpNote} Each matrix gets three values of s above 1 − 1/ρ(|R|).",
                $"{DoubleLoops.SolvingEachTurnNote} {DoubleLoops.OnNodeNote}",
                Lab.DryRunNote,
            ],
            [new("Rounds to 1e-4", ["Draw", .. Contest.Headers("GLiCD")], rows)],
            [Contest.FigureOf("Rounds to 1e-4, draw 1", "GLiCD", runs.Where(run => run.Draw == 1).Select(run => run.Contest))],
            [
                Contest.ClaimOf(
                    "Where GLiCD converges, it takes fewer rounds than the double loop around LiCD with the same s.",
                    runs.Select(run => run.Contest), "runs", run => run.Method.Beats(run.DoubleLoop)),
            ]);
    }
}
