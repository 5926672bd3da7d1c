using System.Globalization;
using System.Numerics;
using MeshSolve.Planning;

namespace MeshSolve.Testbeds.Live;

/// <summary>Something that was seen on a running testbed.</summary>
/// <param name="Time">When this computer saw it, in UTC.</param>
internal abstract record News(DateTime Time)
{
    /// <summary>ISO 8601, to the millisecond.</summary>
    public string Stamp => Time.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
}

/// <summary>The job that the answers from now on belong to.</summary>
internal sealed record NewJob(DateTime Time, Deployment Deployment) : News(Time);

/// <summary>A verified answer, for another job, other readings or other boards than the one before.</summary>
internal sealed record Answer(DateTime Time, SolveResult Result) : News(Time)
{
    /// <summary>The b that it is for. NaN for a sensor that has no reading, or is absent.</summary>
    public IEnumerable<Complex> Readings =>
        Result.Readings.Select((reading, row) => Result.Deployment.Problem.HasReading(row) ? reading : double.NaN);

    /// <summary>Whether the same boards and links took part in both.</summary>
    public bool HasSameMeshAs(Answer other) =>
        Result.AbsentBoards.SequenceEqual(other.Result.AbsentBoards) && Result.LostLinks.SequenceEqual(other.Result.LostLinks);

    /// <summary>False for the rows of absent boards, and of a part that has no reading.</summary>
    public bool Has(int row) => !Complex.IsNaN(Result.X[row]);
}

/// <summary>Why there is no verified answer at present.</summary>
/// <param name="Time">When this became clear.</param>
/// <param name="Message">The cause and the next step.</param>
/// <param name="Status">How the last try ended.</param>
internal sealed record Trouble(DateTime Time, string Message, SolveStatus Status = SolveStatus.Unreachable) : News(Time);

/// <summary>The <see cref="Trouble"/> is over: the boards' answer is verified, though it may be the one from before.</summary>
internal sealed record Recovery(DateTime Time) : News(Time);
