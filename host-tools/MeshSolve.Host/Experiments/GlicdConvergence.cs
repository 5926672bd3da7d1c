using MeshSolve.Core.Methods;
using MeshSolve.Planning;

namespace MeshSolve.Experiments;

internal sealed class GlicdConvergence() : Experiment("glicd-convergence", Paper.Glicd, "Theorem 4.1: GLiCD converges as s nears 1")
{
    public const double Tolerance = 1e-4;

    public const string SetUpNote =
        "The paper has no experiments. J is BᵀB scaled to a unit diagonal, with B Gaussian and 20 × 10, and is not walk-summable. " +
        "The threshold is 1e-4, because float32's floor rises as s nears 1.";

    private static readonly double[] Values = [0, 0.1, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95];

    protected override Findings Measure(Lab lab)
    {
        var draws = (
            from number in Enumerable.Range(1, 8)
            let problem = PaperProblems.NotWalkSummable(lab.Random)
            select new
            {
                Number = number,
                Radius = problem.WalkRadius.Estimate,
                Runs = Array.ConvertAll(Values, s => lab.Dry(problem, new Plan(Glicd.Kind(), s), Tolerance)),
            }).ToArray();
        return new Findings(
            [SetUpNote, Lab.DryRunNote],
            [
                new(
                    "Rounds to 1e-4",
                    ["Draw", "ρ(|R|)", .. Values.Select(s => $"s = {s}")],
                    [.. draws.Select(draw => (object[])[draw.Number, draw.Radius, .. draw.Runs.Select(run => run.Cell)])]),
            ],
            [
                Figure.OfRounds(
                    "Rounds to 1e-4, where GLiCD converges",
                    "s",
                    draws.Select(draw => Series.Of($"Draw {draw.Number}", draw.Runs.Zip(Values, (run, s) => run.At(s))))),
            ],
            [
                Claim.ForAll(
                    "On a positive definite J, GLiCD converges from some s upwards.",
                    draws, "matrices", draw => ConvergesFromSomePointOn(draw.Runs),
                    $"with s = 0 it diverged on {draws.Count(draw => draw.Runs[0].HasDiverged)} of them"),
            ]);
    }

    private static bool ConvergesFromSomePointOn(Outcome[] runs) =>
        runs[^1].HasConverged && runs.SkipWhile(run => !run.HasConverged).All(run => run.HasConverged);
}
