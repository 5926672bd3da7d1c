using System.Numerics;
using MeshSolve.Applications.Beamforming;
using MeshSolve.Core.Methods;
using MeshSolve.Examples;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Experiments;

internal sealed class LicdFigure5() : Experiment("licd-figure5", Paper.Licd, "Figure 5: beamforming with nine microphones")
{
    private const int BinsShown = 10;

    /// <summary>From −8.2 dB to 12.6 dB.</summary>
    private const double PaperGainDb = 20.8;

    protected override Findings Measure(Lab lab)
    {
        Scene scene = PaperScene.Build(ExampleSounds.Voice(), lab.Seed, lab.Cancellation);
        var relaxed = new Weighting(IsRelaxed: true);
        BinSystem[] bins = BinSystem.AllOf(scene, relaxed, lab.Cancellation);
        LinearProblem[] problems = Array.ConvertAll(bins, bin => bin.ToProblem());
        var sweep = new Sweep(
            "Rounds to 1e-5",
            "Bin",
            [.. problems.Take(BinsShown).Select((problem, bin) => (bin + 1.0, ThreeMethods.Run(method => lab.OnBoards(problem, method))))]);
        ThreeMethods[] runs = sweep.Runs;
        Complex[][] weights = [.. bins.Zip(problems, (bin, problem) => bin.Weights(SolveWithLicd(problem, lab)))];
        SnrFigures snr = Enhancement.Of(scene, relaxed, bins, weights, lab.Cancellation).Snr!.Value;
        double gainDb = snr.OutputDb - snr.InputDb;
        return new Findings(
            [
                "Nine microphones on a 2 m grid, with a talker and three white noise sources at random places, in a free field. The " +
                "speech is MeshSolve's generated voice, where the paper has 20 s of a speech signal.",
                $"Each bin's covariance is relaxed until ρ(|R|) = {BinSystem.RelaxedWalkRadius}; the paper asks only for " +
                "walk-summability. Bin 1 is DC.",
                $"The first {BinsShown} bins run on simulated boards, one for each microphone. The SNR is from LiCD's dry runs of all " +
                $"{bins.Length} bins.",
            ],
            [
                sweep.Table,
                new(
                    "Signal-to-noise ratio",
                    ["Signal", "dB"],
                    [
                        ["reference microphone", Math.Round(snr.InputDb, 2)],
                        ["enhanced, LiCD's weights", Math.Round(snr.OutputDb, 2)],
                        ["enhanced, a central solver's weights", Math.Round(snr.CentralDb, 2)],
                    ]),
            ],
            [sweep.Figure],
            [
                Claim.ForAll(
                    "LiCD takes fewer rounds than min-sum and Jacobi.",
                    runs, "bins", run => run.Licd.Beats(run.MinSum) && run.Licd.Beats(run.Jacobi),
                    $"LiCD / min-sum is {Outcome.Ratios(runs.Select(run => (run.Licd, run.MinSum)))}"),
                Claim.ForAll(
                    "Jacobi is the slowest in each bin.", runs, "bins", run => run.MinSum.Beats(run.Jacobi) && run.Licd.Beats(run.Jacobi),
                    $"min-sum / Jacobi is {Outcome.Ratios(runs.Select(run => (run.MinSum, run.Jacobi)))}"),
                new("The relaxed beamformer raises the SNR.", $"from {snr.InputDb:0.0} dB to {snr.OutputDb:0.0} dB", gainDb > 0),
                new(
                    $"The gain is comparable to the {PaperGainDb} dB of the paper's scene: at least {PaperGainDb / 1.25:0.0} dB.",
                    $"{gainDb:0.0} dB",
                    gainDb >= PaperGainDb / 1.25),
            ]);
    }

    private static IEnumerable<Complex> SolveWithLicd(LinearProblem problem, Lab lab)
    {
        var run = new DryRun(problem, new Plan(Licd.Kind()));
        run.RunTo(Lab.Tolerance, Lab.MaxRounds, lab.Cancellation);
        return run.Block.Method.Estimates
            .Chunk(run.Block.Job.Block.Components)
            .Select((x, row) => new Complex(x[0], x.ElementAtOrDefault(1)) * problem.Scale[row] * run.Block.Job.Unit);
    }
}
