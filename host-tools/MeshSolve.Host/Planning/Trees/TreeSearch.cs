using MeshSolve.Core.Methods;
using MeshSolve.Problems;

namespace MeshSolve.Planning.Trees;

/// <summary>
/// Looks for a tree whose factor fits the boards. The root is the fullest board of a shallow tree, and a deeper one spreads the factor at
/// the price of two exchanges a level. No tree is deeper than the mesh is wide.
/// </summary>
internal sealed class TreeSearch(Problem problem, Layout layout, TreeRoom room, CancellationToken cancellation)
{
    /// <summary>The entries of all the factors that are tried: about a second.</summary>
    private const long MaxWork = 5_000_000;

    // Rough bytes on a board with a float32 factor. They rank the trees; the board's own code then says whether one fits.
    private const int EntryBytes = 12;
    private const int HomeBytes = 64;
    private const int BoardBytes = 8_000;

    private readonly int _components = problem.IsComplex ? 2 : 1;
    private long _work;

    /// <summary>Shallow trees first, and each less crowded than the last. There is none if the factor is far too large.</summary>
    public IEnumerable<Elimination> Candidates()
    {
        var seeds = new Queue<BoardTree>(BoardTree.Shallowest(layout.Links));
        int least = seeds.Peek().Height;
        bool hasRoomForRows = layout.Rows.Index().All(board => Bytes(board.Index, board.Item.Length) <= room.MostBytes);
        if (!hasRoomForRows || Try(seeds.Dequeue()) is not { } first)
        {
            yield break;
        }

        List<Elimination> found = [first];
        bool isHopeless = first.Entries.Select((entries, place) => Bytes(place, entries) - room.AimOf(place)).Sum() > 0;
        double best = double.PositiveInfinity;
        for (int height = least; height <= Math.Max(least, isHopeless ? 0 : layout.Diameter); height++)
        {
            while (seeds.TryPeek(out BoardTree? seed) && seed.Height <= height)
            {
                found.AddRange(new[] { Try(seeds.Dequeue()) }.OfType<Elimination>());
            }

            found.Sort((a, b) => Crowding(a).CompareTo(Crowding(b)));
            for (int i = -1; i < (isHopeless ? 0 : found.Count); i++)
            {
                Elimination candidate = i < 0 ? found[0] : found[i] = Improve(found[i], height);
                if (Crowding(candidate) < best)
                {
                    best = Crowding(candidate);
                    yield return candidate;
                }
            }
        }
    }

    private Elimination Improve(Elimination current, int maxHeight) =>
        current.Tree.Regrafts(layout.Links).TakeWhile(_ => _work < MaxWork).Where(tree => tree.Height <= maxHeight).Select(Try)
            .FirstOrDefault(next => next is not null && Crowding(next) < Crowding(current)) is { } better
            ? Improve(better, maxHeight)
            : current;

    private Elimination? Try(BoardTree tree)
    {
        long maxEntries = room.MostBytes / (EntryBytes * _components);
        Elimination? elimination = _work >= MaxWork
            ? null
            : Elimination.Of(problem.Couplings, layout.PlaceOfRow, tree, Factor.MaxSlots / _components, maxEntries, cancellation);
        _work += elimination?.Entries.Sum() ?? maxEntries;
        return elimination;
    }

    private double Bytes(int place, long entries) =>
        BoardBytes + (_components * ((HomeBytes * (double)layout.Rows[place].Length) + (EntryBytes * entries)));

    /// <summary>Nearly the load of the fullest board, but it also falls when the next fullest is relieved.</summary>
    private double Crowding(Elimination elimination) =>
        elimination.Entries.Select((entries, place) => Math.Pow(Bytes(place, entries) / room.AimOf(place), 16)).Sum();
}
