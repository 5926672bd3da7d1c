using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;

namespace MeshSolve.Core.Node.Linking;

/// <summary>
/// Takes a link's edges out of the problem, by making each read its own row's slot. An edge pulls with the difference between its two
/// ends, so it then has no effect, and the method's loops need no test for it.
/// </summary>
internal sealed class Loopbacks
{
    private const int FieldCount = 4;

    private readonly Block _block;

    /// <summary>The edges that cross to other boards.</summary>
    private readonly int[] _edges;

    // For each of those, whichever of its two forms the block does not hold now.
    private readonly int[] _spareSources;
    private readonly double[] _spareWeights;

    public Loopbacks(Job job, double linkEntry, HeapBudget heap)
    {
        _block = job.Block;
        int[] source = _block.Source;
        int ownSlots = job.OwnSlots, count = 0;
        foreach (int slot in source)
        {
            count += slot < ownSlots ? 0 : 1;
        }

        heap.Charge(HeapBudget.ObjectBytes(FieldCount));
        _edges = heap.Ints(count);
        _spareSources = heap.Ints(count);
        _spareWeights = heap.Doubles(_block.ExactWeights.Length == 0 ? 0 : count);
        for (int i = 0, edge = 0, vertex = 0; i < count; i++, edge++)
        {
            while (source[edge] < ownSlots)
            {
                edge++;
            }

            while (_block.RowStart[vertex + 1] <= edge)
            {
                vertex++;
            }

            _edges[i] = edge;
            _spareSources[i] = vertex;
            if (_spareWeights.Length > 0)
            {
                _spareWeights[i] = linkEntry * job.Scale[vertex] * job.Scale[vertex];
            }
        }
    }

    /// <summary>Takes the link's edges out if they are in, and puts them back if they are out.</summary>
    public void Toggle(Link link)
    {
        Part last = link.IncomingParts[link.IncomingParts.Length - 1];
        int firstSlot = link.IncomingParts[0].FirstSlot, endSlot = last.FirstSlot + last.Slots;
        for (int i = 0; i < _edges.Length; i++)
        {
            int edge = _edges[i], source = _block.Source[edge], remoteSlot = Numbers.Max(source, _spareSources[i]);
            if (remoteSlot < firstSlot || remoteSlot >= endSlot)
            {
                continue;
            }

            _block.Source[edge] = _spareSources[i];
            _spareSources[i] = source;
            if (_spareWeights.Length > 0)
            {
                double weight = _block.ExactWeights[edge];
                _block.ExactWeights[edge] = _spareWeights[i];
                _spareWeights[i] = weight;
            }
        }
    }
}
