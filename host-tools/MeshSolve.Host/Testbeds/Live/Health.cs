using System.Text.Json;
using MeshSolve.Core.Wire;

namespace MeshSolve.Testbeds.Live;

/// <summary>From best to worst.</summary>
internal enum LinkState
{
    /// <summary>Nothing has crossed lately, as when the readings are steady.</summary>
    Quiet,
    Busy,

    /// <summary>Frames have often had to be sent again.</summary>
    Lossy,

    /// <summary>One end stands still and waits for the other.</summary>
    Waiting,

    /// <summary>An end is silent, or the two do not hear each other.</summary>
    Down,
}

/// <param name="Report">Its status is the last one heard, or null once the board counts as silent.</param>
/// <param name="HeardAt">When it last answered, if it has.</param>
/// <param name="StuckFor">The neighbour for which it has waited a while without taking a step.</param>
internal sealed record BoardHealth(BoardReport Report, DateTime? HeardAt, int? StuckFor)
{
    public int Id => Report.Board;

    public BoardStatus? Status => Report.Status;

    public bool IsSilent => Status is null;

    /// <summary>As <c>testbed status</c> words it.</summary>
    public string State => Status is null ? "silent" : JsonNamingPolicy.KebabCaseLower.ConvertName(Status.State.ToString());

    public int? WaitingFor => Report.WaitingFor;
}

/// <param name="A">The board with the lower id.</param>
/// <param name="B">The other.</param>
/// <param name="State">The worst that applies.</param>
/// <param name="DatagramsPerSecond">Edge frames lately, both ways together.</param>
/// <param name="ResentShare">The share of those that were sent again. Null without traffic, or if the firmware does not say.</param>
internal sealed record LinkHealth(int A, int B, LinkState State, double DatagramsPerSecond, double? ResentShare);

/// <summary>How the boards and their links are.</summary>
/// <param name="Time">When they were asked.</param>
/// <param name="Boards">Every board of the testbed, by rising id.</param>
/// <param name="Links">Each link that either of its ends has told of.</param>
/// <param name="Warnings">What <c>testbed status</c> would warn of.</param>
internal sealed record Health(
    DateTime Time, IReadOnlyList<BoardHealth> Boards, IReadOnlyList<LinkHealth> Links, IReadOnlyList<string> Warnings) : News(Time)
{
    public IEnumerable<LinkHealth> LinksOf(int board) => Links.Where(link => link.A == board || link.B == board);
}
