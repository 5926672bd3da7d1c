using System.Numerics;

namespace MeshSolve.Problems;

/// <summary>Something for boards to solve: what they are given, and how to judge their answer.</summary>
internal abstract class Problem
{
    private const int GlitchBits = 32;

    /// <summary>The graph, with the weight w of each edge. It has no diagonal, and entry (j, i) is the conjugate of (i, j).</summary>
    public abstract SparseMatrix Couplings { get; }

    /// <summary>For each row, what turns a reading into h, and the boards' x into the user's.</summary>
    public abstract double[] Scale { get; }

    /// <summary>b: one entry for each row, in the user's units.</summary>
    public abstract Complex[] Readings { get; }

    /// <summary>What <see cref="Reference"/> uses, such as "sparse Cholesky".</summary>
    public abstract string ReferenceName { get; }

    /// <summary>The right answer for <see cref="Readings"/>. It stays on the host.</summary>
    public Complex[] Solution => field ??= Reference(Readings);

    public int Size => Couplings.Size;

    public bool IsComplex => Couplings.IsComplex || Array.Exists(Readings, reading => reading.Imaginary != 0);

    /// <summary>
    /// A power of two near the largest |h|. Dividing by it keeps any b within float32's range, and changes no digit. Where the largest
    /// dwarfs the others it may be a glitch, so the unit leans towards them: they must still have all their digits once it has gone.
    /// </summary>
    public virtual double Unit
    {
        get
        {
            int[] exponents = [.. Readings.Select((reading, row) => reading.Magnitude * Scale[row]).Where(h => h > 0).Select(Math.ILogB)];
            if (exponents.Length == 0)
            {
                return Math.ScaleB(1, Math.ILogB(Scale.Max()));
            }

            int largest = exponents.Max(), lead = largest - (int)exponents.Average();
            return Math.ScaleB(1, largest - (lead > GlitchBits ? Math.Min(lead, 2 * GlitchBits) : 0));
        }
    }

    /// <summary>A row without a reading has 0 in <see cref="Readings"/>, and can be given no other value.</summary>
    public virtual bool HasReading(int row) => true;

    /// <summary>False if b is derived from the user's data, so that changing one entry of it would mean nothing.</summary>
    public virtual bool TakesReadings => true;

    /// <summary>What a row stands for.</summary>
    public virtual string RowNoun => "row";

    /// <summary>The rows' names, if they have any.</summary>
    public virtual IReadOnlyList<string>? Ids => null;

    /// <summary>What a message calls a row, such as "row 5" or "sensor kitchen".</summary>
    public string NameOf(int row) => $"{RowNoun} {Ids?[row] ?? $"{row + 1}"}";

    /// <summary>What the user should know of the readings that an answer is for.</summary>
    public virtual IEnumerable<string> WarningsOn(Complex[] readings) => [];

    /// <summary>Why a row can be given no other reading; null if it can.</summary>
    public virtual string? WhyUnchangeable(int row) => TakesReadings ? null : $"The b of {NameOf(row)} is derived from your data.";

    /// <summary>What the boards found, as the answer to the user's own question.</summary>
    public virtual (Complex[] X, double[]? Variances) Answer(Complex[] x, double[]? variances) => (x, variances);

    /// <summary>The right answer for any b, from a central solver.</summary>
    public abstract Complex[] Reference(Complex[] readings);

    /// <summary>How far x is from satisfying the problem's equations, relative to the readings.</summary>
    public abstract double Residual(Complex[] x, Complex[] readings);
}
