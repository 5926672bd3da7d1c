using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MeshSolve.Applications.Beamforming;
using MeshSolve.Examples;
using MeshSolve.Planning;

namespace MeshSolve.Tests.Applications.Beamforming;

public class BeamformerTests
{
    private static readonly SolveOptions Sim = new() { On = Network.Sim };
    private static readonly Scene Paper = PaperScene.Build(ExampleSounds.Voice(), seed: 1);
    private static readonly Lazy<BeamformResult> Mvdr = new(() => Run(relax: false, Sim));
    private static readonly Lazy<BeamformResult> Relaxed = new(() => Run(relax: true, Sim with { Method = "licd" }));

    [Theory]
    [InlineData(400, 1_000)]
    [InlineData(512, 1_025)]
    [InlineData(64, 5)]
    public void Frames_add_up_to_the_signal_to_its_very_ends(int frameSamples, int samples)
    {
        var stft = new Stft(16_000, frameSamples);
        double[] signal = Signals.WhiteNoise(samples, 1, new Random(1)), rebuilt = new double[samples];

        foreach (int start in stft.StartsCovering(samples))
        {
            stft.OverlapAdd(stft.Analyse(signal, start), rebuilt, start);
        }

        Assert.All(signal.Zip(rebuilt), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }

    [Fact]
    public void The_scene_is_the_papers_and_the_seed_places_its_sources()
    {
        Assert.Equal((9, 400, 201, 3), (Paper.Array.Count, Paper.Stft.FrameSamples, Paper.Stft.Bins, Paper.NoiseSources.Count));
        Assert.Equal(Math.Sqrt(32), Paper.Array.WidthMetres, 1e-9);
        Assert.Equal(-8.2, Relaxed.Value.Enhancement.Snr.Value.InputDb, 1e-6);
        Assert.Equal(Paper.Talker, PaperScene.Build(ExampleSounds.Voice(2_000), seed: 1).Talker);
        Assert.NotEqual(Paper.Talker, PaperScene.Build(ExampleSounds.Voice(2_000), seed: 2).Talker);
    }

    [Fact]
    public void Boards_match_a_central_solver_and_the_true_mvdr_beats_the_relaxation()
    {
        SnrFigures mvdr = Mvdr.Value.Enhancement.Snr.Value, relaxed = Relaxed.Value.Enhancement.Snr.Value;

        Assert.Equal((SolveStatus.Converged, SolveStatus.Converged), (Mvdr.Value.Status, Relaxed.Value.Status));
        Assert.Equal(mvdr.CentralDb, mvdr.OutputDb, 0.1);
        Assert.Equal(relaxed.CentralDb, relaxed.OutputDb, 0.1);
        Assert.True(relaxed.OutputDb > relaxed.InputDb + 3 && mvdr.OutputDb > relaxed.OutputDb + 10, $"{mvdr}, {relaxed}");
    }

    [Fact]
    public void Loading_costs_less_than_a_decibel_against_the_textbook_weights()
    {
        Complex[][] textbook = [.. Paper.NoiseOnly.Covariances(9).Zip(Paper.Steering, (covariance, steering) =>
        {
            var d = CreateVector.DenseOfArray(steering);
            var x = CreateMatrix.DenseOfArray(covariance).Solve(d);
            return (x / d.ConjugateDotProduct(x)).ToArray();
        })];

        double snrDb = Signals.RatioDb(Paper.Sound.Filter([textbook])[0], Paper.Noise.Filter([textbook])[0]);

        Assert.Equal(snrDb, Mvdr.Value.Enhancement.Snr.Value.OutputDb, 1.0);
    }

    [Fact]
    public void Every_bin_is_in_one_batch_that_fits_a_board_with_one_microphone_to_a_board()
    {
        IReadOnlyList<Batch> batches = Mvdr.Value.Batches;

        Assert.True(batches.Count > 1);
        Assert.Equal(Enumerable.Range(0, 201), batches.SelectMany(batch => batch.Bins).Select(bin => bin.Bin).Order());
        Assert.All(batches, batch =>
        {
            Assert.InRange(BoardMemory.Of(batch.Deployment).Max(), 1, 100_000);
            Assert.Equal(Enumerable.Range(0, batch.Bins.Count).Select(channel => (9 * channel) + 4), batch.Deployment.Layout.Rows[4]);
        });
    }

    [Fact]
    public void Loaded_bins_are_well_conditioned_and_relaxed_bins_are_walk_summable()
    {
        static IEnumerable<Problems.LinearProblem> Problems(BeamformResult result) =>
            result.Batches.SelectMany(batch => batch.Bins).Select(bin => bin.ToProblem());

        Assert.All(Problems(Mvdr.Value), problem => Assert.InRange(problem.Spectrum.Condition, 1, 1 + (9 / Weighting.DefaultLoading)));
        Assert.All(Problems(Relaxed.Value), problem => Assert.Equal(0.95, problem.WalkRadius.Estimate, 1e-3));
    }

    [Fact]
    public void Relaxed_licd_takes_fewer_rounds_than_min_sum_and_min_sum_fewer_than_jacobi()
    {
        static long RoundsOf(string method) => Run(relax: true, Sim with { Method = method }).RoundsToTolerance.Value;
        var (licd, minSum, jacobi) = (Relaxed.Value.RoundsToTolerance, RoundsOf("minsum"), RoundsOf("jacobi"));

        Assert.True(licd < minSum && minSum < jacobi, $"{licd}, {minSum}, {jacobi}");
    }

    private static BeamformResult Run(bool relax, SolveOptions options) =>
        Beamformer.Run(Paper, new Weighting(IsRelaxed: relax), Solver.Open(options, default), options);
}
