using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;

namespace MeshSolve.Planning;

/// <summary>Cuts the couplings into the blocks and links of an iterative method.</summary>
internal sealed class EdgeCutter(Deployment deployment) : IBlockCutter
{
    private readonly SparseMatrix _graph = deployment.Problem.Couplings;
    private readonly Layout _layout = deployment.Layout;
    private readonly Plan _plan = deployment.Plan;
    private readonly bool _isComplex = deployment.Problem.IsComplex;

    public (Block Block, Neighbour[] Neighbours) Cut(int place)
    {
        var (block, neighbours) = new EdgeWiring(_graph, _layout, _plan.Method.Has(MethodTraits.PerRow)).Cut(place);
        block.IsComplex = _isComplex;
        block.Parameters = _plan.Parameters;
        FillEdges(block, _layout.Rows[place]);
        return (block, neighbours);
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
}
