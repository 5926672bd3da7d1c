using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Numerics;
using MeshSolve.Problems;

namespace MeshSolve.Planning;

/// <summary>Cuts the blocks of <see cref="Echo"/>: a graph with a vertex for each board, and each of its <see cref="Clusters"/>.</summary>
/// <remarks>Vertices are numbered through the whole job, the clusters first. Central boards and their clusters get the low ranks.</remarks>
internal sealed class ClusterCutter : IBlockCutter
{
    private readonly Problem _problem;
    private readonly Layout _layout;
    private readonly GraphComponents _clusters;
    private readonly SparseMatrix _graph;
    private readonly Layout _vertices;
    private readonly int[] _ranks;

    public ClusterCutter(Problem problem, Layout layout)
    {
        (_problem, _layout) = (problem, layout);
        int[] placeOfRow = layout.PlaceOfRow;
        _clusters = GraphFacts.Components(problem.Couplings.Where((row, column) => placeOfRow[row] == placeOfRow[column]));
        int[] placeOfVertex = [.. _clusters.FirstRows.Select(row => placeOfRow[row]), .. Enumerable.Range(0, layout.Boards.Count)];
        var graph = new SparseMatrixBuilder(placeOfVertex.Length);
        foreach (var (row, column, _) in problem.Couplings.Entries().Where(entry => placeOfRow[entry.Row] != placeOfRow[entry.Column]))
        {
            graph.Add(_clusters.OfRow[row], _clusters.OfRow[column], 1);
            graph.Add(_clusters.Count + placeOfRow[row], _clusters.Count + placeOfRow[column], 1);
        }

        _graph = graph.Build();
        _vertices = new Layout(_graph, layout.Boards, placeOfVertex);

        var search = new BreadthFirstSearch(layout.Links);
        int[] radii = [.. Enumerable.Range(0, layout.Boards.Count).Select(place => search.Run(place).Hops)];
        _ranks = new int[placeOfVertex.Length];
        var ranking = Enumerable.Range(0, _ranks.Length).OrderBy(vertex =>
            (radii[placeOfVertex[vertex]], -layout.Links.Degree(placeOfVertex[vertex]), placeOfVertex[vertex], -_graph.Degree(vertex)));
        foreach (var (rank, vertex) in ranking.Index())
        {
            _ranks[vertex] = rank;
        }

        Radius = radii.Min();
    }

    /// <summary>The links between the root and the farthest board, while all are there.</summary>
    public int Radius { get; }

    public (Block Block, Neighbour[] Neighbours) Cut(int place)
    {
        int[] rows = _layout.Rows[place], vertices = _vertices.Rows[place];
        var clusters = new Clusters
        {
            OfRow = Array.ConvertAll(rows, row => _vertices.IndexInBoard[_clusters.OfRow[row]]),
            Ranks = Array.ConvertAll(vertices, vertex => _ranks[vertex]),
            Counts = new int[vertices.Length],

            // A board applies the scale to h and again to x, and here the counts alone make up for missing readings.
            Gain = 1 / (_problem.Scale[0] * _problem.Scale[0]),
        };
        for (int i = 0; i < rows.Length; i++)
        {
            clusters.Counts[clusters.OfRow[i]] += _problem.HasReading(rows[i]) ? 1 : 0;
        }

        var (block, neighbours) = new EdgeWiring(_graph, _vertices, isPerRow: true).Cut(place);
        block.Clusters = clusters;
        return (block, neighbours);
    }
}
