using System.Numerics;
using MeshSolve.Numerics;
using MeshSolve.Partitioning;
using MeshSolve.Problems;
using static System.FormattableString;

namespace MeshSolve.Planning;

/// <summary>What can be said of a matrix without any boards. Its properties are the fields of <c>analyze --json</c>.</summary>
internal sealed record Analysis
{
    /// <summary>What auto would do, or why nothing can be done.</summary>
    public string Verdict { get; init; } = "";

    public int Rows { get; init; }

    public int Edges { get; init; }

    public bool Complex { get; init; }

    public int MinDegree { get; init; }

    public double MeanDegree { get; init; }

    public int MaxDegree { get; init; }

    public int Components { get; init; }

    public int Diameter { get; init; }

    /// <summary>Otherwise the diameter is a lower bound.</summary>
    public bool DiameterIsExact { get; init; }

    public bool DiagonallyDominant { get; init; }

    public int StrictlyDominantRows { get; init; }

    /// <summary>If it is not, the properties below are not filled in.</summary>
    public bool PositiveDefinite { get; init; }

    public double? MinEigenvalue { get; init; }

    public double? MaxEigenvalue { get; init; }

    /// <summary>Of J, which has unit diagonal.</summary>
    public double? ConditionNumber => MaxEigenvalue / MinEigenvalue;

    public double? WalkRadius { get; init; }

    public bool WalkSummable { get; init; }

    public DampingRanges? SRanges { get; init; }

    public double Tolerance { get; init; }

    public int Boards { get; init; }

    /// <summary>Pairs of boards that share an edge.</summary>
    public int Links { get; init; }

    public int CutEdges { get; init; }

    /// <summary>The method that auto would choose.</summary>
    public string? Auto { get; init; }

    public IReadOnlyList<MethodOutlook> Methods { get; init; } = [];

    /// <exception cref="InvalidInputException">The matrix is not finite and Hermitian with a positive diagonal.</exception>
    public static Analysis Of(GivenSystem system, Complex[] rightHandSide, SolveOptions options, CancellationToken cancellation)
    {
        SparseMatrix matrix = system.Matrix;
        Analysis graph = OfGraph(matrix, ScaledMatrix.Of(matrix).Couplings, cancellation) with { Tolerance = options.Tolerance };
        LinearProblem problem;
        try
        {
            problem = system.Pose(rightHandSide, options.Tolerance, cancellation);
        }
        catch (InvalidInputException refusal)
        {
            return graph with { Verdict = refusal.Message };
        }

        var layout = Placement.ToOrder(problem, options, cancellation);
        var site = new Site(layout);
        Plan auto = problem.Choose(options, site, cancellation);
        return graph with
        {
            Verdict = $"the matrix is positive definite{(system.Notes.Count > 0 ? " once restated" : "")}, "
                + $"and auto would run {auto.Reason}.",
            PositiveDefinite = true,
            MinEigenvalue = problem.Spectrum.Min,
            MaxEigenvalue = problem.Spectrum.Max,
            WalkRadius = problem.WalkRadius.Estimate,
            WalkSummable = problem.IsWalkSummable,
            SRanges = new DampingRanges(Guarantee.JacobiThreshold(problem), Guarantee.DoubleLoopThreshold(problem)),
            Boards = layout.Boards.Count,
            Links = layout.Links.EntryCount / 2,
            CutEdges = Partitioner.Cut(problem.Couplings, layout.PlaceOfRow),
            Auto = auto.Method.Name,
            Methods = [.. MethodVariant.All.Select(variant => OutlookOf(variant, problem, site, variant.In(options), cancellation))],
        };
    }

    private static Analysis OfGraph(SparseMatrix matrix, SparseMatrix graph, CancellationToken cancellation)
    {
        var (degrees, diameter, dominance) =
            (GraphFacts.Degrees(graph), GraphFacts.Diameter(graph, cancellation), GraphFacts.Dominance(matrix));
        return new Analysis
        {
            Rows = matrix.Size,
            Edges = degrees.Edges,
            Complex = matrix.IsComplex,
            MinDegree = degrees.Min,
            MeanDegree = degrees.Mean,
            MaxDegree = degrees.Max,
            Components = GraphFacts.Components(graph).Count,
            Diameter = diameter.Hops,
            DiameterIsExact = diameter.IsExact,
            DiagonallyDominant = dominance.IsWeak,
            StrictlyDominantRows = dominance.StrictRows,
        };
    }

    private static MethodOutlook OutlookOf(
        MethodVariant variant, LinearProblem problem, Site site, SolveOptions options, CancellationToken cancellation)
    {
        options.Progress?.Invoke(new SolveProgress("Planning"));
        try
        {
            Plan plan = problem.Choose(options, site, cancellation);
            var guarantee = Guarantee.Of(problem, plan, Schedule.Lockstep);
            string note = plan.Trial switch
            {
                null or { RoundsToTolerance: not null } => guarantee.Why,
                { HasDiverged: true } => $"a dry run diverged; {guarantee.Why}",
                var trial =>
                    Invariant($"a dry run got no further than {trial.LeastError:0.#e0} in {trial.Errors.Count} rounds; {guarantee.Why}"),
            };
            long memoryBytes = BoardMemory.Of(Deployment.Of(problem, plan, site.Layout, options)).Max();
            return new MethodOutlook(variant.Name, plan.Label, guarantee.Holds, plan.ExpectedRounds, memoryBytes, note);
        }
        catch (InvalidInputException refusal)
        {
            return new MethodOutlook(variant.Name, variant.Name, false, null, null, refusal.Message);
        }
    }
}

/// <summary>The s above which damped Jacobi and the double loop are guaranteed to converge.</summary>
internal sealed record DampingRanges(double JacobiAbove, double DoubleLoopAbove);

/// <param name="Method">Its name, as in options.</param>
/// <param name="Label">The same with the parameters that would be chosen.</param>
/// <param name="Guaranteed">Whether theory promises convergence in lockstep.</param>
/// <param name="ExpectedRounds">The rounds to the tolerance, or null if it was not reached.</param>
/// <param name="MemoryPerBoardBytes">What the fullest board needs, or null if the method cannot run.</param>
/// <param name="Note">The reason behind the rest.</param>
internal sealed record MethodOutlook(
    string Method, string Label, bool Guaranteed, int? ExpectedRounds, long? MemoryPerBoardBytes, string Note);
