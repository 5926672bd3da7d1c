using System.Numerics;
using MeshSolve.Networks;
using MeshSolve.Planning;

namespace MeshSolve;

/// <summary>How a solve ended.</summary>
public enum SolveStatus
{
    /// <summary>The estimates were verified to be within the tolerance.</summary>
    Converged,

    /// <summary>The fixed number of rounds has been run.</summary>
    Completed,

    /// <summary>The estimates stopped improving short of the tolerance.</summary>
    Stalled,

    /// <summary>The estimates grew without bound, or an update was ill-posed.</summary>
    Diverged,

    /// <summary>The rounds or the time ran out.</summary>
    MaxRounds,

    /// <summary>Some board could not be reached, or could not reach a neighbour.</summary>
    Unreachable,
}

/// <summary>The boards' answer, and the verdict on it.</summary>
public sealed record SolveResult
{
    internal SolveResult(Deployment deployment)
    {
        Deployment = deployment;
    }

    /// <summary>How it ended. Only <see cref="SolveStatus.Converged"/> vouches for <see cref="X"/>.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>Why the solve fell short and what to try, or null if it did not.</summary>
    public string? Advice { get; internal init; }

    /// <summary>The method that ran.</summary>
    public string Method => Deployment.Plan.Method.Name;

    /// <summary>The method with its parameters, and why they were chosen.</summary>
    public string Choice => Deployment.Plan.Reason;

    /// <summary>What the user should know, such as a missing guarantee.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The schedule that ran.</summary>
    public Schedule Schedule => Deployment.Schedule;

    /// <summary>The boards that took part.</summary>
    public int Boards => Deployment.Layout.Boards.Count;

    /// <summary>The rounds that were run, those for stopping included.</summary>
    public int Rounds { get; internal init; }

    /// <summary>The first round within the tolerance. Only the simulator can see it.</summary>
    public int? RoundsToTolerance { get; internal init; }

    /// <summary>max|x − x*| / max|x*| against the reference solver, or max|x| where x* is zero. NaN without estimates.</summary>
    public double Error { get; internal init; } = double.NaN;

    /// <summary>max|b − A x| / max|b|. NaN without estimates.</summary>
    public double Residual { get; internal init; } = double.NaN;

    /// <summary>Edge frames between boards, resends included.</summary>
    public long Datagrams => Traffic.Sum(link => link.Datagrams);

    /// <summary>The UDP payload of <see cref="Datagrams"/>.</summary>
    public long Bytes => Traffic.Sum(link => link.Bytes);

    /// <summary>The estimates in input order. Empty if the boards were unreachable.</summary>
    public IReadOnlyList<Complex> X { get; internal init; } = [];

    /// <summary>Min-sum's estimates of the diagonal of A⁻¹, if they were asked for.</summary>
    public IReadOnlyList<double>? Variances { get; internal init; }

    /// <summary>The boards that a job which survives has carried on without. <see cref="X"/> is NaN for their rows.</summary>
    public IReadOnlyList<int> AbsentBoards => Attendance.Absent;

    internal Deployment Deployment { get; }

    /// <summary>Pairs of boards that both took part, but cannot hear each other. The edges between them are left out.</summary>
    internal IReadOnlyList<(int A, int B)> LostLinks => Attendance.LostLinks;

    /// <summary>In a job that survives: the rows of each connected part that is left, the largest first.</summary>
    internal IReadOnlyList<int[]> Parts { get; init; } = [];

    internal Attendance Attendance { get; init; } = Attendance.Full;

    /// <summary>The b that the boards really used.</summary>
    internal IReadOnlyList<Complex> Readings { get; init; } = [];

    internal IReadOnlyList<LinkTraffic> Traffic { get; init; } = [];

    /// <summary>The error after each round, where the simulator has watched it.</summary>
    internal IReadOnlyList<ErrorPoint>? Curve { get; init; }

    /// <summary>The boards that did not answer, or that others were waiting for.</summary>
    internal IReadOnlyList<int> MissingBoards { get; init; } = [];

    /// <summary>How many of <see cref="Datagrams"/> were asked for again.</summary>
    internal long Resends { get; init; }

    /// <summary>The asks and hellos between boards, which <see cref="Datagrams"/> leaves out.</summary>
    internal long ControlDatagrams { get; init; }

    /// <summary>In the simulator: the virtual time from the first board's first step to the last board's last.</summary>
    internal long? VirtualMs { get; init; }
}
