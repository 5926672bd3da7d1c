using System.Numerics;
using MeshSolve.Applications.Estimation;
using MeshSolve.Applications.Sensors;
using MeshSolve.Formats;
using MeshSolve.Formats.Matrices;
using MeshSolve.Formats.Sensors;
using MeshSolve.Networks;
using MeshSolve.Networks.Local;
using MeshSolve.Networks.Simulated;
using MeshSolve.Problems;
using MeshSolve.Solving;
using MeshSolve.Testbeds;

namespace MeshSolve;

/// <summary>Solves A x = b, a problem of a sensor network or an estimation on a mesh of boards, and verifies the answer.</summary>
public static class Solver
{
    /// <summary>Solves a symmetric or Hermitian system that is positive or negative definite. Rows may also fix a value.</summary>
    /// <exception cref="InvalidInputException">The system or the options cannot be used. The message says why.</exception>
    /// <exception cref="OperationCanceledException">The solve was cancelled, and any local boards have been stopped.</exception>
    public static SolveResult Solve(
        SparseMatrix matrix, IEnumerable<Complex> rightHandSide, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(rightHandSide);
        options ??= new SolveOptions();
        return Solve(new GivenSystem(matrix).Pose([.. rightHandSide], options.Tolerance, cancellation), options, cancellation);
    }

    /// <summary>Gives every sensor the mean of all readings.</summary>
    /// <param name="readings">One for each sensor, or NaN for none.</param>
    /// <param name="links">Pairs of sensors, counted from 0. They must connect all.</param>
    /// <param name="options">Where and how to solve.</param>
    /// <param name="cancellation">Also stops any local boards.</param>
    /// <exception cref="InvalidInputException">The sensors or the options cannot be used. The message says why.</exception>
    public static SolveResult Average(
        IReadOnlyList<double> readings, IEnumerable<(int A, int B)> links, SolveOptions? options = null,
        CancellationToken cancellation = default) =>
        Solve(new AverageProblem(NetworkOf(readings, links), readings), options ?? new SolveOptions(), cancellation);

    /// <summary>Takes the noise out of a field of readings, and fills in those that are missing.</summary>
    /// <param name="readings">One for each sensor, or NaN for none.</param>
    /// <param name="links">Pairs of sensors, counted from 0.</param>
    /// <param name="alpha">How hard a link pulls, where a sensor's own reading pulls with 1.</param>
    /// <param name="stepScale">Differences between neighbours that are well above this are kept.</param>
    /// <param name="outlierScale">Readings that are off by well above this are discounted.</param>
    /// <param name="options">Where and how to solve.</param>
    /// <param name="cancellation">Also stops any local boards.</param>
    /// <exception cref="InvalidInputException">The sensors or the options cannot be used. The message says why.</exception>
    public static SolveResult Smooth(
        IReadOnlyList<double> readings, IEnumerable<(int A, int B)> links, double alpha, double? stepScale = null,
        double? outlierScale = null, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SolveOptions();
        var objective = new SmoothingObjective(alpha, stepScale, outlierScale);
        return Solve(SmoothingProblem.For(options, NetworkOf(readings, links), readings, objective, cancellation), options, cancellation);
    }

    /// <summary>Estimates x from measurements z = H x + noise, by weighted least squares.</summary>
    /// <param name="model">The entries of H, counted from 0. Repeated ones add up.</param>
    /// <param name="values">z, with NaN for a measurement that is missing.</param>
    /// <param name="variances">Those of the noise, or null if all are 1.</param>
    /// <param name="options">Where and how to solve.</param>
    /// <param name="cancellation">Also stops any local boards.</param>
    /// <exception cref="InvalidInputException">The measurements do not determine x, or cannot be used. The message says why.</exception>
    public static EstimateResult Estimate(
        IEnumerable<(int Measurement, int Unknown, double Coefficient)> model, IReadOnlyList<double> values,
        IReadOnlyList<double>? variances = null, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(values);
        var problem = new EstimationProblem(MeasurementModel.Indexed([.. model], values, variances), cancellation);
        return new EstimateResult(Solve(problem, options ?? new SolveOptions(), cancellation));
    }

    /// <summary>The links between all sensors that are at most <paramref name="range"/> apart.</summary>
    /// <exception cref="InvalidInputException">A position is not finite, or the range is not positive or makes too many links.</exception>
    public static IReadOnlyList<(int A, int B)> LinksWithin(IEnumerable<(double X, double Y)> positions, double range)
    {
        ArgumentNullException.ThrowIfNull(positions);
        Position[] places = [.. positions.Select(position => new Position(position.X, position.Y))];
        int bad = Array.FindIndex(places, place => !double.IsFinite(place.X) || !double.IsFinite(place.Y));
        OptionRules.Require(bad < 0, $"The position of sensor {bad} is not finite.");
        return places.Length == 0 ? [] : RadioRange.Links(places, range);
    }

    /// <summary>Reads a matrix from a Matrix Market, dense or triplet file.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read. The message gives the cause and the line.</exception>
    public static SparseMatrix ReadMatrix(string path) => MatrixFile.Read(path, ReadOptions.Default);

    /// <summary>Reads a right-hand side from a Matrix Market or text file.</summary>
    /// <exception cref="InvalidInputException">The file cannot be read. The message gives the cause and the line.</exception>
    public static IReadOnlyList<Complex> ReadVector(string path) => VectorFile.Read(path, ReadOptions.Default);

    /// <summary>Solves any problem on the boards that the options name.</summary>
    internal static SolveResult Solve(Problem problem, SolveOptions options, CancellationToken cancellation = default)
    {
        using IMesh mesh = Open(options, cancellation);
        return MeshRun.Solve(problem, mesh, options, cancellation);
    }

    /// <summary>The boards that the options name. Nothing else knows which kinds there are.</summary>
    internal static IMesh Open(SolveOptions options, CancellationToken cancellation) =>
        options.Testbed is { } folder ? new Testbed(folder, cancellation)
        : options.On == Network.Local ? new LocalBoards(cancellation)
        : new SimulatedBoards(cancellation);

    private static SensorNetwork NetworkOf(IReadOnlyList<double> readings, IEnumerable<(int A, int B)> links)
    {
        ArgumentNullException.ThrowIfNull(readings);
        ArgumentNullException.ThrowIfNull(links);
        return SensorNetwork.Indexed(readings.Count, links);
    }
}
