using MeshSolve.Core;
using MeshSolve.Core.Jobs;
using static System.FormattableString;

namespace MeshSolve.Planning.Trees;

/// <summary>How much memory a factor may take on each board. Boards that name no budget get one that suits a real board.</summary>
/// <param name="site">The boards.</param>
/// <param name="isAsked">The user has named the method, and so wants it at any size that can be had.</param>
internal sealed class TreeRoom(Site site, bool isAsked)
{
    /// <summary>Every ESP32-WROOM has this much, whichever firmware it runs. Worth two more exchanges, or a float32 factor.</summary>
    private const long FrugalBytes = 48 * 1024;

    /// <summary>Beyond this, iterating is quicker and leaner on the host than factorising.</summary>
    private const long AutoBytes = 512 * 1024;

    private const long AskedBytes = 256 * 1024 * 1024;

    /// <summary>No factor that takes more than this on some board is worth finishing.</summary>
    public long MostBytes { get; } = Math.Clamp(
        site.Layout.Boards.Max(board => Or(site.LimitsOf(board).MemoryBytes, isAsked ? AskedBytes : AutoBytes)), AutoBytes, AskedBytes);

    public bool HasBudgets { get; } = site.Layout.Boards.Any(board => site.LimitsOf(board) != new BoardLimits());

    public long AimOf(int place) => Or(site.LimitsOf(site.Layout.Boards[place]).MemoryBytes, FrugalBytes);

    /// <summary>Why a board cannot hold its job, or null if it can.</summary>
    public string? Shortage(Job job, long memoryBytes)
    {
        BoardLimits limits = site.LimitsOf(job.Board);
        string has = limits.MemoryBytes == HeapBudget.Unlimited ? "may use" : "has";
        return Or(limits.MemoryBytes, MostBytes) is var budget && memoryBytes > budget
            ? Invariant($"its factor needs {memoryBytes:N0} bytes of memory on board {job.Board}, which {has} {budget:N0}")
            : JobFormat.ToBytes(job).Length is var length && length > limits.FlashBytes
            ? Invariant($"its factor needs {length:N0} bytes of flash on board {job.Board}, which has {limits.FlashBytes:N0}")
            : null;
    }

    private static long Or(long budgetBytes, long otherwise) => budgetBytes == HeapBudget.Unlimited ? otherwise : budgetBytes;
}
