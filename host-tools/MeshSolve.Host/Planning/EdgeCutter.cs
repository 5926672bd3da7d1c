using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;

namespace MeshSolve.Planning;

/// <summary>Cuts the couplings into the blocks and links of an iterative method.</summary>
/// <remarks>
/// A <em>message</em> is named by the entry of the couplings that sends it, or by its row for a per-row method. Both ends of a link list
/// its messages in rising order, so a frame needs no indices. A row's edges keep the matrix's order on every layout, and so do its sums.
/// </remarks>
internal sealed class EdgeCutter(Deployment deployment) : IBlockCutter
{
    private readonly SparseMatrix _graph = deployment.Problem.Couplings;
    private readonly Layout _layout = deployment.Layout;
    private readonly Plan _plan = deployment.Plan;
    private readonly bool _isPerRow = deployment.Plan.Method.Has(MethodTraits.PerRow);
    private readonly bool _isComplex = deployment.Problem.IsComplex;

    public (Block Block, Neighbour[] Neighbours) Cut(int place)
    {
        int[] rows = _layout.Rows[place];
        int[] rowStart = new int[rows.Length + 1];
        for (int i = 0; i < rows.Length; i++)
        {
            rowStart[i + 1] = rowStart[i] + _graph.Degree(rows[i]);
        }

        var block =
            new Block { IsComplex = _isComplex, RowStart = rowStart, Source = new int[rowStart[^1]], Parameters = _plan.Parameters };
        FillEdges(block, rows);
        return (block, Connect(block, place));
    }

    private void FillEdges(Block block, int[] rows)
    {
        double keep = 1 - (_plan.Outer?.S ?? 0);
        double[] weights = new double[block.Edges * block.Components];
        block.EdgeConstants = new float[_plan.EdgeConstants is null ? 0 : block.Edges];
        for (int i = 0, edge = 0; i < rows.Length; i++)
        {
            for (int entry = _graph.RowStart[rows[i]]; entry < _graph.RowStart[rows[i] + 1]; entry++, edge++)
            {
                weights[edge * block.Components] = keep * _graph.Real[entry];
                if (_graph.Imaginary is { } imaginary)
                {
                    weights[(2 * edge) + 1] = keep * imaginary[entry];
                }

                if (_plan.EdgeConstants is { } constants)
                {
                    block.EdgeConstants[edge] = constants[entry];
                }
            }
        }

        if (_plan.Method.Has(MethodTraits.Exact))
        {
            block.ExactWeights = weights;
        }
        else
        {
            block.Weights = Array.ConvertAll(weights, weight => (float)weight);
        }
    }

    /// <summary>Points each edge at the slot that it reads, and lists what crosses each link.</summary>
    private Neighbour[] Connect(Block block, int place)
    {
        int[] rows = _layout.Rows[place];
        var crossings = new List<(int Place, int Message, int Edge, int OwnSlot)>();
        for (int i = 0, edge = 0; i < rows.Length; i++)
        {
            foreach (int other in _graph.ColumnsOf(rows[i]))
            {
                int message = _isPerRow ? other : _graph.IndexOf(other, rows[i]);
                if (_layout.PlaceOfRow[other] != place)
                {
                    crossings.Add((_layout.PlaceOfRow[other], message, edge, _isPerRow ? i : edge));
                }
                else
                {
                    int index = _layout.IndexInBoard[other];
                    block.Source[edge] = _isPerRow ? index : block.RowStart[index] + message - _graph.RowStart[other];
                }

                edge++;
            }
        }

        var neighbours = new List<Neighbour>();
        int nextSlot = _isPerRow ? block.Rows : block.Edges;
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
                Board = _layout.Boards[link.Key],
                IncomingSlots = incoming.Length,
                OutgoingSlots = [.. link.Select(crossing => crossing.OwnSlot).Distinct()],
            });
        }

        return [.. neighbours];
    }
}
