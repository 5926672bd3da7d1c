using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MeshSolve.Numerics;
using MeshSolve.Problems;

namespace MeshSolve.Applications.Beamforming;

/// <summary>
/// One frequency bin's R′ x = d, where R′ = (1 − η) R + η diag(R) and R is the noise covariance. The weights are x / (dᴴ x).
/// A small η is diagonal loading, and a large one is the paper's relaxation.
/// </summary>
/// <remarks>
/// A batch has one tolerance, relative to its largest x, so every bin is brought to a like size: R′ is scaled to a unit diagonal, and the
/// right-hand side to the length λmin, which bounds the length of x by 1. The weights depend on neither.
/// </remarks>
internal sealed class BinSystem
{
    /// <summary>However little loading is asked for, a bin gets enough to keep it from being singular.</summary>
    public const double MaxCondition = 1e7;

    /// <summary>The ρ(|R|) that the relaxation aims for.</summary>
    public const double RelaxedWalkRadius = 0.95;

    /// <summary>Stands in for the noise of a bin that has none, relative to the loudest bin.</summary>
    private const double PowerFloor = 1e-14;

    private readonly Complex[] _steering;
    private readonly double[] _scale;
    private readonly Matrix<Complex> _matrix;
    private readonly Complex[] _rightHandSide;

    private BinSystem(int bin, Complex[,] covariance, double powerFloor, Complex[] steering, Weighting weighting)
    {
        int size = steering.Length;
        (Bin, _steering) = (bin, steering);
        _scale = [.. Enumerable.Range(0, size).Select(row => 1 / Math.Sqrt(covariance[row, row].Real + powerFloor))];
        var couplings = Matrix<Complex>.Build.Dense(
            size, size, (row, column) => row == column ? 0 : covariance[row, column] * (_scale[row] * _scale[column]));

        // The eigenvalues of the scaled R′ are 1 + keep · those of the couplings.
        var (low, high) = EigenvalueRange(couplings);
        double keep = Math.Min(1 / (1 + weighting.Loading), (MaxCondition - 1) / Math.Abs(high - (MaxCondition * low)));
        if (weighting.IsRelaxed)
        {
            keep = Math.Min(keep, RelaxedWalkRadius / Math.Abs(EigenvalueRange(couplings.Map(value => (Complex)value.Magnitude)).High));
        }

        Eta = 1 - keep;
        Hardness = (weighting.IsRelaxed ? 0 : Math.Round((1 + (keep * high)) / (1 + (keep * low))), keep * Math.Max(high, -low));
        _matrix = (couplings * keep) + Matrix<Complex>.Build.DenseIdentity(size);
        var scaled = CreateVector.Dense(size, row => steering[row] * _scale[row]);
        _rightHandSide = [.. scaled * ((1 + (keep * low)) / scaled.L2Norm())];
    }

    public int Bin { get; }

    public double Eta { get; }

    /// <summary>
    /// Sorts bins by the rounds that they will take. The condition number tells that until loading makes it the same for many bins, or
    /// relaxing makes it small for all (and it is left at 0); from there the spectral radius of the couplings does.
    /// </summary>
    public (double Condition, double Radius) Hardness { get; }

    /// <summary>The systems of all bins, from DC up.</summary>
    public static BinSystem[] AllOf(Scene scene, Weighting weighting, CancellationToken cancellation = default)
    {
        Complex[][,] covariances = scene.NoiseOnly.Covariances(scene.Array.Count, cancellation);
        double floor = Math.Max(PowerFloor * covariances.Max(covariance => covariance[0, 0].Real), 1e-200);
        return [.. covariances.Select((covariance, bin) => new BinSystem(bin, covariance, floor, scene.Steering[bin], weighting))];
    }

    /// <summary>One block-diagonal problem. Microphone m of the k-th bin is row k · microphones + m.</summary>
    public static LinearProblem Stack(IReadOnlyList<BinSystem> bins, CancellationToken cancellation = default)
    {
        int size = bins[0]._steering.Length;
        var matrix = new SparseMatrixBuilder(bins.Count * size);
        foreach (var (channel, bin) in bins.Index())
        {
            foreach (var (row, column, value) in bin._matrix.EnumerateIndexed().Where(entry => entry.Item2 <= entry.Item1))
            {
                matrix.AddPair((channel * size) + row, (channel * size) + column, value);
            }
        }

        return new LinearProblem(matrix.Build(), [.. bins.SelectMany(bin => bin._rightHandSide)], cancellation);
    }

    /// <summary>This bin alone.</summary>
    public LinearProblem ToProblem() => Stack([this]);

    /// <summary>The weights that a solution of this bin's problem gives. Whatever its error, they pass the talker unchanged.</summary>
    public Complex[] Weights(IEnumerable<Complex> solution)
    {
        Complex[] x = [.. solution.Zip(_scale, (value, scale) => value * scale)];
        Complex response = _steering.Zip(x, (d, value) => Complex.Conjugate(d) * value).Aggregate(Complex.Add);

        // Boards that were stopped before their first round have nothing but zeros.
        return response == 0 ? new Complex[x.Length] : Array.ConvertAll(x, value => value / response);
    }

    /// <summary>The weights from a dense solve on this computer. They only judge the boards' weights.</summary>
    public Complex[] CentralWeights() => Weights(_matrix.Solve(CreateVector.DenseOfArray(_rightHandSide)));

    private static (double Low, double High) EigenvalueRange(Matrix<Complex> hermitian)
    {
        double[] values = [.. hermitian.Evd(Symmetricity.Hermitian).EigenValues.Select(value => value.Real)];
        return (values.Min(), values.Max());
    }
}
