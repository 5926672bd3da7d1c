using OnDevice.Rig;

namespace OnDevice.Scenarios;

/// <summary>Each method in each form that its traits allow. A desktop test fails if one is missing.</summary>
[Scenarios]
public static class MethodScenarios
{
    [Scenario]
    public static void Licd_real() =>
        Trial.Real(new Plan("licd", Problems.ChordedCycle()), fingerprint: -6528515386786770978);

    [Scenario]
    public static void Licd_complex() =>
        Trial.Complex(new Plan("licd", Problems.HermitianTriangle()), fingerprint: -3401430926225886466);

    [Scenario]
    public static void Licd_async() =>
        Trial.Async(new Plan("licd", Problems.ChordedCycle()), fingerprint: 2190631839211477807);

    [Scenario]
    public static void Licd_in_the_double_loop() =>
        Trial.DoubleLoop(new Plan("licd", Problems.StrongChordedCycle()), fingerprint: 7831803360995649057);

    [Scenario]
    public static void Glicd_real() =>
        Trial.Real(new Plan("glicd", Problems.ChordedCycle(), 0.3), fingerprint: -453056677868473765);

    [Scenario]
    public static void Glicd_complex() =>
        Trial.Complex(new Plan("glicd", Problems.HermitianTriangle(), 0.3), fingerprint: 6377308066951445428);

    [Scenario]
    public static void Glicd_async() =>
        Trial.Async(new Plan("glicd", Problems.ChordedCycle(), 0.3), fingerprint: 313273985505538027);

    [Scenario]
    public static void Jacobi_real() =>
        Trial.Real(new Plan("jacobi", Problems.ChordedCycle(), 0.1), fingerprint: 604789466705940888);

    [Scenario]
    public static void Jacobi_complex() =>
        Trial.Complex(new Plan("jacobi", Problems.HermitianTriangle(), 0.1), fingerprint: 363604469043534398);

    [Scenario]
    public static void Jacobi_async() =>
        Trial.Async(new Plan("jacobi", Problems.ChordedCycle(), 0.1), fingerprint: 358362479294257195);

    [Scenario]
    public static void Jacobi_in_the_double_loop() =>
        Trial.DoubleLoop(new Plan("jacobi", Problems.StrongChordedCycle(), 0.1), fingerprint: 7119532333804902462);

    [Scenario]
    public static void Minsum_real() =>
        Trial.Real(new Plan("minsum", Problems.ChordedCycle()), fingerprint: -6845462467727684597);

    [Scenario]
    public static void Minsum_complex() =>
        Trial.Complex(new Plan("minsum", Problems.HermitianTriangle()), fingerprint: 4476374966185484872);

    [Scenario]
    public static void Minsum_async() =>
        Trial.Async(new Plan("minsum", Problems.ChordedCycle()), fingerprint: -7440487427438351889);

    [Scenario]
    public static void Minsum_in_the_double_loop() =>
        Trial.DoubleLoop(new Plan("minsum", Problems.StrongChordedCycle()), fingerprint: 6346962669919126401);

    [Scenario]
    public static void Minsum_frozen_real() =>
        Trial.Real(new Plan("minsum-frozen", Problems.ChordedCycle()), fingerprint: -8961424359759964762);

    /// <summary>With μ as float64 gives it. The planner iterates in float32, which here differs by rounding.</summary>
    [Scenario]
    public static void Minsum_frozen_complex() => Trial.Complex(
        new Plan("minsum-frozen", Problems.HermitianTriangle())
        {
            EdgeConstants = new[] { 0.159245878, 0.0779205784, 0.140985683, 0.183652356, 0.0743380263, 0.197901249 },
        },
        fingerprint: -3034153791085874814);

    [Scenario]
    public static void Minsum_frozen_async() =>
        Trial.Async(new Plan("minsum-frozen", Problems.ChordedCycle()), fingerprint: 6714117552922587541);

    [Scenario]
    public static void Minsummin_real() =>
        Trial.Real(new Plan("minsummin", Problems.ChordedCycle(), 0.4), fingerprint: 1887148066676550157);

    [Scenario]
    public static void Chebyshev_real() =>
        Trial.Real(new Plan("chebyshev", Problems.ChordedCycle(), 0.3168, 1.6968), fingerprint: 2002130235295637462);

    [Scenario]
    public static void Chebyshev_complex() =>
        Trial.Complex(new Plan("chebyshev", Problems.HermitianTriangle(), 0.479929, 1.678469), fingerprint: 3550613580206671350);

    [Scenario]
    public static void Tree_real() => Trial.Real(new Plan("tree", Problems.FiveCycle()), fingerprint: -6872593097742407307);

    [Scenario]
    public static void Tree_complex() => Trial.Complex(new Plan("tree", Problems.HermitianTriangle()), fingerprint: -8843358467203080583);

    [Scenario]
    public static void Tree_mean() => Trial.Real(new Plan("tree", Problems.SensorMean()), fingerprint: -6127509100747244007);

    [Scenario]
    public static void Mean_real() =>
        Trial.Real(new Plan("mean", Problems.SensorMean(), 0.8, 4.5), fingerprint: -8149985894870766407);

    [Scenario]
    public static void Echo_real() => Trial.Real(new Plan("echo", Problems.SensorMean()), fingerprint: -6127509100747244007);

    [Scenario]
    public static void Convex_glicd_real() => Trial.Real(
        new Plan("convex-glicd", Problems.SensorSmoothing()) { Flags = "--method glicd" },
        fingerprint: -4867654146836281610);

    [Scenario]
    public static void Convex_glicd_async() => Trial.Async(
        new Plan("convex-glicd", Problems.SensorSmoothing()) { Flags = "--method glicd" },
        fingerprint: 4171537756069644808);

    [Scenario]
    public static void Convex_glicd_robust() => Trial.Real(
        new Plan("convex-glicd", Problems.RobustSensorSmoothing()) { Flags = "--method glicd" },
        fingerprint: 5099886985127287287);

    [Scenario]
    public static void Nesterov_real() =>
        Trial.Real(new Plan("nesterov", Problems.SensorSmoothing()), fingerprint: -7708722852681479455);

    [Scenario]
    public static void Nesterov_robust() =>
        Trial.Real(new Plan("nesterov", Problems.RobustSensorSmoothing()), fingerprint: 8796000063458195022);

    [Scenario]
    public static void Nesterov_fills_in_a_missing_reading() =>
        Trial.Real(new Plan("nesterov", Problems.RobustSensorSmoothingWithGap()), fingerprint: 8407224663268931061);
}
