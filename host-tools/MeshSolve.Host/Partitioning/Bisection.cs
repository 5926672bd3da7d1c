namespace MeshSolve.Partitioning;

/// <summary>The weight that the left side of a bisection may have.</summary>
internal readonly record struct WeightRange(int Min, int Max)
{
    public int Excess(int weight) => Math.Max(0, Math.Max(Min - weight, weight - Max));

    public WeightRange Widened(int by) => new(Min - by, Max + by);
}

/// <summary>
/// A graph cut in two, improved by the method of Fiduccia and Mattheyses: move the vertex that gains most, each at most once and
/// even at a loss, then go back to the best state met on the way.
/// </summary>
internal sealed class Bisection
{
    private const int None = -1;
    private const int MaxPasses = 8;

    private readonly WeightedGraph _graph;
    private readonly WeightRange _range;

    /// <summary>How much the cut shrinks if the vertex changes sides.</summary>
    private readonly int[] _gain;

    /// <summary>The weight of the vertex's edges that are cut.</summary>
    private readonly int[] _outside;
    private readonly bool[] _moved;
    private Candidates _left = new();
    private Candidates _right = new();
    private int _leftWeight;
    private int _cut;

    /// <summary>Starts from <paramref name="isLeft"/>, brings it within <paramref name="range"/> and shrinks its cut.</summary>
    public Bisection(WeightedGraph graph, bool[] isLeft, WeightRange range)
    {
        _graph = graph;
        _range = range;
        _outside = new int[graph.Size];
        _moved = new bool[graph.Size];

        // With every vertex on the right no edge is cut, and a move would cut all of that vertex's.
        IsLeft = new bool[graph.Size];
        _gain = [.. Enumerable.Range(0, graph.Size).Select(vertex => -graph.EdgeWeightAt(vertex))];
        foreach (int vertex in Enumerable.Range(0, graph.Size).Where(vertex => isLeft[vertex]))
        {
            Flip(vertex);
        }

        for (int pass = 0; pass < MaxPasses; pass++)
        {
            if (!Improve())
            {
                break;
            }
        }
    }

    public bool[] IsLeft { get; }

    /// <summary>Lower is better: first within the range, then a small cut, then near the middle of the range.</summary>
    public (int Excess, int Cut, int Unevenness) Cost =>
        (_range.Excess(_leftWeight), _cut, Math.Abs((2 * _leftWeight) - _range.Min - _range.Max));

    private bool Improve()
    {
        OfferBoundary();

        // Straightening a step in a planar cut takes a run of moves without gain as long as the cut.
        int patience = 10 + (2 * (int)Math.Sqrt(_graph.Size));
        List<int> moves = [];
        var (best, bestMoves) = (Cost, 0);
        while (moves.Count - bestMoves < patience && NextMove() is not None and var vertex)
        {
            Flip(vertex);
            _moved[vertex] = true;
            moves.Add(vertex);
            foreach (int neighbour in _graph.NeighboursOf(vertex))
            {
                Offer(neighbour);
            }

            if (Cost.CompareTo(best) < 0)
            {
                (best, bestMoves) = (Cost, moves.Count);
            }
        }

        moves[bestMoves..].ForEach(Flip);
        return bestMoves > 0;
    }

    private void OfferBoundary()
    {
        Array.Clear(_moved);
        (_left, _right) = (new(), new());
        for (int vertex = 0; vertex < _graph.Size; vertex++)
        {
            Offer(vertex);
        }
    }

    private void Offer(int vertex)
    {
        if (_outside[vertex] > 0 && !_moved[vertex])
        {
            (IsLeft[vertex] ? _left : _right).Add(vertex, _gain[vertex]);
        }
    }

    /// <summary>A move may leave the range, but then the next ones must lead back. So sides of fixed size can swap vertices.</summary>
    private int NextMove()
    {
        var (fromLeft, fromRight) = (Best(_left), Best(_right));
        if (_leftWeight > _range.Max)
        {
            return fromLeft != None ? fromLeft : AnyUnmoved(_left, isLeft: true);
        }

        if (_leftWeight < _range.Min)
        {
            return fromRight != None ? fromRight : AnyUnmoved(_right, isLeft: false);
        }

        return fromRight == None || (fromLeft != None && _gain[fromLeft] >= _gain[fromRight]) ? fromLeft : fromRight;
    }

    private int Best(Candidates side)
    {
        while (side.TryPeek(out var top, out _) && (_moved[top.Vertex] || top.Gain != _gain[top.Vertex]))
        {
            side.Dequeue();
        }

        return side.Count > 0 ? side.Peek().Vertex : None;
    }

    /// <summary>A side of a disconnected graph can be too heavy and yet have no boundary.</summary>
    private int AnyUnmoved(Candidates side, bool isLeft)
    {
        while (side.Scanned < _graph.Size && (_moved[side.Scanned] || IsLeft[side.Scanned] != isLeft))
        {
            side.Scanned++;
        }

        return side.Scanned < _graph.Size ? side.Scanned : None;
    }

    private void Flip(int vertex)
    {
        IsLeft[vertex] = !IsLeft[vertex];
        _leftWeight += IsLeft[vertex] ? _graph.Weights[vertex] : -_graph.Weights[vertex];
        _cut -= _gain[vertex];
        _outside[vertex] -= _gain[vertex];
        _gain[vertex] = -_gain[vertex];
        var neighbours = _graph.NeighboursOf(vertex);
        var edgeWeights = _graph.EdgeWeightsOf(vertex);
        for (int i = 0; i < neighbours.Length; i++)
        {
            int change = IsLeft[neighbours[i]] == IsLeft[vertex] ? -edgeWeights[i] : edgeWeights[i];
            _outside[neighbours[i]] += change;
            _gain[neighbours[i]] += 2 * change;
        }
    }

    /// <summary>One side's vertices by gain, newest first among equals so that moves run along the cut. Entries go stale.</summary>
    private sealed class Candidates : PriorityQueue<(int Vertex, int Gain), long>
    {
        private uint _added;

        /// <summary>No vertex before this one is left to move from this side.</summary>
        public int Scanned { get; set; }

        public void Add(int vertex, int gain) => Enqueue((vertex, gain), -(((long)gain << 32) + _added++));
    }
}
