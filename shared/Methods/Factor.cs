namespace MeshSolve.Core.Methods;

/// <summary>
/// A board's place in a tree of boards, and the shape of its columns of L, where J = L D Lᵀ. The block's weights, float32 or exact, are
/// the entries of those columns and then each column's 1 / D.
/// </summary>
/// <remarks>
/// Column i belongs to slot i. The slots after the columns' are rows that boards above eliminate. A complex row is two real ones.
/// </remarks>
internal sealed class Factor
{
    public const int FieldCount = 7;

    /// <summary>Slots are numbered in 16 bits, since their numbers are a third of a factor's memory.</summary>
    public const int MaxSlots = short.MaxValue;

    /// <summary>The links between the root and the deepest board.</summary>
    public int Height;

    /// <summary>The links between the root and this board.</summary>
    public int Depth;

    /// <summary>The link to the parent. The root has none, and every other link leads to a child.</summary>
    public int ParentLink = -1;

    public int Slots;

    /// <summary>For each of the board's own numbers of h, its slot.</summary>
    public short[] Homes = new short[0];

    /// <summary>For each column, the count of its entries.</summary>
    public short[] Lengths = new short[0];

    /// <summary>For each entry, the slot of its row.</summary>
    public short[] Rows = new short[0];
}
