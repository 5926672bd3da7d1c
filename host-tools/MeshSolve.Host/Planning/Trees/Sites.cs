namespace MeshSolve.Planning.Trees;

/// <summary>
/// Decides each row's <em>site</em>: the board that eliminates it. That is its home, unless an edge would then cross between two
/// branches of the tree, which no link carries. One end of such an edge is lifted to where the branches meet.
/// </summary>
internal static class Sites
{
    /// <summary>Lifts the row with most crossing edges first, so that few are lifted.</summary>
    public static int[] Of(SparseMatrix graph, int[] homes, BoardTree tree)
    {
        int[] sites = [.. homes];
        var queue = new PriorityQueue<int, (int LessCrossings, int Row)>();
        for (int row = 0; row < sites.Length; row++)
        {
            if (Crossings(row).Count is > 0 and int count)
            {
                queue.Enqueue(row, (-count, row));
            }
        }

        // A lift never makes an edge cross, so a queued count can only be too high.
        while (queue.TryDequeue(out int row, out var queued))
        {
            var (count, highest) = Crossings(row);
            if (count == -queued.LessCrossings)
            {
                sites[row] = highest;
            }
            else if (count > 0)
            {
                queue.Enqueue(row, (-count, row));
            }
        }

        return sites;

        (int Count, int Highest) Crossings(int row)
        {
            var (count, highest) = (0, sites[row]);
            foreach (int other in graph.ColumnsOf(row))
            {
                if (tree.CommonAncestor(sites[row], sites[other]) is var meeting && meeting != sites[row] && meeting != sites[other])
                {
                    (count, highest) = (count + 1, tree.Depths[meeting] < tree.Depths[highest] ? meeting : highest);
                }
            }

            return (count, highest);
        }
    }
}
