namespace MeshSolve.Numerics;

/// <summary>The connected parts of a graph, numbered in the order of their first rows.</summary>
internal sealed record GraphComponents(int[] OfRow, int[] FirstRows, int[] Sizes)
{
    public int Count => Sizes.Length;
}

/// <summary>The longest shortest path within any component. When not exact, <paramref name="Hops"/> is a lower bound.</summary>
internal readonly record struct GraphDiameter(int Hops, bool IsExact);

/// <summary>Neighbours per row, and the number of undirected edges.</summary>
internal readonly record struct DegreeStatistics(int Min, double Mean, int Max, int Edges);

/// <summary>How many rows have a diagonal entry above, and at least equal to, the sum of the sizes of their other entries.</summary>
internal readonly record struct DiagonalDominance(int StrictRows, int WeakRows, int Rows)
{
    public bool IsWeak => WeakRows == Rows;
}

/// <summary>Facts about the graph of a matrix whose pattern is symmetric. Diagonal entries are not edges.</summary>
internal static class GraphFacts
{
    /// <summary>The diameter is exact while a search from every row visits no more entries than this in all.</summary>
    private const double ExactDiameterWork = 1e8;

    private const int CentreSweeps = 4;

    public static GraphComponents Components(SparseMatrix graph)
    {
        var search = new BreadthFirstSearch(graph);
        int[] ofRow = [.. Enumerable.Repeat(-1, graph.Size)];
        List<int> firstRows = [];
        List<int> sizes = [];
        for (int first = 0; first < graph.Size; first++)
        {
            if (ofRow[first] < 0)
            {
                search.Run(first);
                foreach (int row in search.Reached)
                {
                    ofRow[row] = sizes.Count;
                }

                firstRows.Add(first);
                sizes.Add(search.Reached.Length);
            }
        }

        return new GraphComponents(ofRow, [.. firstRows], [.. sizes]);
    }

    public static GraphDiameter Diameter(SparseMatrix graph, CancellationToken cancellation = default)
    {
        GraphComponents components = Components(graph);
        double work = Enumerable.Range(0, graph.Size).Sum(row => (1.0 + graph.Degree(row)) * components.Sizes[components.OfRow[row]]);
        bool exact = work <= ExactDiameterWork;
        var search = new BreadthFirstSearch(graph);
        int hops = 0;
        foreach (int start in exact ? Enumerable.Range(0, graph.Size) : components.FirstRows.Select(first => search.Run(first).Row))
        {
            cancellation.ThrowIfCancellationRequested();
            hops = Math.Max(hops, search.Run(start).Hops);
        }

        return new GraphDiameter(hops, exact);
    }

    /// <summary>For each of the <see cref="Components"/>, a row near its middle and that row's hops to the farthest.</summary>
    public static (int Row, int Radius)[] Centres(SparseMatrix graph)
    {
        var search = new BreadthFirstSearch(graph);
        int[] leastRadius = new int[graph.Size];
        return Array.ConvertAll(Components(graph).FirstRows, first => Centre(search, first, leastRadius));
    }

    public static DegreeStatistics Degrees(SparseMatrix graph)
    {
        int[] degrees = [.. Enumerable.Range(0, graph.Size).Select(row => graph.Degree(row) - (graph.IndexOf(row, row) >= 0 ? 1 : 0))];
        return new DegreeStatistics(degrees.Min(), degrees.Average(), degrees.Max(), degrees.Sum() / 2);
    }

    /// <summary>Of a matrix with its diagonal. A difference as small as rounding counts as equality.</summary>
    public static DiagonalDominance Dominance(SparseMatrix matrix)
    {
        const double Rounding = 1e-13;
        var (strict, weak) = (0, 0);
        for (int row = 0; row < matrix.Size; row++)
        {
            double others = Enumerable.Range(matrix.RowStart[row], matrix.Degree(row))
                .Sum(entry => matrix.Columns[entry] == row ? 0 : matrix.ValueAt(entry).Magnitude);
            double diagonal = matrix[row, row].Magnitude;
            strict += diagonal > others * (1 + Rounding) ? 1 : 0;
            weak += diagonal >= others * (1 - Rounding) ? 1 : 0;
        }

        return new DiagonalDominance(strict, weak, matrix.Size);
    }

    /// <summary>
    /// Each sweep starts from the row farthest from the last candidate, and the next candidate is the row nearest to all the starts
    /// so far. The middle of one long path would not do: on a grid it can be a corner.
    /// </summary>
    private static (int Row, int Radius) Centre(BreadthFirstSearch search, int row, int[] leastRadius)
    {
        var farthest = search.Run(row);
        var best = (Row: row, Radius: farthest.Hops);
        for (int sweep = 0; sweep < CentreSweeps; sweep++)
        {
            search.Run(farthest.Row);
            int candidate = farthest.Row;
            foreach (int reached in search.Reached)
            {
                leastRadius[reached] = Math.Max(leastRadius[reached], search.Distances[reached]);
                candidate = leastRadius[reached] < leastRadius[candidate] ? reached : candidate;
            }

            if (leastRadius[candidate] >= best.Radius)
            {
                break;
            }

            farthest = search.Run(candidate);
            best = farthest.Hops < best.Radius ? (candidate, farthest.Hops) : best;
        }

        return best;
    }
}
