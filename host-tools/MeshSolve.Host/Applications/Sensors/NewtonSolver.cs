using System.Numerics;
using MeshSolve.Numerics;
using MeshSolve.Reference;

namespace MeshSolve.Applications.Sensors;

/// <summary>The central solver that judges a smoothing: damped Newton, with a sparse solve for each step.</summary>
internal sealed class NewtonSolver(SensorNetwork network, SmoothingObjective objective, CancellationToken cancellation)
{
    public const string Name = "a central Newton solver";

    /// <summary>Relative to the largest reading. Convergence is quadratic, so what remains after such a step is rounding.</summary>
    private const double NegligibleStep = 1e-12;

    private const int MaxSteps = 1000;

    /// <summary>The line search finds its minimum to within this share.</summary>
    private const double LineTolerance = 0.01;

    private const int MaxBisections = 100;

    /// <summary>Starts at the readings, and at <paramref name="fill"/> where there is none.</summary>
    /// <exception cref="InvalidInputException">The scales are too small for the minimum to be found in double precision.</exception>
    public double[] Minimise(double[] readings, double fill)
    {
        double[] x = Array.ConvertAll(readings, reading => double.IsNaN(reading) ? fill : reading);
        double negligible = NegligibleStep * Vectors.MaxAbs(x);
        for (int step = 0; step < MaxSteps; step++)
        {
            double[] move = FullStep(x, readings);
            if (Vectors.MaxAbs(move) <= negligible)
            {
                return Along(x, move, 1);
            }

            x = Along(x, move, DownhillShare(x, move, readings));
        }

        throw new InvalidInputException("The central solver cannot find the minimum. Raise --step-scale or --outlier-scale.");
    }

    private static double[] Along(double[] x, double[] move, double share) => [.. x.Select((value, row) => value + (share * move[row]))];

    private double[] FullStep(double[] x, double[] readings)
    {
        SparseMatrix hessian = objective.Hessian(network, x, readings);
        Complex[] downhill = [.. objective.Gradient(network, x, readings).Select(slope => -slope)];
        try
        {
            return [.. ReferenceSolver.For(hessian, ScaledMatrix.Of(hessian), cancellation).Solve(downhill).Select(value => value.Real)];
        }
        catch (InvalidInputException) when (objective.StepScale is not null && Array.Exists(readings, double.IsNaN))
        {
            // A row with a reading has a curvature of its own, so only the others can have made the Hessian singular.
            throw new InvalidInputException(
                "Sensors without a reading lie between readings so many step scales apart that double precision cannot place them. "
                + "List the far reading in --missing, or raise --step-scale.");
        }
    }

    /// <summary>
    /// The whole move, or as much of it as goes downhill. Slopes decide, since values drown in rounding near the minimum.
    /// </summary>
    private double DownhillShare(double[] x, double[] move, double[] readings)
    {
        double low = 0, high = 1, share = 1;
        for (int bisection = 0; bisection < MaxBisections && high - low > LineTolerance * high; bisection++, share = (low + high) / 2)
        {
            cancellation.ThrowIfCancellationRequested();
            double slope = objective.Gradient(network, Along(x, move, share), readings).Select((value, row) => value * move[row]).Sum();
            (low, high) = slope <= 0 ? (share, high) : (low, share);
        }

        return low;
    }
}
