namespace OnDevice.Rig;

/// <summary>A small dense system A x = b with its known solution. A complex value takes two places, real part first.</summary>
internal sealed class Problem
{
    /// <summary>
    /// If set, A is the Laplacian of a sensor network and b its readings. They are to be averaged if this is empty, and otherwise smoothed
    /// with these: α, the step scale and the outlier scale, with 0 for none.
    /// </summary>
    public double[]? Objective;

    /// <param name="rows">The size of A.</param>
    /// <param name="matrix">A, row by row.</param>
    /// <param name="rightHandSide">b.</param>
    /// <param name="solution">x. No board sees it.</param>
    public Problem(int rows, double[] matrix, double[] rightHandSide, double[] solution)
    {
        Rows = rows;
        Matrix = matrix;
        RightHandSide = rightHandSide;
        Solution = solution;
    }

    public int Rows { get; }

    public double[] Matrix { get; }

    public double[] RightHandSide { get; }

    public double[] Solution { get; }

    public int Components => RightHandSide.Length / Rows;

    /// <summary>Of all that goes into the jobs.</summary>
    public long Fingerprint =>
        Dice.Mix(Check.Fingerprint(Matrix)) ^ Check.Fingerprint(RightHandSide) ^ (Objective == null ? 1 : Check.Fingerprint(Objective));
}
