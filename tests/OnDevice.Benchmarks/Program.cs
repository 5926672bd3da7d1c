using System;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;

namespace OnDevice.Benchmarks;

/// <summary>Prints what a round costs on this interpreter, as Markdown tables.</summary>
internal static class Program
{
    private const int AllocationRounds = 5 * SampleJob.WindowRounds;
    private const int SweepColumns = 96;

    public static void Main()
    {
        var timing = new Timing();
        Console.WriteLine("One unit, a bare edge update, takes " + timing.UnitMicroseconds.ToString("F2") + " microseconds.");
        Header("Inside a board of 64 rows and 400 edges | Units per edge");
        PrintEdgeCost(timing, Licd.Kind());
        PrintEdgeCost(timing, Chebyshev.Kind());

        Header("Both passes of tree, 96 columns | Units per entry, float32 | Doubles | Allocated in " + AllocationRounds + " sweeps");
        PrintEntryCost(timing, band: 4);
        PrintEntryCost(timing, band: 24);

        Header("A whole LiCD round | Units per link, frames together | Frames one by one");
        PrintLinkCost(timing, "1 row, 2 links", SampleJob.OneRow(links: 2));
        PrintLinkCost(timing, "1 row, 4 links", SampleJob.OneRow(links: 4));
        PrintLinkCost(timing, "1 row, 8 links", SampleJob.OneRow(links: 8));
        PrintLinkCost(timing, "64 rows, 400 edges, 8 links of 12 edges", SampleJob.Typical(Licd.Kind()));

        Header("64 rows, 400 edges, 8 links | Running, bytes | Peak while loading | Estimate | Allocated in "
            + AllocationRounds + " rounds");
        PrintMemory(Licd.Kind());
        PrintMemory(Chebyshev.Kind());
        Row("Control: one object a round | | | | " + Heap.AllocatedBytes(new Litter(), AllocationRounds));
        Console.WriteLine("");
        Console.WriteLine("Done.");
    }

    private static void PrintEdgeCost(Timing timing, MethodKind kind)
    {
        Job job = SampleJob.Typical(kind);
        Row(kind.Name + " | " + (timing.Units(new MethodRounds(job)) / job.Block.Edges).ToString("F2"));
    }

    private static void PrintEntryCost(Timing timing, int band) => Row(
        band + " entries in a column | " + UnitsPerEntry(timing, band, isRounded: true) + " | "
        + UnitsPerEntry(timing, band, isRounded: false) + " | "
        + Heap.AllocatedBytes(new Sweeps(SweepColumns, band, isRounded: true), AllocationRounds));

    private static string UnitsPerEntry(Timing timing, int band, bool isRounded)
    {
        var sweeps = new Sweeps(SweepColumns, band, isRounded);
        return (timing.Units(sweeps) / sweeps.Entries).ToString("F2");
    }

    private static void PrintLinkCost(Timing timing, string name, Job job) =>
        Row(name + " | " + UnitsPerLink(timing, job, job.Neighbours.Length) + " | " + UnitsPerLink(timing, job, framesPerTurn: 1));

    private static string UnitsPerLink(Timing timing, Job job, int framesPerTurn)
    {
        double units = timing.Units(new NodeRounds(job, framesPerTurn)) - timing.Units(new ScriptedNeighbours(job, framesPerTurn));
        return (units / job.Neighbours.Length).ToString("F1");
    }

    private static void PrintMemory(MethodKind kind)
    {
        long freeBytes = Heap.FreeBytes();
        var node = new NodeRounds(SampleJob.Typical(kind), framesPerTurn: 1);
        long bytes = freeBytes - Heap.FreeBytes();
        long allocated = Heap.AllocatedBytes(node, AllocationRounds);
        Row(kind.Name + " | " + bytes + " | " + (bytes + node.StoredBytes) + " | " + node.EstimatedBytes + " | " + allocated);
    }

    private static void Header(string cells)
    {
        Console.WriteLine("");
        Row(cells);
        string rule = "|";
        for (int columns = cells.Split('|').Length; columns > 0; columns--)
        {
            rule += "---|";
        }

        Console.WriteLine(rule);
    }

    private static void Row(string cells) => Console.WriteLine("| " + cells + " |");

    /// <summary>Shows that the count of allocations sees garbage, and how large a heap block is on this runtime.</summary>
    private sealed class Litter : IWorkload
    {
        public void Run(int rounds)
        {
            for (; rounds > 0; rounds--)
            {
                _ = new object();
            }
        }
    }
}
