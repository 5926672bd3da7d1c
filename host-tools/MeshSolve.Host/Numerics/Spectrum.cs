namespace MeshSolve.Numerics;

/// <summary>The ends of a spectrum: 0 &lt; Low &lt; λmin ≤ Min, and Max ≤ λmax &lt; High.</summary>
/// <param name="Min">An estimate of λmin.</param>
/// <param name="Max">An estimate of λmax.</param>
/// <param name="Low">A safe bound: within 0.01% of λmin on small matrices, 1% on large ones, and 10% where that would take long.</param>
/// <param name="High">A safe bound: within 0.01%, 0.2% or 2% of λmax, likewise.</param>
internal sealed record Spectrum(double Min, double Max, double Low, double High)
{
    private const double LowTolerance = 0.01;
    private const double HighTolerance = 0.002;

    /// <summary>Keeps the bounds apart when all eigenvalues are equal, and safe when they are rounded to float32.</summary>
    private const double Margin = 1e-6;

    public double Condition => Max / Min;

    /// <summary>The spectrum of J.</summary>
    /// <exception cref="InvalidInputException">The matrix is not positive definite.</exception>
    public static Spectrum Of(ScaledMatrix scaled, CancellationToken cancellation = default)
    {
        Definiteness.RequireSmallCouplings(scaled.Couplings);
        var j = HermitianOperator.WithUnitDiagonal(scaled.Couplings);
        var (low, high) = j.Gershgorin(scaled.Scale);
        double inside = j.RayleighQuotientOfOnes(scaled.Scale);
        var search = new EigenvalueSearch(j, high, skipConstant: false, cancellation);
        Bracket lowest = search.Lowest(new Bracket(inside, low), LowTolerance);
        if (lowest.Bound < Definiteness.SmallestEigenvalue(j))
        {
            // The direct check can name the row.
            Definiteness.Require(j, CholeskyPlan.Within(Definiteness.AffordableWork, j, cancellation), cancellation);
        }

        return lowest.Bound > 0
            ? Between(lowest, search.Highest(new Bracket(inside, high), HighTolerance))
            : throw Definiteness.Refusal("its smallest eigenvalue cannot be told from zero");
    }

    /// <summary>
    /// ρ(|R|), where R = I − J. J is walk-summable if the bound is below 1. The bracket's width is relative to the distance
    /// from 1, as that of <see cref="Low"/> is to λmin, so radii very near 1 are still told apart from it.
    /// </summary>
    public static Bracket WalkRadius(ScaledMatrix scaled, CancellationToken cancellation = default)
    {
        SparseMatrix couplings = scaled.Couplings;
        if (couplings.EntryCount == 0)
        {
            return new Bracket(0, 0);
        }

        // The lowest eigenvalue of I − |R| is 1 − ρ(|R|).
        double[] weights = [.. Enumerable.Range(0, couplings.EntryCount).Select(entry => -couplings.ValueAt(entry).Magnitude)];
        var comparison = HermitianOperator.WithUnitDiagonal(new SparseMatrix(couplings.RowStart, couplings.Columns, weights, null));
        var (low, high) = comparison.Gershgorin(scaled.Scale);
        if (high is not < 1e100)
        {
            // Lanczos would overflow, and such a matrix is nowhere near walk-summable.
            return new Bracket(-weights.Min(), double.PositiveInfinity);
        }

        Bracket lowest = new EigenvalueSearch(comparison, high, skipConstant: false, cancellation)
            .Lowest(new Bracket(comparison.RayleighQuotientOfOnes(scaled.Scale), low), LowTolerance);
        return new Bracket(1 - lowest.Estimate, 1 - lowest.Bound);
    }

    /// <summary>
    /// The non-zero eigenvalues of the unweighted Laplacian of a connected graph, given as the pattern of a matrix off its diagonal.
    /// A single row has none, and gets bounds round 1.
    /// </summary>
    public static Spectrum OfLaplacian(SparseMatrix graph, CancellationToken cancellation = default)
    {
        if (GraphFacts.Components(graph).Count != 1)
        {
            throw new ArgumentException("The graph must be connected.", nameof(graph));
        }

        if (graph.Size == 1)
        {
            return Between(new Bracket(1, 1), new Bracket(1, 1));
        }

        // Counting a stored diagonal entry both as an edge and in the degree cancels it.
        double[] degrees = [.. Enumerable.Range(0, graph.Size).Select(row => (double)graph.Degree(row))];
        var edges = new SparseMatrix(graph.RowStart, graph.Columns, [.. Enumerable.Repeat(-1.0, graph.EntryCount)], null);

        // No connected graph has a lower second eigenvalue than a line of as many rows.
        double low = Math.Pow(2 * Math.Sin(Math.PI / (2.0 * graph.Size)), 2);
        double high = Math.Min(graph.Size, 2 * degrees.Max());
        var search = new EigenvalueSearch(new HermitianOperator(edges, degrees), high, skipConstant: true, cancellation);
        Bracket lowest = search.Lowest(new Bracket(high, low), LowTolerance);
        return Between(lowest with { Bound = Math.Max(lowest.Bound, low) }, search.Highest(new Bracket(low, high), HighTolerance));
    }

    private static Spectrum Between(Bracket lowest, Bracket highest) =>
        new(lowest.Estimate, highest.Estimate, lowest.Bound * (1 - Margin), highest.Bound * (1 + Margin));
}
