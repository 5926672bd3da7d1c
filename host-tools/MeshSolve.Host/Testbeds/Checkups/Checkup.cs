using MeshSolve.Networks;

namespace MeshSolve.Testbeds.Checkups;

/// <param name="Report">Its address and status.</param>
/// <param name="SelfTest">Null if it is silent, or runs the first release's firmware.</param>
internal sealed record BoardCheck(BoardReport Report, SelfTest? SelfTest);

/// <param name="IsFault">It can spoil or stop a solve. Anything else only slows one down, or is worth knowing.</param>
/// <param name="Message">What was found, and what to do about it.</param>
internal sealed record Finding(bool IsFault, string Message);

/// <summary>All that the <see cref="Doctor"/> has found.</summary>
/// <param name="Boards">Every board of the testbed, by rising id.</param>
/// <param name="Links">Those that could be measured.</param>
/// <param name="Findings">Faults first.</param>
/// <param name="Forecast">Null if no board has given its speed.</param>
/// <param name="Silence">Names the boards that did not answer, if there are any.</param>
internal sealed record Checkup(
    IReadOnlyList<BoardCheck> Boards,
    IReadOnlyList<LinkCheck> Links,
    IReadOnlyList<Finding> Findings,
    Forecast? Forecast,
    BoardsUnreachableException? Silence);
