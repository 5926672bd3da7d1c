namespace MeshSolve.Core.Jobs;

/// <summary>Lets a job carry on without the neighbours that have fallen silent.</summary>
internal sealed class Survival
{
    public const int FieldCount = 2;

    /// <summary>How long a neighbour may be silent.</summary>
    public int SilenceMs;

    /// <summary>For a method with weights: the entry of A that every link of the problem has, and takes from the diagonal.</summary>
    public double LinkEntry;
}
