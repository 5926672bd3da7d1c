namespace MeshSolve.Experiments;

/// <summary>A method that takes s, against the double loop with the same s: as the papers run that, and as the node does.</summary>
internal sealed record Contest(double S, Outcome Method, Outcome DoubleLoop, Outcome OnNode)
{
    public static string[] Headers(string method) => ["s", method, "Double loop", "Node's double loop"];

    public object[] Cells => [S, Method.Cell, DoubleLoop.Cell, OnNode.Cell];

    public static Figure FigureOf(string caption, string method, IEnumerable<Contest> runs) =>
        Figure.OfRounds(caption, "s", Headers(method)[1..].Select((name, i) => Series.Of(name, runs.Select(run => run.All[i].At(run.S)))));

    /// <summary>A claim about the method and the papers' double loop, wherever the method converged.</summary>
    public static Claim ClaimOf(string statement, IEnumerable<Contest> runs, string noun, Func<Contest, bool> passes)
    {
        Contest[] converged = [.. runs.Where(run => run.Method.HasConverged)];
        return Claim.ForAll(
            statement, converged, noun, passes,
            $"the ratio is {Outcome.Ratios(converged.Select(run => (run.Method, run.DoubleLoop)))}, " +
            $"and {Outcome.Ratios(converged.Select(run => (run.Method, run.OnNode)))} against the node's loop");
    }

    private Outcome[] All => [Method, DoubleLoop, OnNode];
}
