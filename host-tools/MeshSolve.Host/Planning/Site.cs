using MeshSolve.Core;

namespace MeshSolve.Planning;

/// <summary>Where a problem is to run: which board holds which rows, and what those boards can do.</summary>
internal sealed record Site(Layout Layout)
{
    /// <summary>By board id. A board that is not listed has no limits.</summary>
    public IReadOnlyDictionary<int, BoardLimits> Limits { get; init; } = new Dictionary<int, BoardLimits>();

    /// <summary>The rows whose readings come from analog inputs.</summary>
    public IReadOnlyList<SensorInput> Sensors { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The layout's boards that run the first release's firmware.</summary>
    public IEnumerable<int> OldBoards => Layout.Boards.Where(board => LimitsOf(board).IsOld);

    public BoardLimits LimitsOf(int board) => Limits.GetValueOrDefault(board) ?? new BoardLimits();
}

/// <param name="MemoryBytes">The budget that the board announces.</param>
/// <param name="FlashBytes">The longest job that it can store.</param>
/// <param name="IsOld">It runs the first release's firmware, which lacks the later methods.</param>
internal sealed record BoardLimits(
    long MemoryBytes = HeapBudget.Unlimited, long FlashBytes = HeapBudget.Unlimited, bool IsOld = false);

/// <summary>A row whose entry of b is <c>Gain · counts + Offset</c>, read from an analog input of its board once a period.</summary>
internal readonly record struct SensorInput(int Row, int Channel, double Gain, double Offset, int PeriodMs, SensorLimits Limits = default);

/// <summary>Which readings a board uses, in the units of b. By default it uses all.</summary>
/// <param name="Deadband">A reading no farther than this from the one in use is ignored.</param>
/// <param name="Min">A reading below this is a fault.</param>
/// <param name="Max">So is one above this.</param>
internal readonly record struct SensorLimits(double Deadband = 0, double? Min = null, double? Max = null);
