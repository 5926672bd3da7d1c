using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;

namespace MeshSolve.Planning;

/// <summary>Cuts a graph into blocks that have edges and no numbers yet, and the links that those edges need.</summary>
/// <remarks>
/// A <em>message</em> is named by the entry of the couplings that sends it, or by its row for a per-row method. Both ends of a link list
/// its messages in rising order, so a frame needs no indices. A row's edges keep the matrix's order on every layout, and so do its sums.
/// </remarks>
internal sealed class EdgeWiring(SparseMatrix graph, Layout layout, bool isPerRow) : IBlockCutter
{
    public (Block Block, Neighbour[] Neighbours) Cut(int place)
    {
        int[] rows = layout.Rows[place];
        int[] rowStart = new int[rows.Length + 1];
        for (int i = 0; i < rows.Length; i++)
        {
            rowStart[i + 1] = rowStart[i] + graph.Degree(rows[i]);
        }

        var block = new Block { RowStart = rowStart, Source = new int[rowStart[^1]] };
        return (block, Connect(block, place));
    }

    /// <summary>Points each edge at the slot that it reads, and lists what crosses each link.</summary>
    private Neighbour[] Connect(Block block, int place)
    {
        int[] rows = layout.Rows[place];
        var crossings = new List<(int Place, int Message, int Edge, int OwnSlot)>();
        for (int i = 0, edge = 0; i < rows.Length; i++)
        {
            foreach (int other in graph.ColumnsOf(rows[i]))
            {
                int message = isPerRow ? other : graph.IndexOf(other, rows[i]);
                if (layout.PlaceOfRow[other] != place)
                {
                    crossings.Add((layout.PlaceOfRow[other], message, edge, isPerRow ? i : edge));
                }
                else
                {
                    int index = layout.IndexInBoard[other];
                    block.Source[edge] = isPerRow ? index : block.RowStart[index] + message - graph.RowStart[other];
                }

                edge++;
            }
        }

        var neighbours = new List<Neighbour>();
        int nextSlot = isPerRow ? block.Rows : block.Edges;
        foreach (var link in crossings.GroupBy(crossing => crossing.Place).OrderBy(link => link.Key))
        {
            int[] incoming = [.. link.Select(crossing => crossing.Message).Distinct().Order()];
            foreach (var crossing in link)
            {
                block.Source[crossing.Edge] = nextSlot + Array.BinarySearch(incoming, crossing.Message);
            }

            nextSlot += incoming.Length;
            neighbours.Add(new Neighbour
            {
                Board = layout.Boards[link.Key],
                IncomingSlots = incoming.Length,
                OutgoingSlots = [.. link.Select(crossing => crossing.OwnSlot).Distinct()],
            });
        }

        return [.. neighbours];
    }
}
