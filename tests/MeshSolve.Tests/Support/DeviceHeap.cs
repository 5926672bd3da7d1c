using System.Numerics;
using System.Reflection;
using System.Runtime.InteropServices;
using MeshSolve.Core;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Keeping;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;
using MeshSolve.Problems;

namespace MeshSolve.Tests.Support;

/// <summary>
/// Weighs a running node by walking its objects, at a board's sizes: an object is 12 bytes and 12 more for each field, and an array is 20
/// bytes and its elements, in blocks of 12. It shares no arithmetic with the planner's estimate, which it is there to check.
/// </summary>
internal static class DeviceHeap
{
    /// <summary>
    /// The planner's estimate for board 0, and the weight of its node plus the stored job, which it holds too while it loads.
    /// </summary>
    public static (long Estimate, long Running, long Peak) Weigh(Deployment deployment)
    {
        using var mesh = new SimulatedMesh(deployment.Layout.Boards.Count, new Faults(), seed: 1);
        new Provisioner(mesh.Client, new Patience(10_000)).Provision(deployment);
        Job job = new JobBuilder(deployment).Build(0);
        long running = Weigh(mesh, board: 0);
        return (BoardMemory.Of(job), running, running + Weigh(new byte[JobFormat.ToBytes(job).Length + JobStore.OverheadBytes], []));
    }

    public static long Weigh(SimulatedMesh mesh, int board) =>
        Weigh(new NodeLoop(mesh.Boards[board].Node!, mesh, mesh), new HashSet<object>(ReferenceEqualityComparer.Instance));

    /// <summary>Board 0 has 64 rows and 400 edges, of which 96 cross to its 8 neighbours.</summary>
    public static Deployment TypicalBoard(SolveOptions options, bool complex = false)
    {
        const int Rows = 64, Links = 8, EdgesPerLink = 12, InnerEdges = (400 - (Links * EdgesPerLink)) / 2;
        const int Size = Rows + (Links * EdgesPerLink);
        var inner = Enumerable.Range(0, InnerEdges).Select(edge => (edge % Rows, (edge + 1 + (edge / Rows)) % Rows));
        var crossing = Enumerable.Range(Rows, Links * EdgesPerLink).Select(row => (row % Rows, row));
        var problem = new LinearProblem(
            ProblemGenerator.Averaging(Size, inner.Concat(crossing), alpha: 1),
            [.. Enumerable.Repeat(new Complex(1, complex ? 1 : 0), Size)]);
        int[] placeOfRow = [.. Enumerable.Range(0, Size).Select(row => row < Rows ? 0 : 1 + ((row - Rows) / EdgesPerLink))];
        var layout = new Layout(problem.Couplings, [.. Enumerable.Range(0, Links + 1)], placeOfRow);
        return Deployment.Of(problem, problem.Choose(options, CancellationToken.None), layout, options);
    }

    private static long Weigh(object? value, HashSet<object> seen)
    {
        if (value is null || value.GetType().IsValueType || !seen.Add(value))
        {
            return 0;
        }

        if (value is Array array)
        {
            Type element = array.GetType().GetElementType()!;
            long bytes = 20 + ((long)array.Length * (element.IsPrimitive ? Marshal.SizeOf(element) : 12));
            return ((bytes + 11) / 12 * 12) + (element.IsPrimitive ? 0 : array.Cast<object>().Sum(item => Weigh(item, seen)));
        }

        FieldInfo[] fields = [.. FieldsOf(value.GetType())];

        // On a board, a reader's last datagram lies in the loop's own buffer. The simulator hands over an array for each.
        seen.UnionWith(value is ByteReader
            ? fields.Select(field => field.GetValue(value)).OfType<byte[]>().Where(bytes => bytes.Length <= Limits.MaxDatagramBytes)
            : []);

        // The ports belong to the firmware or the simulator, not to the node.
        return value.GetType().Assembly != typeof(Limits).Assembly
            ? 0
            : 12 + (12 * fields.Length) + fields.Sum(field => Weigh(field.GetValue(value), seen));
    }

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) => type is null
        ? []
        : type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly).Concat(
            FieldsOf(type.BaseType));
}
