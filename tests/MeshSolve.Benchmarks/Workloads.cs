using MeshSolve.Formats;
using MeshSolve.Formats.Matrices;
using MeshSolve.Problems;

namespace MeshSolve.Benchmarks;

/// <summary>The problems that several benchmarks use.</summary>
internal static class Workloads
{
    /// <summary>The matrices in the folders, with b all ones, and then two sensor problems.</summary>
    public static IEnumerable<(string Name, LinearProblem Problem)> Systems(string[] folders) =>
    [
        .. from path in folders.SelectMany(folder => Directory.GetFiles(folder, "*.mtx")).Order(StringComparer.OrdinalIgnoreCase)
           where !path.EndsWith("_b.mtx", StringComparison.Ordinal)
           let matrix = MatrixFile.Read(path, ReadOptions.Default)
           select (Path.GetFileNameWithoutExtension(path), new LinearProblem(matrix, LinearProblem.Ones(matrix.Size))),
        ("100 sensors in a grid", SensorGrid(10, alpha: 40)),
        ("20 sensors, all linked", Sensors(20, ProblemGenerator.AllLinks(20), alpha: 40)),
    ];

    public static LinearProblem SensorGrid(int side, double alpha) => Sensors(side * side, ProblemGenerator.GridLinks(side, side), alpha);

    public static LinearProblem Sensors(int count, IEnumerable<(int, int)> links, double alpha) =>
        new(ProblemGenerator.Averaging(count, links, alpha), ProblemGenerator.Readings(count, new Random(1)));

    /// <summary>A grid with its diagonals. At 30 × 30 this is the graph of the public matrix gr_30_30.</summary>
    public static IEnumerable<(int, int)> NinePointLinks(int side) => ProblemGenerator.GridLinks(side, side).Concat(
        from row in Enumerable.Range(0, side * (side - 1))
        where (row + 1) % side != 0
        from link in new[] { (row, row + side + 1), (row + 1, row + side) }
        select link);
}
