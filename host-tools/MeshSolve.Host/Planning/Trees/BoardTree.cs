using MeshSolve.Numerics;

namespace MeshSolve.Planning.Trees;

/// <summary>A tree of boards over each connected part of a mesh, on the mesh's own links. Boards are named by their place.</summary>
internal sealed class BoardTree
{
    public const int NoParent = -1;

    private const int FewBoards = 32;

    private readonly int[] _rootOf;
    private readonly int[] _heightOfRoot;

    public BoardTree(int[] parents)
    {
        Parents = parents;
        (Depths, _rootOf, _heightOfRoot) = (new int[parents.Length], new int[parents.Length], new int[parents.Length]);
        for (int board = 0; board < parents.Length; board++)
        {
            for (_rootOf[board] = board; parents[_rootOf[board]] != NoParent; Depths[board]++)
            {
                _rootOf[board] = parents[_rootOf[board]];
            }

            _heightOfRoot[_rootOf[board]] = Math.Max(_heightOfRoot[_rootOf[board]], Depths[board]);
        }

        LeavesFirst = [.. Enumerable.Range(0, parents.Length).OrderByDescending(board => Depths[board])];
    }

    public int[] Parents { get; }

    public int[] Depths { get; }

    /// <summary>Every board, each after all its children.</summary>
    public int[] LeavesFirst { get; }

    /// <summary>The depth of the deepest board.</summary>
    public int Height => Depths[LeavesFirst[0]];

    /// <summary>Breadth-first trees, the shallowest first: from the middle of the mesh, and on a small one from every board.</summary>
    public static IEnumerable<BoardTree> Shallowest(SparseMatrix links)
    {
        int[] centres = [.. GraphFacts.Centres(links).Select(centre => centre.Row)];
        return Enumerable.Range(0, links.Size <= FewBoards ? links.Size : 0).Except(centres)
            .Select(root => BreadthFirst(links, [.. centres, root]))
            .Prepend(BreadthFirst(links, centres))
            .OrderBy(tree => tree.Height);
    }

    /// <summary>The depth of the deepest board that is connected to this one.</summary>
    public int HeightAround(int board) => _heightOfRoot[_rootOf[board]];

    /// <summary>The lowest board that has both at or below it. They must be connected.</summary>
    public int CommonAncestor(int a, int b)
    {
        while (a != b)
        {
            (a, b) = Depths[a] >= Depths[b] ? (Parents[a], b) : (a, Parents[b]);
        }

        return a;
    }

    /// <summary>The trees in which one board, with all below it, hangs from another of its neighbours.</summary>
    public IEnumerable<BoardTree> Regrafts(SparseMatrix links) =>
        from board in LeavesFirst
        from parent in links.ColumnsOf(board).ToArray()
        where parent != Parents[board] && CommonAncestor(board, parent) != board
        select new BoardTree([.. Parents[..board], parent, .. Parents[(board + 1)..]]);

    /// <summary>Each board hangs from the neighbour nearer to its root that it shares most edges with, so that few rows cross.</summary>
    /// <param name="links">The graph of the boards.</param>
    /// <param name="roots">A board of each connected part. Of several, the last counts.</param>
    private static BoardTree BreadthFirst(SparseMatrix links, IEnumerable<int> roots)
    {
        var search = new BreadthFirstSearch(links);
        int[] parents = new int[links.Size];
        foreach (int root in roots)
        {
            search.Run(root);
            foreach (int board in search.Reached)
            {
                parents[board] = board == root ? NoParent : links.ColumnsOf(board).ToArray()
                    .Where(other => search.Distances[other] < search.Distances[board]).MaxBy(other => links[board, other].Real);
            }
        }

        return new BoardTree(parents);
    }
}
