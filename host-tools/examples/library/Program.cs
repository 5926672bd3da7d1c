using MeshSolve;

SparseMatrix a = SparseMatrix.FromRows([4, -1, 0], [-1, 4, -1], [0, -1, 4]);
var options = new SolveOptions { Boards = 3, Faults = new Faults { Loss = 0.2 } };

// Four thermometers along a wall, 5 m apart. The second has no reading.
double[] degrees = [20, double.NaN, 23, 23];
var links = Solver.LinksWithin([(0, 0), (5, 0), (10, 0), (15, 0)], range: 6);

SolveResult[] results =
[
    Solver.Average(degrees, links, options),
    Solver.Smooth(degrees, links, alpha: 1, options: options),
    Solver.Solve(a, [2, 4, 10], options),
];
foreach (SolveResult result in results)
{
    Console.WriteLine($"{result.Status} after {result.Rounds} rounds of {result.Method}");
    Console.WriteLine(string.Join(", ", result.X.Select(x => Math.Round(x.Real, 3))));
}

return results.All(result => result.Status == SolveStatus.Converged) ? 0 : 1;
