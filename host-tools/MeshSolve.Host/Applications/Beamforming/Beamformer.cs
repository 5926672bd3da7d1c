using System.Numerics;
using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Solving;

namespace MeshSolve.Applications.Beamforming;

/// <summary>Distributed MVDR: one board for each microphone solves the weights, and this computer transforms and filters.</summary>
internal static class Beamformer
{
    /// <summary>Every board talks to every other, so traffic grows with the square of this.</summary>
    public const int MaxMicrophones = 64;

    /// <exception cref="InvalidInputException">The options make no sense, or cannot work on this scene.</exception>
    public static BeamformResult Run(
        Scene scene, Weighting weighting, IMesh mesh, SolveOptions options, CancellationToken cancellation = default)
    {
        int microphones = scene.Array.Count;
        OptionRules.Check(options);
        OptionRules.Require(
            (options.Boards ?? microphones) == microphones,
            $"Each of the {microphones} microphones has a board of its own, so --boards cannot be {options.Boards}. Leave it out.");
        OptionRules.Require(
            weighting.Loading is >= 0 and <= Weighting.MaxLoading,
            $"--loading is a share of the noise power from 0 to {Weighting.MaxLoading}, such as 0.01 for −20 dB, not {weighting.Loading}.");
        OptionRules.Require(!options.Variances, $"--variances has no meaning for a beamformer's weights. Leave it out.");

        // The relaxation is the paper's experiment, whose Jacobi is the plain one. Left alone, the planner would damp it.
        if (weighting.IsRelaxed && !options.DoubleLoop && options.Names("jacobi"))
        {
            options = options with { S = options.S ?? 0 };
        }

        var (boards, warnings) = BoardsOf(scene.Array, mesh, options);
        scene = scene with { Warnings = [.. scene.Warnings, .. warnings] };
        options.Progress?.Invoke(new SolveProgress("Estimating the noise"));
        BinSystem[] bins = BinSystem.AllOf(scene, weighting, cancellation);
        List<Batch> batches = Batch.Pack(bins, boards, mesh, options, cancellation);
        var results = new List<SolveResult>();
        var weights = new Complex[bins.Length][];
        foreach (Batch batch in batches)
        {
            SolveResult result = Solve(batch, $"Batch {results.Count + 1} of {batches.Count}", mesh, options);
            results.Add(result);
            if (result.Status is SolveStatus.Diverged or SolveStatus.Unreachable)
            {
                return new BeamformResult(scene, weighting, batches, results, null);
            }

            foreach (var (bin, x) in batch.Bins.Zip(result.X.Chunk(microphones)))
            {
                weights[bin.Bin] = bin.Weights(x);
            }
        }

        options.Progress?.Invoke(new SolveProgress("Filtering"));
        return new BeamformResult(scene, weighting, batches, results, Enhancement.Of(scene, weighting, bins, weights, cancellation));
    }

    /// <summary>The board of each microphone: the one that it is placed on, or else the first that is free.</summary>
    private static (int[] Boards, IReadOnlyList<string> Warnings) BoardsOf(MicrophoneArray array, IMesh mesh, SolveOptions options)
    {
        int[] boards = mesh.BoardsFor(options, array.Count);
        OptionRules.Require(
            boards.Length >= array.Count,
            $"Each of the {array.Count} microphones needs a board of its own, and the testbed has {boards.Length} to use.");
        var names = new RowNames("microphone", array.Count, [.. array.Microphones.Select(microphone => microphone.Name)]);
        var pins = new Pins(names, boards, options);
        if (pins.BoardOfRow.GroupBy(pin => pin.Value, pin => names[pin.Key]).FirstOrDefault(group => group.Count() > 1) is { } crowded)
        {
            throw new InvalidInputException(
                $"--placement puts {string.Join(" and ", crowded)} on board {crowded.Key}, but each needs a board of its own.");
        }

        var free = new Queue<int>(boards.Except(pins.BoardOfRow.Values));
        int BoardOf(int microphone) => pins.BoardOfRow.TryGetValue(microphone, out int board) ? board : free.Dequeue();
        return ([.. Enumerable.Range(0, array.Count).Select(BoardOf)], pins.Warnings);
    }

    private static SolveResult Solve(Batch batch, string name, IMesh mesh, SolveOptions options)
    {
        void Report(SolveProgress progress) => options.Progress?.Invoke(progress with { Stage = $"{name}: {progress.Stage}" });
        return MeshRun.Run(batch.Deployment, mesh, options with { Progress = Report });
    }
}
