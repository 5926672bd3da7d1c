using System.Numerics;
using MeshSolve.Core.Wire;

namespace MeshSolve.Networks;

/// <summary>What the boards hold at the end of a solve, before any verification.</summary>
/// <param name="X">The estimates, in input order.</param>
/// <param name="Readings">The b that they belong to.</param>
/// <param name="Variances">Min-sum's, if they were asked for.</param>
/// <param name="Statuses">The boards' last statuses.</param>
/// <param name="Traffic">What each board sent to each other.</param>
internal sealed record Harvest(
    Complex[] X, Complex[] Readings, double[]? Variances, IReadOnlyCollection<BoardStatus> Statuses, IReadOnlyList<LinkTraffic> Traffic)
{
    /// <summary>The rows of absent boards have NaN for their estimates and readings.</summary>
    public Attendance Attendance { get; init; } = Attendance.Full;

    /// <summary>What the user should know of the boards and their readings.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The error after each round, where the simulator has watched it.</summary>
    public IReadOnlyList<ErrorPoint>? Curve { get; init; }

    public int? RoundsToTolerance { get; init; }

    /// <summary>In the simulator: the virtual time from the first board's first step to the last board's last.</summary>
    public long? VirtualMs { get; init; }
}

/// <summary>The edge frames that one board sent to another.</summary>
internal readonly record struct LinkTraffic(int From, int To, long Datagrams, long Bytes);

internal readonly record struct ErrorPoint(int Round, double Error);
