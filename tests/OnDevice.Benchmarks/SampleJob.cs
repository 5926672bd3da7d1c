using MeshSolve.Core;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Core.Node.Running;

namespace OnDevice.Benchmarks;

/// <summary>
/// Jobs for board 0 that have a given shape and never stop. What a round costs depends on the shape and not on the values.
/// </summary>
internal static class SampleJob
{
    public const int WindowRounds = 10;

    private const double Weight = 0.01;

    /// <summary>64 rows and 400 edges, of which 96 cross to 8 neighbours.</summary>
    public static Job Typical(MethodKind kind) => Create(kind, rows: 64, edges: 400, links: 8, slotsPerLink: 12);

    /// <summary>One row, with an edge to each neighbour, so that nearly all of a round is the work of the links.</summary>
    public static Job OneRow(int links) => Create(Licd.Kind(), rows: 1, edges: links, links, slotsPerLink: 1);

    public static void TakeWeights(Block block, int count, bool isExact)
    {
        block.ExactWeights = Filled(isExact ? count : 0, Weight);
        block.Weights = new float[isExact ? 0 : count];
        for (int i = 0; i < block.Weights.Length; i++)
        {
            block.Weights[i] = (float)Weight;
        }
    }

    private static Job Create(MethodKind kind, int rows, int edges, int links, int slotsPerLink)
    {
        var job = new Job
        {
            Id = 1,
            MethodId = kind.Id,
            MaxRounds = Limits.MaxRounds,
            WindowRounds = WindowRounds,
            Diameter = 4,
            Scale = Filled(rows, 1),
            Readings = Filled(rows, 1),
            Neighbours = new Neighbour[links],
        };
        TakeEdges(job.Block, kind, rows, edges);
        for (int link = 0; link < links; link++)
        {
            var neighbour = new Neighbour { Board = link + 1, OutgoingSlots = new int[slotsPerLink], IncomingSlots = slotsPerLink };
            job.Neighbours[link] = neighbour;
            for (int i = 0; i < slotsPerLink; i++)
            {
                int crossing = (link * slotsPerLink) + i, edge = crossing * edges / (links * slotsPerLink);
                job.Block.Source[edge] = job.OwnSlots + crossing;
                neighbour.OutgoingSlots[i] = edge % job.OwnSlots;
            }
        }

        return job;
    }

    private static void TakeEdges(Block block, MethodKind kind, int rows, int edges)
    {
        block.Parameters = kind.Id == Chebyshev.Kind().Id ? new[] { 0.9, 1.1 } : new double[0];
        TakeWeights(block, edges, kind.Has(MethodTraits.Exact));
        block.RowStart = new int[rows + 1];
        block.Source = new int[edges];
        for (int row = 0; row <= rows; row++)
        {
            block.RowStart[row] = row * edges / rows;
        }

        for (int edge = 0; edge < edges; edge++)
        {
            block.Source[edge] = (edges - 1 - edge) % (kind.Has(MethodTraits.PerRow) ? rows : edges);
        }
    }

    private static double[] Filled(int length, double value)
    {
        double[] values = new double[length];
        for (int i = 0; i < length; i++)
        {
            values[i] = value;
        }

        return values;
    }
}
