using System.Numerics;

namespace MeshSolve.Planning.Trees;

/// <summary>
/// The graph of one board's rows while they are eliminated, as a matrix of bits. Its first nodes are the board's own; the rest belong to
/// boards above, and stay. A library's minimum degree cannot be told to leave those for last.
/// </summary>
internal sealed class FillGraph(int nodes, int ownNodes)
{
    private readonly int _words = (nodes + 63) / 64;
    private readonly ulong[] _bits = new ulong[nodes * ((nodes + 63) / 64)];

    public void Join(int a, int b)
    {
        Row(a)[b / 64] |= 1UL << b;
        Row(b)[a / 64] |= 1UL << a;
    }

    public void JoinAll(int[] clique)
    {
        for (int i = 0; i < clique.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                Join(clique[i], clique[j]);
            }
        }
    }

    /// <summary>Eliminates the own nodes, cheapest first, and gives each with its neighbours at that moment: its column.</summary>
    /// <param name="byFill">The cost is the edges that a node would add, which is slower and better than its degree.</param>
    public IEnumerable<(int Node, int[] Column)> Eliminate(bool byFill)
    {
        int[] costs = [.. Enumerable.Range(0, ownNodes).Select(node => Cost(node, byFill))];
        for (int left = ownNodes; left > 0; left--)
        {
            int node = Array.IndexOf(costs, costs.Min());
            int[] column = Remove(node);
            costs[node] = int.MaxValue;
            for (int i = 0; i < column.Length && column[i] < ownNodes; i++)
            {
                costs[column[i]] = Cost(column[i], byFill);
            }

            yield return (node, column);
        }
    }

    private Span<ulong> Row(int node) => _bits.AsSpan(node * _words, _words);

    /// <summary>Takes a node out, and joins all its neighbours.</summary>
    private int[] Remove(int node)
    {
        int[] neighbours = Neighbours(node);
        Span<ulong> removed = Row(node);
        foreach (int other in neighbours)
        {
            Span<ulong> row = Row(other);
            for (int word = 0; word < row.Length; word++)
            {
                row[word] |= removed[word];
            }

            row[node / 64] &= ~(1UL << node);
            row[other / 64] &= ~(1UL << other);
        }

        return neighbours;
    }

    private int Cost(int node, bool byFill)
    {
        int degree = Degree(node), strangers = -degree;
        Span<ulong> row = Row(node);
        foreach (int other in byFill ? Neighbours(node) : [])
        {
            Span<ulong> theirs = Row(other);
            for (int word = 0; word < row.Length; word++)
            {
                strangers += BitOperations.PopCount(row[word] & ~theirs[word]);
            }
        }

        return byFill ? strangers + degree : degree;
    }

    private int Degree(int node)
    {
        int degree = 0;
        foreach (ulong word in Row(node))
        {
            degree += BitOperations.PopCount(word);
        }

        return degree;
    }

    private int[] Neighbours(int node)
    {
        int[] neighbours = new int[Degree(node)];
        Span<ulong> row = Row(node);
        for (int word = 0, count = 0; word < row.Length; word++)
        {
            for (ulong bits = row[word]; bits != 0; bits &= bits - 1)
            {
                neighbours[count++] = (64 * word) + BitOperations.TrailingZeroCount(bits);
            }
        }

        return neighbours;
    }
}
