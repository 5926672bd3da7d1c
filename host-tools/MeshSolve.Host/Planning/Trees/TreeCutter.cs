using System.Numerics;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Numerics;

namespace MeshSolve.Planning.Trees;

/// <summary>Cuts a <see cref="TreeFactor"/> into the boards' blocks and links.</summary>
/// <remarks>
/// The link to a parent <em>carries</em> the rows that are sited above a board, and have their home or an entry at or below it. Both ends
/// list them in the factor's order. A board computes in real numbers: in a complex problem, a row is two slots and an entry up to four.
/// </remarks>
internal sealed class TreeCutter : IBlockCutter
{
    private readonly TreeFactor _factor;
    private readonly Layout _layout;
    private readonly int _components;
    private readonly int[] _positionOf;
    private readonly ILookup<int, int> _columnsAt;
    private readonly ILookup<int, int> _children;
    private readonly int[][] _carried;

    public TreeCutter(TreeFactor factor, Layout layout, bool isComplex)
    {
        (_factor, _layout, _components) = (factor, layout, isComplex ? 2 : 1);
        LdlFactor columns = factor.Columns;
        _positionOf = CSparse.Permutation.Invert(columns.Order);
        _columnsAt = Enumerable.Range(0, columns.Size).ToLookup(SiteOf);
        _children = factor.Tree.LeavesFirst.ToLookup(board => factor.Tree.Parents[board]);
        _carried = new int[layout.Boards.Count][];
        foreach (int board in factor.Tree.LeavesFirst)
        {
            HashSet<int> used = [.. HomesOf(board), .. _children[board].SelectMany(child => _carried[child])];
            used.UnionWith(_columnsAt[board].SelectMany(column => columns.Rows[EntriesOf(column)]));
            _carried[board] = [.. used.Where(position => SiteOf(position) != board).Order()];
        }
    }

    /// <summary>The most slots that any board has.</summary>
    public int MostSlots => _factor.Tree.LeavesFirst.Max(board => _components * (_columnsAt[board].Count() + _carried[board].Length));

    public (Block Block, Neighbour[] Neighbours) Cut(int place)
    {
        BoardTree tree = _factor.Tree;
        int[] positions = [.. _columnsAt[place], .. _carried[place]];
        int parent = tree.Parents[place];
        int[] others = [.. _children[place].Append(parent).Where(other => other != BoardTree.NoParent).Order()];
        int[] SlotsOf(IEnumerable<int> some) =>
            [.. some.SelectMany(position => Enumerable.Range(_components * Array.BinarySearch(positions, position), _components))];

        var factor = new Factor
        {
            Height = tree.HeightAround(place),
            Depth = tree.Depths[place],
            ParentLink = Array.IndexOf(others, parent),
            Slots = _components * positions.Length,
            Homes = Array.ConvertAll(SlotsOf(HomesOf(place)), slot => (short)slot),
        };
        double[] numbers = FillColumns(factor, _columnsAt[place], positions);
        var block = new Block
        {
            IsComplex = _components == 2,
            Factor = factor,
            Weights = _factor.IsRounded ? Array.ConvertAll(numbers, number => (float)number) : [],
            ExactWeights = _factor.IsRounded ? [] : numbers,
        };
        var neighbours =
            from other in others
            let slots = SlotsOf(_carried[other == parent ? place : other])
            select new Neighbour { Board = _layout.Boards[other], OutgoingSlots = slots, IncomingSlots = slots.Length };
        return (block, [.. neighbours]);
    }

    private int SiteOf(int position) => _factor.SiteOfRow[_factor.Columns.Order[position]];

    private IEnumerable<int> HomesOf(int board) => _layout.Rows[board].Select(row => _positionOf[row]);

    private Range EntriesOf(int column) => _factor.Columns.ColumnStart[column].._factor.Columns.ColumnStart[column + 1];

    /// <summary>Returns the entries that are not zero, and then the inverse pivots.</summary>
    private double[] FillColumns(Factor factor, IEnumerable<int> own, int[] positions)
    {
        LdlFactor columns = _factor.Columns;
        List<short> lengths = [], rows = [];
        List<double> entries = [], pivots = [];
        foreach (int column in own)
        {
            for (int part = 0; part < _components; part++)
            {
                int before = rows.Count;
                for (int entry = columns.ColumnStart[column]; entry < columns.ColumnStart[column + 1]; entry++)
                {
                    Complex value = part == 0 ? columns.Values[entry] : Complex.ImaginaryOne * columns.Values[entry];
                    int slot = _components * Array.BinarySearch(positions, columns.Rows[entry]);
                    Add(slot, value.Real);
                    Add(slot + 1, value.Imaginary);
                }

                lengths.Add((short)(rows.Count - before));
                pivots.Add(columns.InversePivots[column]);
            }
        }

        (factor.Lengths, factor.Rows) = ([.. lengths], [.. rows]);
        return [.. entries, .. pivots];

        void Add(int slot, double value)
        {
            if (value != 0)
            {
                rows.Add((short)slot);
                entries.Add(value);
            }
        }
    }
}
