using System.Numerics;
using MeshSolve.Core.Jobs;
using MeshSolve.Problems;

namespace MeshSolve.Planning;

/// <summary>
/// Runs a plan on the host with all rows in one block. It is the boards' own code, so lockstep boards get the very same bits.
/// </summary>
internal sealed class DryRun
{
    /// <summary>An error above this is taken for divergence.</summary>
    public const double DivergedError = 1e6;

    /// <summary>Far enough that no mode stays hidden beneath the faster ones.</summary>
    private const double FadedError = 1e-10;

    private Func<double[], double> _errorOf;

    public DryRun(Problem problem, Plan plan)
        : this(problem, plan, problem.Readings, problem.Solution)
    {
    }

    /// <summary>The problem's job, on other readings.</summary>
    public DryRun(Problem problem, Plan plan, Complex[] readings, Complex[] solution)
    {
        var layout = Layout.OneBoard(problem.Couplings);
        Job job = new JobBuilder(new Deployment(problem, plan, layout)).Build(0);
        for (int i = 0, components = job.Block.Components; i < job.Readings.Length; i++)
        {
            job.Readings[i] = i % components == 0 ? readings[i / components].Real : readings[i / components].Imaginary;
        }

        Block = new BlockRunner(job);
        _errorOf = BlockError.ForBoards(problem, layout, solution)[0].Of;
        for (int step = 0; step < Block.Method.LeadSteps; step++)
        {
            Block.Step();
        }
    }

    public BlockRunner Block { get; }

    /// <summary>Infinity once the numbers have broken down.</summary>
    public double Error => Block.Method.IsIllPosed ? double.PositiveInfinity : _errorOf(Block.Method.Estimates);

    /// <summary>The rounds that a dry run can afford, if it may visit this many rows and edges in all.</summary>
    public static int RoundsFor(Problem problem, double visits) =>
        (int)Math.Min(visits / ((problem.Size + problem.Couplings.EntryCount) * (problem.IsComplex ? 3.0 : 1.0)), int.MaxValue);

    /// <summary>Runs until the tolerance is reached, the error diverges or levels off, or the rounds are used up.</summary>
    public static Trial Try(Problem problem, Plan plan, double tolerance, int maxRounds, CancellationToken cancellation = default) =>
        new DryRun(problem, plan).RunTo(tolerance, maxRounds, cancellation);

    /// <summary>
    /// How a linear method fares on the worst b. One round with a random h stirs up every mode; with h back at zero, the estimates are
    /// their own error, and fade with no float32 floor at the rate of the slowest.
    /// </summary>
    public static Trial Fade(Problem problem, Plan plan, int maxRounds, CancellationToken cancellation)
    {
        var random = new Random(1);
        double unit = problem.Unit;
        Complex[] stir = Array.ConvertAll(
            problem.Scale, scale => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5) * (2 * unit / scale));
        var run = new DryRun(problem, plan, stir, problem.Solution)
        {
            _errorOf = x => Array.TrueForAll(x, double.IsFinite) ? Math.Max(x.Max(), -x.Min()) : double.PositiveInfinity,
        };
        run.Round();
        Array.Clear(run.Block.Job.Readings);
        run.Block.Job.LoadRightHandSide(run.Block.Method);
        run.Block.Method.Resume(run.Block.Inbox);
        return run.RunTo(FadedError, maxRounds, cancellation);
    }

    public void Round()
    {
        for (int step = 0; step < Block.Method.StepsPerRound; step++)
        {
            Block.Step();
        }
    }

    /// <inheritdoc cref="Try"/>
    public Trial RunTo(double tolerance, int maxRounds, CancellationToken cancellation = default)
    {
        var errors = new List<double>();
        double least = double.PositiveInfinity;
        for (int bestRound = 0; errors.Count < maxRounds;)
        {
            cancellation.ThrowIfCancellationRequested();
            Round();
            double error = Error;
            errors.Add(error);
            (least, bestRound) = error < least ? (error, errors.Count) : (least, bestRound);
            bool isLevel = error < 0.01 && errors.Count > 200 + (1.5 * bestRound);
            if (error <= tolerance || error > DivergedError || isLevel)
            {
                break;
            }
        }

        return new Trial(errors, tolerance);
    }
}

/// <summary>What a dry run showed.</summary>
/// <param name="Errors">The error after rounds 1, 2, and so on.</param>
/// <param name="Tolerance">What it was aiming for.</param>
internal sealed record Trial(IReadOnlyList<double> Errors, double Tolerance)
{
    public int? RoundsToTolerance { get; } = Errors.Count > 0 && Errors[^1] <= Tolerance ? Errors.Count : null;

    public double LastError => Errors.Count > 0 ? Errors[^1] : 1;

    public double LeastError => Errors.Count > 0 ? Errors.Min() : 1;

    public bool HasDiverged => LastError > DryRun.DivergedError;

    /// <summary>The first round with at most this error.</summary>
    public int? RoundsTo(double error) =>
        Errors.TakeWhile(value => value > error).Count() is var before && before < Errors.Count ? before + 1 : null;
}
