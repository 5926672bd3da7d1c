using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Numerics;
using MeshSolve.Problems;

namespace MeshSolve.Planning.Trees;

/// <summary>Plans the tree method if it was asked for, or for auto if it fits and is faster. Otherwise another planner chooses.</summary>
internal sealed class TreePlanner
{
    /// <summary>Without a budget to go by, auto does not try to factorise more rows than this.</summary>
    private const int MostRowsForAuto = 50_000;

    /// <summary>From this size, planning a factor takes this computer about as long as iterating for so many rounds.</summary>
    private const int LargeRows = 5_000, RoundsWorthAFactor = 500;

    /// <summary>The estimate of a float32 factor's worst error must be this far within the tolerance.</summary>
    private const double RoundingMargin = 3;

    /// <summary>The edge updates that a board does in the quarter of a second that an exchange takes on Wi-Fi, roughly.</summary>
    private const double ExchangeUnits = 4_000;

    private const double EntryUnits = 1.5;

    /// <summary>No iterative solve with its vote takes fewer rounds, unless the rows are hardly coupled.</summary>
    private const int FewestIterativeRounds = 10;

    /// <summary>Hours on Wi-Fi. Rather than iterate for longer, auto lets a factor that is too coarse say so at once.</summary>
    private const int MostIterativeRounds = 100_000;

    private readonly Problem _problem;
    private readonly SolveOptions _options;
    private readonly Site _site;
    private readonly CancellationToken _cancellation;
    private readonly bool _isAsked;
    private readonly TreeRoom _room;
    private string _refusal = "its factor is too large for a board's memory";
    private bool _isTooCoarse;

    public TreePlanner(Problem problem, SolveOptions options, Site site, CancellationToken cancellation)
    {
        (_problem, _options, _site, _cancellation) = (problem, options, site, cancellation);
        _isAsked = options.Names(Tree.Kind().Name);
        _room = new TreeRoom(site, _isAsked);
    }

    /// <summary>For A x = b.</summary>
    /// <exception cref="InvalidInputException">The method was asked for and cannot run, or the other planner says so.</exception>
    public Plan ForSystem(LinearProblem system, Func<Plan> iterative) => Choose(FactorsOf(system), iterative);

    /// <summary>For the mean of the readings, on a connected mesh.</summary>
    /// <inheritdoc cref="ForSystem"/>
    public Plan ForMean(Func<Plan> iterative) => Choose(new[] { _site.Layout }.Select(TreeFactor.OfMean), iterative);

    private Plan Choose(IEnumerable<TreeFactor> factors, Func<Plan> iterative)
    {
        if (_isAsked)
        {
            MethodRules.CheckParameters(Tree.Kind(), _options);
            return OptionsAgainst() is { } obstacle ? throw new InvalidInputException(obstacle)
                : Fit(factors)?.Plan ?? throw new InvalidInputException($"tree cannot run here: {_refusal}. Leave --method out.");
        }

        bool hasParameters = (_options.S ?? _options.Eta ?? _options.Low ?? _options.High) is not null;
        if (!_options.Names(SolveOptions.Auto) || _options.KeepsToIterative || hasParameters || OptionsAgainst() is not null)
        {
            return iterative();
        }

        bool hasCheapRounds = !_room.HasBudgets && _options is { StaysOnBoards: false, Faults: { WifiDelays: false, DelayMs: 0 } };
        Plan? other = hasCheapRounds && _problem.Size > LargeRows ? iterative() : null;
        if (other?.ExpectedRounds < RoundsWorthAFactor)
        {
            return other with { Reason = $"{other.Reason}; not tree: iterating is quicker on this computer" };
        }

        var tree = Fit(factors);
        other ??= !_isTooCoarse && tree?.Units <= FewestIterativeRounds * RoundUnits() ? null : iterative();
        if (tree is var (plan, units) && (other is null || IsWorse(other, units) || !Fits(other)))
        {
            return plan;
        }

        string why = tree is null ? _refusal
            : _isTooCoarse ? "its rounding comes too near the tolerance"
            : "its factor would take the boards longer";
        return other! with { Reason = $"{other.Reason}; not tree: {why}" };
    }

    private string? OptionsAgainst() => MethodRules.Obstacle(Tree.Kind(), _problem, _options)
        ?? (_options.Rounds is null ? null : "tree knows how many rounds it takes, so --rounds cannot go with it.");

    private bool IsWorse(Plan iterative, double treeUnits) =>
        _isTooCoarse ? RoundsOf(iterative) > MostIterativeRounds : treeUnits <= RoundsOf(iterative) * RoundUnits();

    private bool Fits(Plan plan) => JobsOf(plan).All(job => _room.Shortage(job, BoardMemory.Of(job)) is null);

    private IEnumerable<Job> JobsOf(Plan plan)
    {
        var builder = new JobBuilder(Deployment.Of(_problem, plan, _site.Layout, _options) with { Sensors = _site.Sensors });
        return Enumerable.Range(0, _site.Layout.Boards.Count).Select(place => builder.Build(place));
    }

    private double RoundUnits() => ExchangeUnits + ((double)_problem.Couplings.EntryCount / _site.Layout.Boards.Count);

    /// <summary>Those for stopping included.</summary>
    private double RoundsOf(Plan plan) =>
        (plan.ExpectedRounds ?? double.PositiveInfinity) + (2.0 * plan.WindowRounds) + _site.Layout.Diameter;

    /// <summary>The first factor that meets every board's aim, or else the first that fits at all, with the time that it takes.</summary>
    private (Plan Plan, double Units)? Fit(IEnumerable<TreeFactor> factors)
    {
        if (_site.OldBoards.ToArray() is [_, ..] old)
        {
            _refusal = $"board {old[0]} has older firmware{(old.Length > 1 ? $", and so have {old.Length - 1} more" : "")}";
            return null;
        }

        if (!_isAsked && _problem.Size > MostRowsForAuto && !_room.HasBudgets)
        {
            return null;
        }

        (Plan, double)? fitting = null;
        foreach (TreeFactor factor in factors)
        {
            if (Cut(factor) is not var (plan, jobs))
            {
                continue;
            }

            long[] bytes = Array.ConvertAll(jobs, BoardMemory.Of);
            if (jobs.Zip(bytes, _room.Shortage).FirstOrDefault(shortage => shortage is not null) is { } shortage)
            {
                _refusal = shortage;
                continue;
            }

            // Boards of one depth work at the same time.
            double entries = jobs.Select(job => job.Block.Factor!).GroupBy(share => share.Depth)
                .Sum(level => level.Max(share => share.Rows.Length + share.Slots));
            var timed = (plan, (plan.ExpectedRounds!.Value * ExchangeUnits) + (entries * EntryUnits));
            if (bytes.Index().All(board => board.Item <= _room.AimOf(board.Index)))
            {
                return timed;
            }

            fitting ??= timed;
        }

        return fitting;
    }

    private (Plan Plan, Job[] Jobs)? Cut(TreeFactor factor)
    {
        int rounds = Math.Max(2 * factor.Tree.Height, 1);
        var cutter = new TreeCutter(factor, _site.Layout, _problem.IsComplex);
        if (rounds > _options.MaxRounds || cutter.MostSlots > Factor.MaxSlots)
        {
            _refusal = rounds > _options.MaxRounds ? $"it takes {rounds} rounds, more than --max-rounds" : _refusal;
            return null;
        }

        string how = factor.IsRounded ? "with a float32 factor" : "exact";
        var plan = new Plan(Tree.Kind())
        {
            Cutter = cutter,
            ExpectedRounds = rounds,
            Reason = $"tree: {how}, in {Plural.Of(rounds, "round")} up and down a tree of the boards",
            IfDiverged = "A reading is too large for double precision.",
        };
        return (plan, [.. JobsOf(plan)]);
    }

    /// <summary>For each tree the factor in doubles, and then in float32 if that is good enough for every b.</summary>
    private IEnumerable<TreeFactor> FactorsOf(LinearProblem system)
    {
        foreach (Elimination shape in new TreeSearch(system, _site.Layout, _room, _cancellation).Candidates())
        {
            var exact = LdlFactor.Of(system.Couplings, shape.Order, _cancellation);
            _isTooCoarse |= !_isAsked && !(RoundingMargin * new FactorError(system, exact).Today <= _options.Tolerance);
            yield return new TreeFactor(shape.Tree, shape.SiteOfRow, exact);
            LdlFactor rounded = exact.Rounded();
            if (RoundingMargin * new FactorError(system, rounded).Worst() <= _options.Tolerance)
            {
                yield return new TreeFactor(shape.Tree, shape.SiteOfRow, rounded, IsRounded: true);
            }
        }
    }
}
