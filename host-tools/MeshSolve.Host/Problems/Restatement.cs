namespace MeshSolve.Problems;

/// <summary>How a <see cref="LinearProblem"/> differs from the system that the user gave. See <see cref="GivenSystem"/>.</summary>
/// <param name="IsNegated">The boards solve for −x. That leaves b as the user knows it.</param>
/// <param name="HeldRows">The rows whose x is given, in ascending order.</param>
/// <param name="TiedRows">Their neighbours, whose b has taken in a given x that is not zero, in ascending order.</param>
/// <param name="Warnings">What the user should know of the answer.</param>
internal sealed record Restatement(bool IsNegated, int[] HeldRows, int[] TiedRows, string[] Warnings)
{
    public static Restatement None { get; } = new(false, [], [], []);

    public bool Holds(int row) => HeldRows.BinarySearch(row) >= 0;

    public bool Ties(int row) => TiedRows.BinarySearch(row) >= 0;
}
