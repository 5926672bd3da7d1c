namespace MeshSolve.Planning.Trees;

/// <summary>The shape of a factor on a tree of boards, before any number is worked out.</summary>
/// <param name="Tree">The boards.</param>
/// <param name="SiteOfRow">The board that eliminates each row.</param>
/// <param name="Order">All rows, board by board from the leaves.</param>
/// <param name="Entries">For each board, the entries of its columns, pivots included.</param>
internal sealed record Elimination(BoardTree Tree, int[] SiteOfRow, int[] Order, long[] Entries)
{
    /// <summary>Up to this many rows on a board, ordering by fill takes about a millisecond.</summary>
    private const int FewRows = 500;

    /// <summary>Null as soon as a board has more than <paramref name="maxRows"/> rows or <paramref name="maxEntries"/> entries.</summary>
    public static Elimination? Of(
        SparseMatrix graph, int[] homes, BoardTree tree, int maxRows, long maxEntries, CancellationToken cancellation)
    {
        int[] sites = Sites.Of(graph, homes, tree), nodeOf = [.. Enumerable.Repeat(-1, graph.Size)];
        ILookup<int, int> rowsAt = Enumerable.Range(0, graph.Size).ToLookup(row => sites[row]);
        var order = new List<int>(graph.Size);
        long[] entries = new long[tree.Parents.Length];

        // A column with no row of its own board joins its rows for the lowest board that has one of them.
        List<int[]>[] cliquesAt = [.. entries.Select(_ => new List<int[]>())];
        foreach (int board in tree.LeavesFirst)
        {
            List<int> rows = [];
            int NodeOf(int row)
            {
                if (nodeOf[row] < 0)
                {
                    nodeOf[row] = rows.Count;
                    rows.Add(row);
                }

                return nodeOf[row];
            }

            int[] own = [.. rowsAt[board]];
            Array.ForEach(own, row => NodeOf(row));
            List<(int, int)> edges = [];
            foreach (int row in own)
            {
                foreach (int other in graph.ColumnsOf(row))
                {
                    if (tree.Depths[sites[other]] <= tree.Depths[board])
                    {
                        edges.Add((nodeOf[row], NodeOf(other)));
                    }
                }
            }

            int[][] cliques = [.. cliquesAt[board].Select(clique => Array.ConvertAll(clique, NodeOf))];
            if (rows.Count > maxRows)
            {
                return null;
            }

            var fill = new FillGraph(rows.Count, own.Length);
            edges.ForEach(edge => fill.Join(edge.Item1, edge.Item2));
            Array.ForEach(cliques, fill.JoinAll);
            foreach (var (node, column) in fill.Eliminate(byFill: rows.Count <= FewRows))
            {
                cancellation.ThrowIfCancellationRequested();
                order.Add(rows[node]);
                if ((entries[board] += column.Length + 1) > maxEntries)
                {
                    return null;
                }

                if (column.Length > 1 && column[0] >= own.Length)
                {
                    int[] clique = Array.ConvertAll(column, other => rows[other]);
                    cliquesAt[sites[clique.MaxBy(row => tree.Depths[sites[row]])]].Add(clique);
                }
            }

            rows.ForEach(row => nodeOf[row] = -1);
        }

        return new Elimination(tree, sites, [.. order], entries);
    }
}
