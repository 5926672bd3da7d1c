namespace OnDevice.Rig;

/// <summary>Methods and not fields: on a board, static initialisers run in no set order.</summary>
internal static class Problems
{
    /// <summary>Walk-summable: ρ(|R|) = 0.87.</summary>
    public static Problem ChordedCycle() => new(
        4,
        new double[]
        {
            1, -0.34, 0.34, 0.34,
            -0.34, 1, 0.34, 0,
            0.34, 0.34, 1, 0.34,
            0.34, 0, 0.34, 1,
        },
        new double[] { 1, 2, 1, 2 },
        new double[] { 1.874421184123, 3.078358208955, -1.297220606922, 1.803751803752 });

    /// <summary>Positive definite, but ρ(|R|) = 1.15.</summary>
    public static Problem StrongChordedCycle() => new(
        4,
        new double[]
        {
            1, -0.45, 0.45, 0.45,
            -0.45, 1, 0.45, 0,
            0.45, 0.45, 1, 0.45,
            0.45, 0, 0.45, 1,
        },
        new double[] { 1, 2, 1, 2 },
        new double[] { 6.302590331628, 7.586206896552, -6.11120277182, 1.913875598086 });

    /// <summary>Positive definite, but ρ(|R|) = 1.2: LiCD converges and min-sum does not.</summary>
    public static Problem FiveCycle() => new(
        5,
        new double[]
        {
            1, 0.6, 0, 0, 0.6,
            0.6, 1, 0.6, 0, 0,
            0, 0.6, 1, 0.6, 0,
            0, 0, 0.6, 1, 0.6,
            0.6, 0, 0, 0.6, 1,
        },
        new double[] { 1, 2, 3, 4, 5 },
        new double[] { -33.63636363636, 21.36363636364, 1.363636363636, -18.63636363636, 36.36363636364 });

    /// <summary>Complex and walk-summable.</summary>
    public static Problem HermitianTriangle() => new(
        3,
        new double[]
        {
            1, 0, 0.3, 0.2, 0, 0.25,
            0.3, -0.2, 1, 0, -0.1, 0.4,
            0, -0.25, -0.1, -0.4, 1, 0,
        },
        new double[] { 1, 0, 2, -1, 0, 0.5 },
        new double[] { 0.407272727273, -0.443636363636, 2.672727272727, -0.927272727273, 0.749090909091, 1.578181818182 });

    /// <summary>Its diagonal is not 1, and its last row has no neighbour.</summary>
    public static Problem TreeWithLoneRow() => new(
        5,
        new double[]
        {
            4, -1, 0, 0, 0,
            -1, 9, 2, -3, 0,
            0, 2, 2, 0, 0,
            0, -3, 0, 25, 0,
            0, 0, 0, 0, 0.5,
        },
        new double[] { 1, -2, 0.5, 3, 1 },
        new double[] { 0.176056338028, -0.295774647887, 0.545774647887, 0.084507042254, 2 });

    /// <summary>Three rows, each coupled to both others by this weight. It is positive definite for weights between −0.5 and 1.</summary>
    public static Problem Triangle(double weight)
    {
        double mean = 2 / (1 + (2 * weight)), spread = 1 / (1 - weight);
        return new Problem(
            3,
            new[] { 1, weight, weight, weight, 1, weight, weight, weight, 1 },
            new double[] { 1, 2, 3 },
            new[] { mean - spread, mean, mean + spread });
    }

    /// <summary>The mean of the five sensors' readings.</summary>
    public static Problem SensorMean() => FiveSensors(new[] { 1.18, 1.18, 1.18, 1.18, 1.18 });

    /// <summary>Their readings smoothed with α = 4.</summary>
    public static Problem SensorSmoothing() =>
        FiveSensors(new[] { 1.084250474383, 1.170967741935, 1.125426944972, 1.177419354839, 1.341935483871 }, 4, 0, 0);

    /// <summary>The same with robust terms: a step scale of 0.1 and an outlier scale of 0.5.</summary>
    public static Problem RobustSensorSmoothing() =>
        FiveSensors(new[] { 1.111589790605, 1.16825437882, 1.127530567928, 1.159250077388, 1.388381253597 }, 4, 0.1, 0.5);

    /// <summary>The same, where the fourth sensor has no reading.</summary>
    public static Problem RobustSensorSmoothingWithGap()
    {
        Problem problem =
            FiveSensors(new[] { 1.166420268535, 1.218876308532, 1.180983228193, 1.224779384626, 1.430678653256 }, 4, 0.1, 0.5);
        problem.RightHandSide[3] = double.NaN;
        return problem;
    }

    /// <summary>The Laplacian and the readings of the reference vector smoothing.json.</summary>
    private static Problem FiveSensors(double[] solution, params double[] objective) => new(
        5,
        new double[]
        {
            3, -1, -1, -1, 0,
            -1, 2, -1, 0, 0,
            -1, -1, 3, -1, 0,
            -1, 0, -1, 3, -1,
            0, 0, 0, -1, 1,
        },
        new[] { 0.2, 1.7, 0.9, 1.1, 2.0 },
        solution)
    { Objective = objective };
}
