namespace MeshSolve.Core.Methods;

/// <summary>
/// A board's rows of J, as a method sees them.
/// </summary>
/// <remarks>
/// Messages live in <em>slots</em> of a flat buffer. The board's own slots come first, one per edge (one per row for a
/// <see cref="MethodTraits.PerRow"/> method); the slots that other boards fill follow. A method therefore cannot tell an edge inside
/// the board from one that crosses the radio, which is why results do not depend on the number of boards.
/// In a complex block every value takes two places, real part first.
/// </remarks>
internal sealed class Block
{
    public bool IsComplex;

    /// <summary>Row i owns the edges from <c>RowStart[i]</c> up to <c>RowStart[i + 1]</c>.</summary>
    public int[] RowStart = new int[1];

    /// <summary>For each edge, the slot that holds the neighbour's message.</summary>
    public int[] Source = new int[0];

    /// <summary>For each edge, w = J_ij. Empty for a <see cref="MethodTraits.Exact"/> method.</summary>
    public float[] Weights = new float[0];

    /// <summary>The weights of a <see cref="MethodTraits.Exact"/> method; otherwise empty.</summary>
    public double[] ExactWeights = new double[0];

    /// <summary>For each edge, a real constant that the host worked out for a <see cref="MethodTraits.EdgeConstants"/> method.</summary>
    public float[] EdgeConstants = new float[0];

    /// <summary>The method's parameters, in the order that its <see cref="MethodKind.Parameters"/> names them.</summary>
    public double[] Parameters = new double[0];

    /// <summary>What a <see cref="MethodTraits.Direct"/> method has in place of edges.</summary>
    public Factor? Factor;

    /// <summary>What owns the edges of a <see cref="MethodTraits.Clustered"/> method, in place of rows.</summary>
    public Clusters? Clusters;

    public int Rows => Factor != null ? Factor.Homes.Length / Components : Clusters != null ? Clusters.OfRow.Length : Vertices;

    /// <summary>How many things own edges. They are the rows, unless there are <see cref="Clusters"/>.</summary>
    public int Vertices => RowStart.Length - 1;

    public int Edges => Source.Length;

    /// <summary>The numbers in one value: two if it is complex.</summary>
    public int Components => IsComplex ? 2 : 1;

    /// <summary>|w|² of an edge.</summary>
    public float WeightSquared(int edge) => IsComplex
        ? (Weights[2 * edge] * Weights[2 * edge]) + (Weights[(2 * edge) + 1] * Weights[(2 * edge) + 1])
        : Weights[edge] * Weights[edge];

    /// <summary>The parameter s, which every method that takes one wants below 1.</summary>
    public float Damping()
    {
        JobRefusedException.Unless(Parameters[0] < 1, "s must be below 1");
        return (float)Parameters[0];
    }
}
