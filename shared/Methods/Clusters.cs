namespace MeshSolve.Core.Methods;

/// <summary>
/// A board's rows in <em>clusters</em>: the pieces that hang together without any other board. The block's vertices are then those
/// clusters and, last, the board itself. A cluster's edges lead to clusters on other boards, and the board's to other boards.
/// </summary>
internal sealed class Clusters
{
    public const int FieldCount = 4;

    /// <summary>Ranks and counts travel as float32, which holds every whole number below this.</summary>
    public const int MaxNumber = 1 << 24;

    /// <summary>For each row, its cluster.</summary>
    public int[] OfRow = new int[0];

    /// <summary>For each vertex, a number that no other cluster of the job has, or no other board. The lowest becomes a root.</summary>
    public int[] Ranks = new int[0];

    /// <summary>For each vertex, how many of its rows have a reading.</summary>
    public int[] Counts = new int[0];

    /// <summary>Turns the mean of h into x.</summary>
    public double Gain = 1;
}
