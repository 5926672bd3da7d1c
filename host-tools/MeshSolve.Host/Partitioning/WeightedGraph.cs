namespace MeshSolve.Partitioning;

/// <summary>An undirected graph in compressed rows. A vertex weighs the rows it stands for, and an edge the matrix edges.</summary>
internal sealed class WeightedGraph(int[] start, int[] neighbours, int[] edgeWeights, int[] weights)
{
    public int Size => weights.Length;

    public int[] Weights => weights;

    public int TotalWeight { get; } = weights.Sum();

    /// <summary>The pattern of a matrix without its diagonal, with every weight 1.</summary>
    public static WeightedGraph Of(SparseMatrix matrix)
    {
        int[] ones = [.. Enumerable.Repeat(1, Math.Max(matrix.Size, matrix.EntryCount))];
        return new WeightedGraph(matrix.RowStart, matrix.Columns, ones, ones[..matrix.Size]).Induced([.. Enumerable.Range(0, matrix.Size)]);
    }

    public ReadOnlySpan<int> NeighboursOf(int vertex) => neighbours.AsSpan(start[vertex], start[vertex + 1] - start[vertex]);

    public ReadOnlySpan<int> EdgeWeightsOf(int vertex) => edgeWeights.AsSpan(start[vertex], start[vertex + 1] - start[vertex]);

    /// <summary>Of all the vertex's edges together.</summary>
    public int EdgeWeightAt(int vertex) => edgeWeights.Skip(start[vertex]).Take(start[vertex + 1] - start[vertex]).Sum();

    /// <summary>The graph on some of the vertices, numbered in the order given.</summary>
    public WeightedGraph Induced(int[] vertices)
    {
        int[] groupOf = [.. Enumerable.Repeat(-1, Size)];
        for (int i = 0; i < vertices.Length; i++)
        {
            groupOf[vertices[i]] = i;
        }

        return Contract(vertices, groupOf, vertices.Length);
    }

    /// <summary>The graph with one vertex per group. Edges within a group vanish, and those between the same groups add up.</summary>
    /// <param name="members">The vertices to keep, ordered by group.</param>
    /// <param name="groupOf">Each vertex's group, or −1 if it is not kept.</param>
    /// <param name="groups">The number of groups.</param>
    public WeightedGraph Contract(int[] members, int[] groupOf, int groups)
    {
        int capacity = members.Sum(vertex => start[vertex + 1] - start[vertex]);
        int[] newStart = new int[groups + 1];
        int[] newNeighbours = new int[capacity];
        int[] newEdgeWeights = new int[capacity];
        int[] newWeights = new int[groups];

        // Where the latest edge to each group is stored. A place before the current group's start is stale.
        int[] placeOf = [.. Enumerable.Repeat(-1, groups)];
        int count = 0;
        foreach (int vertex in members)
        {
            int group = groupOf[vertex];
            newWeights[group] += weights[vertex];
            for (int edge = start[vertex]; edge < start[vertex + 1]; edge++)
            {
                int other = groupOf[neighbours[edge]];
                if (other < 0 || other == group)
                {
                    continue;
                }

                if (placeOf[other] < newStart[group])
                {
                    placeOf[other] = count;
                    newNeighbours[count++] = other;
                }

                newEdgeWeights[placeOf[other]] += edgeWeights[edge];
            }

            newStart[group + 1] = count;
        }

        return new WeightedGraph(newStart, newNeighbours, newEdgeWeights, newWeights);
    }
}
