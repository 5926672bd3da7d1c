using MeshSolve.Problems;

namespace MeshSolve.Experiments;

/// <summary>The LiCD paper's three methods at each value of some quantity.</summary>
internal sealed record Sweep(string Caption, string Quantity, IReadOnlyList<(double X, ThreeMethods Runs)> Steps)
{
    public const string DoubleLoopNote =
        "s is the paper's α. It takes nine evenly spaced values between 1 − 1/‖R‖∞ (or 0, if that is more) and 1. The outer " +
        "threshold is 1e-5. The inner one is 1e-5 in place of the paper's 1e-10, which float32 cannot reach. Turns are " +
        "therefore short, a few rounds as s nears 1, and methods tie more often than they would at 1e-10.";

    public ThreeMethods[] Runs => [.. Steps.Select(step => step.Runs)];

    public ResultTable Table =>
        new(Caption, [Quantity, .. ThreeMethods.Names], [.. Steps.Select(step => (object[])[step.X, .. step.Runs.Cells])]);

    public Figure Figure => Figure.OfRounds(
        Caption, Quantity, ThreeMethods.Names.Select((name, i) => Series.Of(name, Steps.Select(step => step.Runs.All[i].At(step.X)))));

    /// <summary>The double loop around each method, over the LiCD paper's range of s.</summary>
    public static Sweep OfDoubleLoops(string caption, LinearProblem problem, Lab lab)
    {
        SparseMatrix r = problem.Couplings;
        double norm = Enumerable.Range(0, r.Size).Max(row => r.Real[r.RowStart[row]..r.RowStart[row + 1]].Sum(Math.Abs));
        double lowest = Math.Max(0, 1 - (1 / norm));
        IEnumerable<double> values = Enumerable.Range(1, 9).Select(tenths => lowest + ((1 - lowest) * tenths / 10));
        return new Sweep(caption, "s", [.. values.Select(s => (s, ThreeMethods.Run(new DoubleLoops(lab, problem, s).SolvingEachTurn)))]);
    }
}
