using MeshSolve.Formats.Sensors;

namespace MeshSolve.Applications.Sensors;

/// <summary>A k-d tree of positions, so that finding a sensor's neighbours does not take a look at every other.</summary>
internal sealed class PositionTree
{
    private const int LeafSize = 8;
    private const int Mixed = -1;

    private readonly IReadOnlyList<Position> _positions;

    /// <summary>The rows, ordered so that those of each box lie together.</summary>
    private readonly int[] _rows;

    private readonly Box _root;

    public PositionTree(IReadOnlyList<Position> positions)
    {
        _positions = positions;
        _rows = [.. Enumerable.Range(0, positions.Count)];
        _root = Build(0, _rows.Length);
    }

    /// <summary>The rows at most this far from a place.</summary>
    public List<int> Within(Position place, double metres)
    {
        var found = new List<int>();
        Search(_root);
        return found;

        void Search(Box box)
        {
            if (box.DistanceTo(place) > metres)
            {
                return;
            }

            if (box.Halves is var (lower, upper))
            {
                Search(lower);
                Search(upper);
                return;
            }

            found.AddRange(box.Rows.Where(row => Distance(_positions[row], place) <= metres));
        }
    }

    /// <summary>For each part, its shortest link to another. Parts are named by numbers below the count of rows.</summary>
    public List<(int From, int To, double Metres)> NearestOtherParts(int[] partOf)
    {
        var nearest = new (int From, int To, double Metres)?[partOf.Length];
        Label(_root, partOf);
        foreach (int row in _rows)
        {
            Search(_root, row, ref nearest[partOf[row]]);
        }

        return [.. nearest.OfType<(int, int, double)>()];

        void Search(Box box, int from, ref (int From, int To, double Metres)? best)
        {
            Position place = _positions[from];
            if (box.Part == partOf[from] || box.DistanceTo(place) >= best?.Metres)
            {
                return;
            }

            if (box.Halves is var (lower, upper))
            {
                bool isLowerNearer = lower.DistanceTo(place) <= upper.DistanceTo(place);
                Search(isLowerNearer ? lower : upper, from, ref best);
                Search(isLowerNearer ? upper : lower, from, ref best);
                return;
            }

            foreach (int to in box.Rows)
            {
                double metres = Distance(_positions[to], place);
                best = partOf[to] == partOf[from] || metres >= best?.Metres ? best : (from, to, metres);
            }
        }
    }

    private static double Distance(Position a, Position b) =>
        Math.Sqrt(((a.X - b.X) * (a.X - b.X)) + ((a.Y - b.Y) * (a.Y - b.Y)) + ((a.Z - b.Z) * (a.Z - b.Z)));

    private static int Label(Box box, int[] partOf)
    {
        if (box.Halves is var (lower, upper))
        {
            return box.Part = Label(lower, partOf) == Label(upper, partOf) ? lower.Part : Mixed;
        }

        int first = partOf[box.Rows[0]];
        return box.Part = box.Rows.All(row => partOf[row] == first) ? first : Mixed;
    }

    private Box Build(int start, int count)
    {
        var rows = new ArraySegment<int>(_rows, start, count);
        Position low = _positions[rows[0]], high = low;
        foreach (Position place in rows.Select(row => _positions[row]))
        {
            low = new Position(Math.Min(low.X, place.X), Math.Min(low.Y, place.Y), Math.Min(low.Z, place.Z));
            high = new Position(Math.Max(high.X, place.X), Math.Max(high.Y, place.Y), Math.Max(high.Z, place.Z));
        }

        if (count <= LeafSize)
        {
            return new Box(rows, low, high, null);
        }

        Func<Position, double>[] axes = [place => place.X, place => place.Y, place => place.Z];
        Func<Position, double> longest = axes.MaxBy(axis => axis(high) - axis(low))!;
        rows.Select(row => longest(_positions[row])).ToArray().AsSpan().Sort(rows.AsSpan());
        return new Box(rows, low, high, (Build(start, count / 2), Build(start + (count / 2), count - (count / 2))));
    }

    private sealed record Box(ArraySegment<int> Rows, Position Low, Position High, (Box Lower, Box Upper)? Halves)
    {
        /// <summary>The part that all its rows are in, or <see cref="Mixed"/>.</summary>
        public int Part { get; set; }

        public double DistanceTo(Position place) => Distance(
            place,
            new Position(
                Math.Clamp(place.X, Low.X, High.X), Math.Clamp(place.Y, Low.Y, High.Y), Math.Clamp(place.Z, Low.Z, High.Z)));
    }
}
