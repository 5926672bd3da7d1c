namespace MeshSolve.Testbeds;

internal static class JobNames
{
    /// <summary>Enough of a job's id to tell it from the others that a testbed will see.</summary>
    public static string Of(long job) => $"{job:x16}"[..8];
}
