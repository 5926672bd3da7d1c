using System.Numerics;
using System.Text.Json.Serialization;

namespace MeshSolve.Testbeds.Records;

/// <summary>An entry of b that the user has set.</summary>
/// <param name="Job">The job that it was set in.</param>
/// <param name="Row">The row, from 0.</param>
/// <param name="Name">The row as the user names it.</param>
/// <param name="Board">The board that holds the row.</param>
/// <param name="Index">Where the entry starts among that board's readings.</param>
/// <param name="Parts">The real part, and in a complex job the imaginary one.</param>
/// <param name="Salt">The board's salt at the time, which a reboot changes.</param>
internal sealed record SetReading(long Job, int Row, string Name, int Board, int Index, double[] Parts, int Salt = 0)
{
    /// <summary>The time until it is in flash: −1 if the write failed, and null if the board's firmware saves nothing.</summary>
    [JsonIgnore]
    public int? SavedInMs { get; init; }

    [JsonIgnore]
    public Complex Value => new(Parts[0], Parts.ElementAtOrDefault(1));

    [JsonIgnore]
    public string LossWarning =>
        $"Board {Board} no longer has {Show(Value)} for {Name}. A reboot loses what is not in flash: set it again.";

    /// <summary>An entry of b, as a message shows it.</summary>
    public static string Show(Complex value) =>
        FormattableString.Invariant($"{value.Real}{(value.Imaginary == 0 ? "" : $"{value.Imaginary:+0.######;-0.######}i")}");
}
