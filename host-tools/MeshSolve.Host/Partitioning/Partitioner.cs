namespace MeshSolve.Partitioning;

/// <summary>
/// Shares rows among boards in even blocks with few edges between them, by multilevel recursive bisection: shrink the graph,
/// cut the small one, and refine that cut on the way back. The same graph always gives the same blocks.
/// </summary>
internal sealed class Partitioner
{
    /// <summary>How far a block may be from the even share.</summary>
    private const double BlockSlack = 0.1;

    /// <summary>How much of that one bisection may use, so that some is left for those below it.</summary>
    private const double BisectionSlack = 0.03;

    private const int CoarsestSize = 48;
    private const int Seeds = 4;

    /// <summary>Graphs with up to this many rows and entries are cheap enough to bisect several times over, keeping the best.</summary>
    private const int SmallGraph = 30_000;
    private const int SmallGraphAttempts = 4;

    private readonly Random _random = new(1);
    private readonly int[] _boardOfRow;
    private readonly WeightRange _blockRows;
    private readonly int _attempts;
    private readonly CancellationToken _cancellation;

    private Partitioner(SparseMatrix graph, int boards, CancellationToken cancellation)
    {
        double even = (double)graph.Size / boards;
        _blockRows = new WeightRange(
            (int)Math.Min(Math.Floor(even), Math.Ceiling(even * (1 - BlockSlack))),
            (int)Math.Max(Math.Ceiling(even), Math.Floor(even * (1 + BlockSlack))));
        _boardOfRow = new int[graph.Size];
        _attempts = graph.Size + graph.EntryCount <= SmallGraph ? SmallGraphAttempts : 1;
        _cancellation = cancellation;
    }

    /// <summary>
    /// The zero-based board of each row. Every block is within 10% of the even share, or is that share rounded up or down.
    /// Boards are numbered in the order of their first rows. Only the pattern of <paramref name="graph"/> off its diagonal counts.
    /// </summary>
    public static int[] Split(SparseMatrix graph, int boards, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(boards, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(boards, graph.Size);
        if (boards == 1)
        {
            return new int[graph.Size];
        }

        int[] rows = [.. Enumerable.Range(0, graph.Size)];
        if (boards == graph.Size)
        {
            return rows;
        }

        var partitioner = new Partitioner(graph, boards, cancellation);
        partitioner.Divide(WeightedGraph.Of(graph), rows, firstBoard: 0, boards);
        return InOrderOfFirstRows(partitioner._boardOfRow);
    }

    /// <summary>The number of undirected edges whose ends are on different boards.</summary>
    public static int Cut(SparseMatrix graph, int[] boardOfRow) =>
        graph.Entries().Count(entry => boardOfRow[entry.Column] < boardOfRow[entry.Row]);

    private static int[] InOrderOfFirstRows(int[] boardOfRow)
    {
        Dictionary<int, int> numbers = [];
        return Array.ConvertAll(boardOfRow, board => numbers.TryAdd(board, numbers.Count) ? numbers.Count - 1 : numbers[board]);
    }

    private void Divide(WeightedGraph graph, int[] rows, int firstBoard, int boards)
    {
        int leftBoards = boards / 2;
        WeightRange range = LeftRange(rows.Length, leftBoards, boards - leftBoards);
        bool[] isLeft = Enumerable.Range(0, graph.Size <= CoarsestSize ? 1 : _attempts)
            .Select(attempt => Bisect(graph, range, shuffle: attempt > 0))
            .MinBy(bisection => bisection.Cost)!.IsLeft;
        Descend(left: true, firstBoard, leftBoards);
        Descend(left: false, firstBoard + leftBoards, boards - leftBoards);

        void Descend(bool left, int first, int count)
        {
            int[] vertices = [.. Enumerable.Range(0, graph.Size).Where(vertex => isLeft[vertex] == left)];
            if (count == 1)
            {
                Array.ForEach(vertices, vertex => _boardOfRow[rows[vertex]] = first);
            }
            else
            {
                Divide(graph.Induced(vertices), Array.ConvertAll(vertices, vertex => rows[vertex]), first, count);
            }
        }
    }

    /// <summary>Sizes near the left side's share that leave both sides able to make blocks of an allowed size.</summary>
    private WeightRange LeftRange(int rows, int leftBoards, int rightBoards)
    {
        double share = (double)rows * leftBoards / (leftBoards + rightBoards);
        int fewest = Math.Max(leftBoards * _blockRows.Min, rows - (rightBoards * _blockRows.Max));
        int most = Math.Min(leftBoards * _blockRows.Max, rows - (rightBoards * _blockRows.Min));
        return new WeightRange(
            Math.Max(fewest, (int)Math.Floor(share * (1 - BisectionSlack))),
            Math.Min(most, (int)Math.Ceiling(share * (1 + BisectionSlack))));
    }

    private Bisection Bisect(WeightedGraph graph, WeightRange range, bool shuffle)
    {
        _cancellation.ThrowIfCancellationRequested();

        // Heavy vertices cannot meet a narrow range; the finer levels, down to single rows, make up the difference.
        WeightRange reachable = range.Widened(graph.Weights.Max() / 2);
        if (graph.Size > CoarsestSize)
        {
            var (coarse, coarseVertexOf) = Coarsening.Of(graph, 2 * graph.TotalWeight / CoarsestSize, shuffle ? _random : null);
            if (coarse.Size < 0.9 * graph.Size)
            {
                bool[] coarseIsLeft = Bisect(coarse, range, shuffle).IsLeft;
                return new Bisection(graph, Array.ConvertAll(coarseVertexOf, vertex => coarseIsLeft[vertex]), reachable);
            }
        }

        return Enumerable.Range(0, Seeds).Select(seed => GrowFrom(seed == 0 ? 0 : _random.Next(graph.Size))).MinBy(grown => grown.Cost)!;

        // A left side of one vertex is too light, so refining it grows it greedily.
        Bisection GrowFrom(int vertex)
        {
            bool[] isLeft = new bool[graph.Size];
            isLeft[vertex] = true;
            return new Bisection(graph, isLeft, reachable);
        }
    }
}
